from dataclasses import replace

import pytest

import netsensor
from netsensor.notes import Note
from netsensor.topology.formats import read_topology
from netsensor.topology.formats.writers import to_json
from tests.workspaces import words, write_workspace

# Traffic takes the thin path, and the thick one once that fails.
LINKS = """
transit edge 100G ?
edge thin 10G 1
thin dc 10G 1
edge thick 40G 5
thick dc 40G 5
"""
POLICY = "targets: dc\nsources: transit\nplacement: {forbid: edge}\n"
IGP, INTACT = ("--routing", "igp"), ("--routing", "igp", "--link-failures", "0")


@pytest.fixture
def workspace(here):
    return lambda rules="", links=LINKS, boxes=None: write_workspace(
        here, links, POLICY + rules, boxes, columns=",metric"
    )


def test_each_command_takes_the_flags(cli, plan_json, workspace):
    workspace()
    for flags, baseline in ((), 50000), (IGP, 40000), (INTACT, 10000):
        assert cli("audit", "--format", "json", *flags).json["baseline_mbps"] == baseline
        assert cli("frontier", "--format", "json", *flags).json["baseline_mbps"] == baseline
        assert plan_json("--quality", "1", *flags)["baseline_mbps"] == baseline
    assert plan_json("--quality", "1", *INTACT)["any_path_mbps"] == 40000
    assert cli("verify").code == 0
    run = cli("verify", "--link-failures", "1")
    assert (run.code, "through any one link failure" in words(run.out)) == (3, True)
    assert "IGP's paths" in cli("frontier", *IGP).out


def test_the_policy_and_the_api_route_but_audit_only_by_its_flag(cli, plan_json, workspace):
    workspace("goal: {quality: 1, routing: igp, link_failures: 0}")
    assert plan_json()["sensors"] == ["thin"]
    assert plan_json("--routing", "any")["any_path_mbps"] is None
    assert cli("frontier", "--format", "json").json["routing"] == "igp"
    assert cli("audit", "--format", "json").json["baseline_mbps"] == 50000
    graph = netsensor.load_topology("inventory/links.csv")
    assert netsensor.plan(topology=graph, routing="igp", link_failures=1).baseline_mbps == 40000


def test_the_worst_link_failure_the_route_and_the_any_path_figure_are_shown(cli, plan_json, workspace):
    workspace()
    assert plan_json("--sensors", "0", *IGP)["targets"][0]["failed_link"] in ("edge -- thin", "dc -- thin")
    report = cli("report").out
    assert "-- thin | transit → edge → thick → dc |" in report
    assert "Any path: 50 Gbit/s" in report.partition("## Map")[0]
    assert "-- thin" in cli("audit", *IGP).out


def test_the_any_path_figure_with_a_failed_sensor(plan_json, workspace):
    workspace(links=LINKS + "transit thick 1G ?")
    plan = plan_json("--max-flow", "11G", "--survive", "1", *INTACT)
    assert (plan["after_failure_mbps"], plan["any_path_after_failure_mbps"]) == (11000, 50000)


def test_what_ifs(here, cli, workspace):
    workspace()

    def attack(*what_if):
        return cli("audit", "--format", "json", *INTACT, *what_if).json["uncontrolled_mbps"]

    assert attack("--fail-link", "thin,edge") == 40000
    assert attack("--set-metric", "edge,thin,9") == 50000
    assert attack("--add-link", "edge,dc,1G", "--set-metric", "edge,dc,1") == 1000
    assert "Add --set-metric edge,dc,N" in cli("audit", *IGP, "--add-link", "edge,dc,1G").err
    assert "has no effect" in cli("audit", "--set-metric", "edge,thin,9").err
    assert cli("plan", "--quality", "1", *IGP, "--fail-link", "thin,edge").code == 0
    assert not (here / ".netsensor").exists()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--link-failures", "1"), "Add --routing igp"),
        ((*IGP, "--link-failures", "2"), "--link-failures"),
        (("--fail-link", "edge,dc"), "there is no link edge -- dc"),
        (("--set-metric", "edge,thin,0"), "1 or more"),
        (("--set-metric", "edge,thin"), "Write it like edge-1,core-2,10"),
    ],
)
def test_bad_flags(cli, workspace, flags, message):
    workspace()
    run = cli("plan", "--quality", "1", *flags)
    assert (run.code, message in words(run.err)) == (1, True)


def test_a_missing_metric_is_refused_unless_the_policy_gives_one(cli, workspace):
    links = LINKS.replace("thick dc 40G 5", "thick dc 40G ?")
    workspace(links=links)
    run = cli("audit", *IGP)
    assert (run.code, "links.csv:6: thick -- dc joins two IGP routers" in words(run.err)) == (1, True)
    assert cli("audit").code == 0
    workspace("default_metric: 5", links)
    assert "1 link without a metric taken to have 5" in words(cli("audit", *IGP).out)


def test_a_network_without_metrics_is_refused(here, cli):
    write_workspace(here)
    assert "no link has an IGP metric" in cli("audit", *IGP).err


def test_a_node_between_routers_and_a_split_igp_are_pointed_out(cli, workspace):
    workspace(
        links=LINKS
        + "edge switch 1G ?\nswitch dc 1G ?\nedge far 1G ?\n".replace("edge far", "switch far")
        + "far farther 1G 1"
    )
    out = words(cli("audit", *IGP).out)
    assert "Taken to be outside the IGP, though they lie between its routers: switch." in out
    assert "From some routers the IGP has no path to dc." in out


@pytest.mark.parametrize(("kind", "code"), [("missing", 1), ("warning", 0)])
def test_a_polls_doubts_about_routing_matter_only_to_a_routed_plan(here, cli, workspace, kind, code):
    workspace()
    doubted = replace(read_topology(here / "inventory/links.csv"), routing_notes=(Note(kind, "Two areas."),))
    (here / "n.json").write_text(to_json(doubted))
    run = cli("audit", "--topology", "n.json", *IGP)
    assert (run.code, "Two areas." in run.err) == (code, True)
    assert "Two areas." not in cli("audit", "--topology", "n.json").err
