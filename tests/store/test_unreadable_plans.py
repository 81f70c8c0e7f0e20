"""No stored plan blocks a workspace, and none is stored that could not be read back."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from netsensor.errors import StoreError
from netsensor.store.documents import read_document, write_document
from netsensor.store.plans import load_plan, save_plan
from netsensor.store.state import State
from tests.workspaces import LINKS, words, write_workspace

PLAN = ("plan", "--quality", "0.5", "--quiet", "--metrics-file", "m.prom")
ABSURD = Path(__file__).parents[1] / "fixtures/upgrade/plan-absurd-speed.json"


def test_a_plan_with_an_absurd_speed_opens_as_it_was_made(here, cli):
    stored = json.loads(ABSURD.read_text())
    (here / ".netsensor/plans").mkdir(parents=True)
    shutil.copy(ABSURD, here / f".netsensor/plans/{stored['id']}.json")
    assert load_plan(State(here / ".netsensor"), "latest").inputs.hashes == stored["inputs"]["sha256"]
    assert cli("verify", "--format", "json").json["figures_right"]
    assert stored["id"] in cli("history").out
    write_workspace(here, "transit-a edge-1 100G\nedge-1 dc 100G", "targets: dc\nsources: transit-a")
    run = cli(*PLAN)
    assert (run.code, "is gone (100000 Tbit/s)" in run.out) == (0, True)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda plan: plan.pop("series") + plan.pop("status"),
        lambda plan: plan.update(targets=[]),
        lambda plan: plan.update(inputs=None),
        lambda plan: plan.update(kind="snapshot"),
        lambda plan: plan["inputs"]["topology"]["edges"][0].update(capacity_mbps=-1),
        lambda plan: plan["inputs"]["topology"]["edges"][0].update(capacity_mbps=float("inf")),
        lambda plan: plan["inputs"]["files"]["policy_file"].update(text="targets: ["),
    ],
)
def test_a_plan_that_cannot_be_parsed_is_named_and_passed_over(here, cli, spoil):
    write_workspace(here)
    cli(*PLAN), cli(*PLAN)
    path = max((here / ".netsensor/plans").iterdir())
    plan = read_document(path, "plan")
    spoil(plan)
    write_document(path, "plan", plan)
    for command, code in ((("history",), 0), (("history", "--format", "json"), 0), (("report",), 1)):
        run = cli(*command)
        assert (run.code, path.name in words(run.err)) == (code, True)
    write_workspace(here, LINKS + "transit-a dc 400G")
    (here / "m.prom").unlink()
    assert cli(*PLAN, "--retain", "1").code == 3
    assert "last_success_timestamp_seconds 0" not in (here / "m.prom").read_text()
    assert not path.exists()


def test_saving_refuses_what_could_not_be_read_back(here):
    state = State(here / ".netsensor")
    with pytest.raises(StoreError, match=r"could not be read back .*Tbit/s"):
        save_plan(state, replace(load_plan(state, str(ABSURD)), id="20310301T030000Z"))
    assert state.plans.ids() == []


def test_a_folder_that_cannot_be_listed_is_not_taken_for_empty(here, cli):
    write_workspace(here)
    (here / ".netsensor").mkdir()
    (here / ".netsensor/plans").symlink_to("plans")  # unlike permissions, a loop stops root too
    assert "plans: cannot read it" in cli("history").err
    run = cli(*PLAN)
    assert (run.code, run.out, "plans: cannot read it" in run.err) == (1, "", True)
    assert "netsensor_run_success 0" in (here / "m.prom").read_text()
