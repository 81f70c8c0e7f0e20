import shutil
import subprocess

import pytest
from prometheus_client.parser import text_string_to_metric_families

from netsensor.cron import webhook
from tests.workspaces import LINKS, POLICY, stored_files, write_workspace

PLAN = ("plan", "--quality", "0.5", "--quiet")
FASTER = LINKS.replace("edge-2 40G", "edge-2 50G")


def metrics(path):
    families = text_string_to_metric_families(path.read_text())
    return {family.name.removeprefix("netsensor_"): family.samples[0].value for family in families}


def test_quiet_still_writes_its_file_and_mails_only_news(here, cli):
    write_workspace(here, policy=POLICY + "risk: {default: 0}")
    assert "1 to add" in cli(*PLAN, "--output", "r.md").out
    (here / "r.md").unlink()
    assert cli(*PLAN, "--output", "r.md") == (0, "", "")
    assert (here / "r.md").read_text().startswith("# DDoS sensor plan")
    write_workspace(here, FASTER)
    assert "edge-2 -- transit-b: 40 Gbit/s, now 50 Gbit/s" in cli(*PLAN).out


def test_a_new_external_node_that_the_policy_overlooks_is_news(here, cli):
    write_workspace(here)
    cli(*PLAN)
    write_workspace(here, LINKS + "peer core-2 100G", nodes="{name: peer, external: true}")
    assert "peer is external" in cli(*PLAN).out
    assert cli(*PLAN).out == ""


def test_an_unreachable_goal_speaks_every_night(here, cli):
    write_workspace(here, LINKS + "transit-a dc 400G")
    assert [(run.code, bool(run.out)) for run in (cli(*PLAN), cli(*PLAN))] == [(3, True)] * 2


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


@pytest.mark.skipif(not shutil.which("promtool"), reason="promtool is not installed")
@pytest.mark.parametrize("workspace", [".", "nowhere"])
def test_promtool_accepts_the_metrics(here, cli, workspace):
    write_workspace(here, LINKS.replace("dns", 'd"n\\s'), "targets: 'd*'\nsources: 'transit-*'")
    cli(*PLAN, "--metrics-file", "m.prom", "--workspace", workspace)
    text = (here / "m.prom").read_text()
    assert "netsensor_run_success" in text
    checked = subprocess.run(["promtool", "check", "metrics"], input=text, capture_output=True, text=True)
    assert (checked.returncode, checked.stderr) == (0, "")


@pytest.mark.parametrize("status", [500, 302, None])
def test_a_failed_post_is_tried_again_in_order_and_never_shows_its_url(here, cli, hook, monkeypatch, status):
    monkeypatch.setenv("NETSENSOR_WEBHOOK", hook.url)
    write_workspace(here)
    hook.status = status
    with monkeypatch.context() as impatient:
        impatient.setattr(webhook, "TIMEOUT_SECONDS", 0.2 if status is None else 10)
        run = cli(*PLAN)
    assert run.code == 0
    assert "tried again at the next run" in run.err
    assert "t0ps3cret" not in run.err + run.out + str(stored_files(here))
    hook.status = 200
    write_workspace(here, FASTER)
    cli(*PLAN)
    assert cli(*PLAN) == (0, "", "")
    assert [post["plan"]["uncontrolled_mbps"] for post in hook.received] == [40_000, 50_000]


def test_slack_gets_plain_text(here, cli, hook):
    write_workspace(here, "s <!channel> 1G\n<!channel> t 1G", "targets: t\nsources: s")
    (here / "url").write_text(hook.url + "\n")
    cli(*PLAN, "--webhook", "file:url", "--webhook-format", "slack")
    (post,) = hook.received
    assert "add ips-01 on &lt;!channel&gt;" in post["text"]
    assert post["mrkdwn"] is False


def test_a_failure_is_posted_even_without_a_workspace(here, cli, hook):
    assert cli(*PLAN, "--webhook", hook.url).code == 1
    assert [(post["event"], post["exit_code"]) for post in hook.received] == [("failure", 1)]


def test_a_bad_webhook_is_refused_once_and_not_echoed(here, cli):
    write_workspace(here)
    run = cli(*PLAN, "--webhook", "hooks.example/t0ps3cret")
    assert (run.code, run.err.count("not an http or https URL")) == (1, 1)
    assert "t0ps3cret" not in run.err
