"""Files as each release wrote and read them. Every later release must open them: never regenerate them."""

import json
from pathlib import Path

import pytest

from netsensor.inventory.deployed import parse_deployed
from netsensor.inventory.load import load_inventory
from netsensor.store.snapshots import load_snapshot
from netsensor.store.state import State

FIXTURES = Path(__file__).parents[1] / "fixtures/format-1"
FORMAT_2 = FIXTURES.with_name("format-2")
FORMATS = pytest.mark.parametrize("folder", [FIXTURES, FORMAT_2], ids=lambda folder: folder.name)

pytestmark = pytest.mark.usefixtures("here")


def contains(new, old):
    """Whether `new` differs from `old` only by added keys."""
    if isinstance(old, dict):
        return all(key in new and contains(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(contains, new, old))
    return new == old


@FORMATS
def test_a_plan_gives_the_json_that_it_gave_when_it_was_made(cli, folder):
    summary = json.loads((folder / "plan-summary.json").read_text())
    assert contains(cli("report", folder / "plan.json", "--format", "json").json, summary)


@pytest.mark.parametrize(
    "path", [FIXTURES / "plan.json", FIXTURES / "plan-infeasible.json", FORMAT_2 / "plan.json"]
)
def test_plans_with_their_policy_and_deployment_verify_and_render(cli, path):
    assert cli("verify", path, "--format", "json").json["figures_right"]
    report = cli("report", path).out
    for digest in json.loads(path.read_text())["inputs"]["sha256"].values():
        assert digest in report
    assert {cli("report", path, "--format", form).code for form in ("table", "html", "csv")} == {0}


@FORMATS
def test_a_plan_is_recorded(here, cli, folder):
    plan = json.loads((folder / "plan.json").read_text())
    (here / "inventory").mkdir()
    (file := here / "inventory/deployed.yaml").write_text(plan["inputs"]["files"]["deployed_file"]["text"])
    assert cli("record", folder / "plan.json").code == 0
    standing = {change["box"]: change["after"] for change in plan["changes"] if change["after"]}
    assert {box.name: box.node for box in parse_deployed(file.read_text(), file)} == standing


@FORMATS
def test_a_snapshot_opens_with_its_memory(here, folder):
    stored = load_snapshot(State(here), str(folder / "snapshot.json"))
    assert len(stored.snapshot.topology.links) == len(stored.document["topology"]["edges"]) > 0
    assert len(stored.memory.devices) == len(stored.document["devices"]) > 0


@pytest.mark.parametrize("name", ["plan.json", "snapshot.json"])
def test_the_formats_compare_with_each_other(cli, name):
    flags = ["--snapshots"] * (name == "snapshot.json")
    differences = cli("diff", FIXTURES / name, FORMAT_2 / name, "--format", "json", *flags).json[
        "differences"
    ]
    assert {"topic": "ports", "text": "they are now accounted for"} in differences
    assert {"topic": "metrics", "text": "known for 0 links, now for 7"} in differences


def test_plans_compare(cli):
    assert "now 200 Gbit/s" in cli("diff", FIXTURES / "plan-infeasible.json", FIXTURES / "plan.json").out


def test_an_inventory_loads():
    inventory = load_inventory(FIXTURES / "inventory.yaml")
    assert [list(device.options) for device in inventory.devices] == [["snmp"], ["snmp", "napalm"]]
    assert (list(inventory.sources), inventory.links[0].reverse_bps) == (["netbox"], 10**10)
