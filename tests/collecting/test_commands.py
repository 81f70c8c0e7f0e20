import os
import subprocess
import sys
from pathlib import Path

import networkx as nx

from tests.lab.scripted import device, port, sees

UP = {
    "a": device(sees("e1", "b", "e1"), sees("e2", "[red]x")),
    "b": device(sees("e1", "a", "e1"), port("e2")),
}


def test_collect_writes_a_multigraph_that_networkx_and_topology_read(net):
    net.configure(UP)
    run = net.space.run("collect", "--output", net.space.root / "out.json")
    back = net.space.cli("links", "--topology", net.space.root / "out.json", "--format", "json")
    graph = nx.node_link_graph(back.json, edges="edges")
    assert (run.code, run.out, graph.is_multigraph()) == (0, "", True)
    assert dict(graph.nodes(data="external")) == {"a": False, "b": False, "[red]x": True}
    assert (
        graph["a"]["b"][0].items()
        >= {"source_port": "e1", "target_port": "e1", "capacity_mbps": 10_000}.items()
    )


def test_a_missing_device_is_exit_4_with_a_table_unless_partial_is_allowed(net):
    net.configure({**UP, "b": None})
    run = net.space.run("collect", "--output", net.space.root / "out.json")
    assert (run.code, (net.space.root / "out.json").exists()) == (4, False)
    assert all(words in run.err for words in ("Likely cause", "it is down", "no usable data for b"))
    assert net.space.run("collect", "--allow-partial").out.startswith("Partial snapshot 2030")


def test_a_partial_plan_is_refused_or_marked_and_removes_no_box(net):
    net.configure({**UP, "c": None})
    net.space.policy(targets=["b"], sources=["*x"])
    net.space.write("inventory/deployed.yaml", {"sensors": [{"name": "ips-1", "node": "c"}]})
    assert net.space.run("plan", "--quality", "1").code == 4
    run = net.space.run("plan", "--quality", "1", "--allow-partial", "--format", "json")
    assert run.code == 0, run.err
    assert (run.json["changes"]["remove"], run.json["changes"]["move"]) == ([], [])
    assert "c failed, and there is no earlier data" in run.out


def test_a_plan_on_stored_or_stale_data_says_so(net):
    stored = net.snapshot(UP)
    net.space.policy(targets=["b"], sources=["*x"])
    net.wait(hours=30)
    net.configure({"a": None})
    for arguments in (["--offline"], ["--snapshot", stored.id]):
        run = net.space.run("plan", "--quality", "1", *arguments)
        assert (run.code, "30 hours" in " ".join(run.out.split())) == (0, True)
    run = net.space.run("plan", "--quality", "1")
    assert "its last good data" in " ".join(run.out.split())


def test_links_shows_where_each_link_and_its_speed_came_from(net):
    net.snapshot(UP, speeds=[{"device": "a", "port": "e2", "capacity": "2G"}])
    net.wait(hours=5)
    run = net.space.run("links")
    rows = [" ".join(line.split()) for line in run.out.splitlines()]
    assert any(row.startswith("a e2 [red]x 2 Gbit/s lldp on a override at") for row in rows)
    assert "a e1 b e1 10 Gbit/s lldp on a, lldp on b port speed on a" in rows
    assert "5 hours old" in run.err
    assert [edge["source"] for edge in net.space.run("links", "B", "--format", "json").json["edges"]] == ["b"]
    assert "no node fits 'q'" in net.space.run("links", "q").err


def test_the_demo_gives_the_example_s_plan_from_a_live_poll_and_cleans_up(space):
    (scratch := space.root / "tmp").mkdir()
    command = [Path(sys.executable).with_name("netsensor"), "demo"]
    run = subprocess.run(command, env={**os.environ, "TMPDIR": str(scratch)}, capture_output=True, text=True)
    assert (run.returncode, list(scratch.iterdir())) == (0, []), run.stderr
    assert "Warning" not in run.stderr
    space.cli("init", space.root / "example")
    from_file = space.cli("plan", "--quality", "0.8", "--workspace", space.root / "example")
    rates = [line for line in from_file.out.splitlines() if "bit/s" in line or "ips-" in line]
    assert rates
    assert set(rates) <= set(run.stdout.splitlines())


def test_collect_prunes_old_snapshots(net):
    net.configure(UP)
    runs = [net.space.run("collect", "--retain", "2") for _ in range(4)]
    assert net.state.snapshots.ids() == [run.out.split()[1].rstrip(":") for run in runs[2:]]
