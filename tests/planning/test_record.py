from pathlib import Path

import pytest

from netsensor.errors import InputError
from netsensor.inventory.deployed import parse_deployed
from netsensor.inventory.deployed_edit import edit_deployed
from netsensor.inventory.model import Box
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
