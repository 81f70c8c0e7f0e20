import re
import shutil
import subprocess
from contextlib import ExitStack
from pathlib import Path

import pytest
from prometheus_client.parser import text_string_to_metric_families

from netsensor.store.state import State
from tests.workspaces import LINKS, POLICY, write_workspace

PLAN = ("plan", "--quality", "0.5", "--quiet")
CATALOGUE = "catalogue: [{model: Big, price: 900, links: 2, max_speed: 100G, throughput: 200G}]"
needs_promtool = pytest.mark.skipif(not shutil.which("promtool"), reason="promtool is not installed")


def metrics(path):
    families = text_string_to_metric_families(path.read_text())
    return {family.name.removeprefix("netsensor_"): family.samples[0].value for family in families}


def test_metrics_of_a_good_run_and_then_a_failed_one(here, cli):
    write_workspace(here)
    cli(*PLAN, "--metrics-file", "m.prom")
    good = metrics(here / "m.prom")
    assert (good["run_success"], good["pending_changes"], good["failed_devices"]) == (1, 1, 0)
    assert (good["quality_today_ratio"], good["quality_planned_ratio"]) == (0, pytest.approx(5 / 7))
    write_workspace(here, policy="targets: [gone]")
    for name in ("m.prom", "fresh.prom"):
        assert cli(*PLAN, "--metrics-file", name).code == 1
        failed = metrics(here / name)
        assert failed["run_success"] == 0
        assert failed["last_success_timestamp_seconds"] == good["last_success_timestamp_seconds"]
        assert "quality_today_ratio" not in failed


@needs_promtool
@pytest.mark.parametrize("workspace", [".", "nowhere"])
def test_promtool_accepts_the_metrics(here, cli, workspace):
    write_workspace(here, LINKS.replace("dns", 'd"n\\s'), "targets: 'd*'\nsources: 'transit-*'")
    cli(*PLAN, "--metrics-file", "m.prom", "--workspace", workspace)
    text = (here / "m.prom").read_text()
    assert "netsensor_run_success" in text
    checked = subprocess.run(["promtool", "check", "metrics"], input=text, capture_output=True, text=True)
    assert (checked.returncode, checked.stderr) == (0, "")


def test_a_label_tells_workspaces_apart_and_without_it_the_series_are_plain(here, cli):
    write_workspace(here)
    cli(*PLAN, "--metrics-file", "plain.prom")
    labelled = "--metrics-file", "m.prom", "--metrics-label", 'workspace=a "b"', "--metrics-label", "goal=x=y"
    cli(*PLAN, *labelled)
    plain = (here / "plain.prom").read_text()
    assert "\nnetsensor_run_success 1.0\n" in plain
    assert '\nnetsensor_attack_bytes_per_second{target="dc"} 1.75e+10\n' in plain
    families = list(text_string_to_metric_families((here / "m.prom").read_text()))
    assert {(each.labels["workspace"], each.labels["goal"]) for f in families for each in f.samples} == {
        ('a "b"', "x=y")
    }
    succeeded = metrics(here / "m.prom")["last_success_timestamp_seconds"]
    shutil.rmtree(here / ".netsensor")
    assert cli(*PLAN, *labelled, "--policy", "gone.yaml").code == 1
    assert metrics(here / "m.prom")["last_success_timestamp_seconds"] == succeeded > 0


@pytest.mark.parametrize("label", ["core", "a-b=c", "a=", "__name__=x", "target=x", "é=x"])
def test_a_bad_label_is_refused(here, cli, label):
    write_workspace(here)
    run = cli(*PLAN, "--metrics-file", "m.prom", "--metrics-label", label)
    assert (run.code, run.err.startswith("Error: --metrics-label")) == (1, True)


@pytest.mark.parametrize(
    "fault", ["newer plan", "newer snapshot", "newer post", "no folder", "locked", "damaged"]
)
def test_metrics_and_posts_get_out_whatever_the_store_is_like(here, cli, hook, fault):
    write_workspace(here)
    cli(*PLAN)
    write_workspace(here, LINKS.replace("edge-2 40G", "edge-2 50G"))
    state = State(here / ".netsensor")
    with ExitStack() as held:
        if fault.startswith("newer"):
            shelf = {"plan": state.plans, "snapshot": state.snapshots, "post": state.outbox}[fault.split()[1]]
            shelf.folder.mkdir(exist_ok=True)
            shelf.path("29990101T000000Z").write_text('{"format_version": 99}')
        elif fault == "no folder":
            shutil.rmtree(state.folder)
            state.folder.write_text("")
        elif fault == "locked":
            held.enter_context(state.locked())
        else:
            for path in state.folder.rglob("*.json"):
                path.write_bytes(b"\xff")
        run = cli(*PLAN, "--metrics-file", "m.prom", "--webhook", hook.url)
    succeeds = fault in ("newer post", "damaged")
    assert (run.code, metrics(here / "m.prom")["run_success"]) == (not succeeds, succeeds)
    assert [post["event"] for post in hook.received] == ["plan" if succeeds else "failure"]


def test_metrics_of_a_catalogue(here, cli):
    write_workspace(here, policy=POLICY + CATALOGUE, boxes="{name: a, node: edge-2, model: Big}")
    cli("plan", "--quality", "1", "--metrics-file", "m.prom")
    assert metrics(here / "m.prom")["price_to_buy"] == 900
    assert 'netsensor_boxes{model="Big"} 1.0' in (here / "m.prom").read_text()


@needs_promtool
def test_the_alert_rules_pass_promtool(here, cli):
    assert cli("alerts", "--output", "alerts.yml").code == 0
    cases = Path(shutil.copy(Path(__file__).with_name("alert_cases.yml"), here))
    for command in (("check", "rules", "alerts.yml"), ("test", "rules", cases)):
        run = subprocess.run(["promtool", *command], capture_output=True, text=True)
        assert run.returncode == 0, run.stdout + run.stderr
    rules = (here / "alerts.yml").read_text()
    assert set(re.findall(r"alert: (\w+)", rules)) == set(re.findall(r"alertname: (\w+)", cases.read_text()))


def test_alerts_and_the_manual_name_the_metrics_that_are_written(here, cli, hook):
    example = Path(__file__).parents[1] / "fixtures/format-2"
    snapshot = "--snapshot", example / "snapshot.json", "--routing", "igp"
    write_workspace(here, policy=POLICY + CATALOGUE, boxes="{name: a, node: edge-2, model: Big}")
    cli(*PLAN, *snapshot, "--metrics-file", "m.prom", "--webhook", hook.url)
    written, manual = metrics(here / "m.prom").keys(), (example.parents[2] / "docs/cron.md").read_text()
    assert set(re.findall(r"netsensor_(\w+)", cli("alerts").out)) <= written
    assert [name for name in written if f"`{name}" not in manual] == []
