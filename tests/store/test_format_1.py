"""Files as release 0.1.0 wrote and read them. Every later release must open them: never regenerate them."""

import json
from pathlib import Path

import pytest

from netsensor.inventory.load import load_inventory

FIXTURES = Path(__file__).parents[1] / "fixtures/format-1"

pytestmark = pytest.mark.usefixtures("here")


def contains(new, old):
    """Whether `new` differs from `old` only by added keys."""
    if isinstance(old, dict):
        return all(key in new and contains(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(contains, new, old))
    return new == old


def test_a_plan_gives_the_json_that_it_gave_when_it_was_made(cli):
    summary = json.loads((FIXTURES / "plan-summary.json").read_text())
    assert contains(cli("report", FIXTURES / "plan.json", "--format", "json").json, summary)


@pytest.mark.parametrize("name", ["plan.json", "plan-infeasible.json"])
def test_plans_with_their_policy_and_deployment_verify_and_render(cli, name):
    assert cli("verify", FIXTURES / name, "--format", "json").json["figures_right"]
    report = cli("report", FIXTURES / name).out
    for digest in json.loads((FIXTURES / name).read_text())["inputs"]["sha256"].values():
        assert digest in report


def test_plans_compare(cli):
    assert "now 200 Gbit/s" in cli("diff", FIXTURES / "plan-infeasible.json", FIXTURES / "plan.json").out


def test_an_inventory_loads():
    inventory = load_inventory(FIXTURES / "inventory.yaml")
    assert [list(device.options) for device in inventory.devices] == [["snmp"], ["snmp", "napalm"]]
    assert (list(inventory.sources), inventory.links[0].reverse_bps) == (["netbox"], 10**10)
