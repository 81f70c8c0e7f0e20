import io
import json
import sys
from pathlib import Path

import pytest

from netsensor.errors import InputError
from netsensor.inventory.deployed import parse_deployed
from netsensor.inventory.deployed_edit import edit_deployed
from netsensor.topology.equipment import Box
from tests.workspaces import write_workspace

PATH = Path("deployed.yaml")
BLOCK = """\
# head
version: 1
sensors:  # list
- name: a   # first
  node: 'r1'  # where

# about b
- name: b  # leaves
  # inside b
  node: "r#2"
-
  {name: c, node: r3, throughput: 40G, pinned: true}  # last
# tail
"""
WANTED = [
    Box(name="a", node="NO"),
    Box(name="c", node="r3", throughput_bps=40 * 10**9, pinned=True),
    Box(name="d", node="Zürich: [1]"),
]


def test_block_style_keeps_every_comment_and_untouched_line():
    assert edit_deployed(BLOCK, PATH, WANTED) == (
        "# head\nversion: 1\nsensors:  # list\n"
        '- name: a   # first\n  node: "NO"  # where\n\n'
        "# about b\n  # leaves\n  # inside b\n"
        "-\n  {name: c, node: r3, throughput: 40G, pinned: true}  # last\n"
        '- {name: d, node: "Zürich: [1]"}\n# tail\n'
    )


@pytest.mark.parametrize(
    "text",
    [
        None,
        "",
        "# note",
        "sensors: # note\nversion: 1\n",
        "sensors: []  # note\n",
        "sensors: [\n  {name: a, node: r1},  # note\n  {name: b, node: r2}]\nversion: 1",
        "sensors:\n    - {name: b, node: r2}  # note",
    ],
)
def test_any_layout_takes_the_change(text):
    edited = edit_deployed(text, PATH, WANTED)
    assert list(parse_deployed(edited, PATH)) == WANTED
    assert ("# note" in edited) == ("# note" in (text or ""))


def test_a_layout_that_would_change_its_meaning_is_refused():
    with pytest.raises(InputError, match="cannot be edited safely"):
        text = "sensors:\n- {name: a, node: &r r1}\n- {name: b, node: *r}\n"
        edit_deployed(text, PATH, [Box(name="a", node="r2"), Box(name="b", node="r1")])


def test_a_recorded_plan_leaves_no_changes(here, cli):
    cli("init")
    assert cli("plan", "--quality", "0.8", "--detailed-exitcode").code == 2
    assert cli("record", "latest").code == 0
    assert "# bought for the campus" in (here / "inventory/deployed.yaml").read_text()
    assert cli("plan", "--quality", "0.8", "--detailed-exitcode").code == 0


def test_a_file_from_windows_keeps_its_line_ends_and_accents(here, cli):
    write_workspace(here)
    deployed = here / "inventory/deployed.yaml"
    deployed.write_bytes("# Zürich\r\nsensors:\r\n  - {name: a, node: dns}\r\n".encode("cp1252"))
    cli("plan", "--sensors", "1")
    cli("record", "latest")
    assert deployed.read_bytes().decode() in {
        f"# Zürich\r\nsensors:\r\n  - {{name: a, node: {node}}}\r\n" for node in ("core-1", "edge-1")
    }


def test_the_first_record_creates_the_file(here, cli, plan_json):
    write_workspace(here)
    sensors = plan_json("--quality", "1")["sensors"]
    cli("record", "latest")
    assert cli("audit", "--format", "json").json["sensors"] == sensors


def test_a_file_changed_since_the_plan_is_left_alone(here, cli):
    write_workspace(here, boxes="")
    cli("plan", "--quality", "1")
    deployed = here / "inventory/deployed.yaml"
    deployed.write_text(edited := deployed.read_text().replace("[]", "[{name: other, node: dns}]"))
    run = cli("record", "latest")
    assert (run.code, deployed.read_text()) == (1, edited)
    assert "has changed since" in run.err


@pytest.mark.parametrize(
    "box",
    [
        "- {name: a, node: r1}  # note",
        "- {name: a, node: r1,}  # note",
        "- {name: a, ports: old, node: r1}  # note",
        "- {name: a, ports: [old,  # note\n    older], node: r1}",
        "- name: a\n  node: r1  # note",
        "- name: a\n  ports:  # note\n  node: r1",
        "- name: a\n  ports: old  # note\n  node: r1",
        "- name: a\n  ports:\n  - old  # note\n  - older\n  node: r1",
        "- name: a\n  node: r1\n  ports:\n    # note\n    - old\n    - older  # more",
        "  [{name: a, node: r1, ports: [old]}]  # note",
    ],
)
def test_any_layout_takes_new_ports(box):
    wanted = [
        Box(name="a", node="r2", ports=("Gi0/1", "1/1/1", "core#2", "10")),
        Box(name="b", node="r1", ports=()),
    ]
    edited = edit_deployed(f"sensors:\n{box}\n", PATH, wanted)
    assert list(parse_deployed(edited, PATH)) == wanted
    assert edited.count("# note") == 1


def test_a_dry_run_shows_the_goal_and_the_steps_and_writes_nothing(here, cli):
    cli("init")
    cli("plan", "--quality", "0.8")
    before = (here / "inventory/deployed.yaml").read_text()
    out = cli("record", "latest", "--dry-run").out
    assert "Goal: quality 80%\n  1. add ips-04 on core-4\n  2. move ips-03 from agg-3 to core-3\n" in out
    assert (here / "inventory/deployed.yaml").read_text() == before


def test_steps_are_recorded_one_by_one_whatever_the_comments(here, cli):
    cli("init")
    cli("plan", "--quality", "0.8")
    deployed = here / "inventory/deployed.yaml"
    assert "has no step 3" in cli("record", "latest", "--step", "3").err
    assert cli("record", "latest", "--step", "2").code == 0
    assert ("core-3" in deployed.read_text(), "ips-04" in deployed.read_text()) == (True, False)
    deployed.write_text(deployed.read_text() + "# ips-04 is on order\n")
    assert "shows that step already" in cli("record", "latest", "--step", "2").out
    assert "1. add ips-04 on core-4\nRecorded" in cli("record", "latest").out


@pytest.mark.parametrize(("answer", "code"), [("y\n", 0), ("\n", 1), ("", 1)])
def test_a_terminal_is_asked(here, cli, monkeypatch, answer, code):
    write_workspace(here)
    cli("plan", "--quality", "1")
    monkeypatch.setattr("sys.stdin", io.StringIO(answer))
    for stream in sys.stdin, sys.stdout:
        monkeypatch.setattr(stream, "isatty", lambda: True)
    assert cli("record", "latest").code == code
    assert (here / "inventory/deployed.yaml").exists() == (code == 0)


def test_a_plan_of_format_1_is_recorded(here, cli):
    saved = Path(__file__).parents[1] / "fixtures/format-1/plan.json"
    (here / "deployed.yaml").write_text(
        json.loads(saved.read_text())["inputs"]["files"]["deployed_file"]["text"]
    )
    assert cli("record", saved, "--deployed", "deployed.yaml").code == 0
    nodes = {box.node for box in parse_deployed((here / "deployed.yaml").read_text(), PATH)}
    assert nodes >= set(cli("report", saved, "--format", "json").json["sensors"])
