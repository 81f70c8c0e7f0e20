import shutil
from pathlib import Path

import pytest

from netsensor.cron.new_notes import new_notes
from netsensor.notes import Note
from tests.workspaces import LINKS, POLICY, write_workspace

PLAN = ("plan", "--quality", "0.5", "--quiet")
FASTER = LINKS.replace("edge-2 40G", "edge-2 50G")
BOX = "{name: ips-01, node: edge-1}"
SILENCE = (0, "", "")
CATALOGUE = "catalogue: [{model: Big, price: 900, links: 2, max_speed: 100G, throughput: 200G}]\n"
UPGRADE = Path(__file__).parents[1] / "fixtures/upgrade"


def lead(run):
    return run.out.partition("\n\n")[0].splitlines()


def test_quiet_still_writes_its_file_and_mails_only_news(here, cli):
    write_workspace(here, policy=POLICY + "risk: {default: 0}")
    assert "1 to add" in cli(*PLAN, "--output", "r.md").out
    (here / "r.md").unlink()
    assert cli(*PLAN, "--output", "r.md") == SILENCE
    assert (here / "r.md").read_text().startswith("# DDoS sensor plan")
    write_workspace(here, FASTER)
    assert "edge-2 -- transit-b: 40 Gbit/s, now 50 Gbit/s" in cli(*PLAN).out


def test_json_stays_json_and_the_lead_goes_beside_it(here, cli):
    write_workspace(here, boxes=BOX)
    cli(*PLAN)
    write_workspace(here, FASTER)
    run = cli(*PLAN, "--format", "json")
    assert (run.json["today_mbps"], run.err.startswith("LESS SAFE: quality fell")) == (50_000, True)


def test_a_new_external_node_that_the_policy_overlooks_is_news(here, cli):
    write_workspace(here)
    cli(*PLAN)
    write_workspace(here, LINKS + "peer core-2 100G", nodes="{name: peer, external: true}")
    assert lead(cli(*PLAN))[0].startswith("New warning: peer is external")
    write_workspace(here, LINKS + "peer core-2 10G", nodes="{name: peer, external: true}")
    assert cli(*PLAN) == SILENCE


def test_an_unreachable_goal_speaks_every_night(here, cli):
    write_workspace(here, LINKS + "transit-a dc 400G")
    runs = [cli(*PLAN), cli(*PLAN)]
    assert [(run.code, lead(run)[0]) for run in runs] == [(3, "PROBLEM: no placement meets the goal.")] * 2


def test_a_small_target_that_is_worse_off_leads_though_quality_stands(here, cli):
    write_workspace(here, boxes=BOX)
    cli(*PLAN)
    write_workspace(here, LINKS.replace("dns 10G", "dns 25G"))
    assert lead(cli(*PLAN))[0] == "LESS SAFE: the attack on dns rose from 10 Gbit/s to 25 Gbit/s."


def test_quality_that_falls_with_the_baseline_is_no_alarm(here, cli):
    write_workspace(here, boxes=BOX)
    cli(*PLAN)
    write_workspace(here, LINKS.replace("edge-1 100G", "edge-1 60G"))
    assert lead(cli(*PLAN))[0].startswith(
        "Changed: quality fell from 71.4% to 60%; the worst attack stays at"
    )


def test_losing_the_standby_box_is_less_safe_though_the_figure_stands(here, cli):
    links, goal = "s a 10G\na b 10G\nb t 10G", ("plan", "--quality", "1", "--survive", "1", "--quiet")
    write_workspace(here, links, "targets: t\nsources: s", "{name: x, node: a}, {name: y, node: b}")
    cli(*goal)
    write_workspace(here, links, "targets: t\nsources: s", "{name: x, node: a}")
    assert lead(cli(*goal))[0].startswith("LESS SAFE: with one sensor failed, quality fell from 100% to 0%")


def test_a_box_is_told_of_a_new_link_that_it_is_credited_with(here, cli):
    links, policy = "s1 a 10G\na b 40G\nb t 10G\na c 40G\nc t 1G", "targets: t\nsources: 's*'"
    write_workspace(here, links, policy, "{name: x, node: a}")
    cli(*PLAN)
    write_workspace(here, links + "\na t 1G\ns2 a 1G", policy)
    assert "x must now also inspect a to s2" in cli(*PLAN).out


def test_an_overrun_box_is_news_again_only_if_more_would_get_through(here, cli):
    write_workspace(here, boxes="{name: ips-01, node: edge-1, throughput: 25G}")
    cli(*PLAN)
    write_workspace(here, LINKS.replace("edge-1 100G", "edge-1 400G"))
    assert cli(*PLAN) == SILENCE
    write_workspace(here, LINKS.replace("edge-1 100G", "edge-1 400G").replace("core-1 100G", "core-1 150G"))
    assert "190 Gbit/s gets through, up from 140 Gbit/s" in lead(cli(*PLAN))[0]


def test_a_planned_removal_says_that_it_was_planned(here, cli):
    write_workspace(here, boxes=BOX + ", {name: ips-02, node: edge-2}")
    cli(*PLAN)
    cli("record", "latest")
    mail = lead(cli(*PLAN))
    assert mail[0].startswith("LESS SAFE, as planned: quality fell from 100% to 71.4%")
    assert mail[-1] == "- remove ips-02 from edge-2"
    assert cli(*PLAN) == SILENCE


def test_a_work_order_is_compared_and_recorded_step_by_step(here, cli):
    goal = "plan", "--quality", "1", "--quiet"
    write_workspace(here, policy=POLICY + CATALOGUE + "placement: {forbid: 'core-*'}", boxes="")
    cli(*goal)
    write_workspace(here, policy=POLICY + CATALOGUE.replace("900", "950") + "placement: {forbid: 'core-*'}")
    assert lead(cli(*goal))[0] == "The advice changed: price to buy: 1,800, now 1,900."
    cli("record", "latest", "--step", "1")
    mail = lead(cli(*goal))
    assert mail[0].startswith("Carried out: add ips-01, a new Big, on edge-")
    assert not any(phrase in line for line in mail for phrase in ("no longer", "is new", "LESS"))
    cli("record", "latest")
    cli(*goal)
    write_workspace(
        here, policy=POLICY + CATALOGUE, boxes="{name: ips-01, node: edge-1, model: Big, ports: []}"
    )
    assert "now none" in "".join(line for line in lead(cli(*goal)) if "deployment: ips-01: " in line)


def test_an_upgrade_is_no_news_and_hides_none(here, cli):
    """The stored plan is release 0.1.0's own, whose warnings are worded otherwise."""
    for links, silent in (("", True), ("core-2,lab,\n", False)):
        workspace = shutil.copytree(UPGRADE, here / str(silent))
        (workspace / "stored").rename(workspace / ".netsensor")
        with (workspace / "inventory/links.csv").open("a") as file:
            file.write(links)
        run = cli(*PLAN, "--workspace", workspace)
        assert run == SILENCE if silent else "2 links of unknown speed" in lead(run)[0]


@pytest.mark.parametrize(
    ("old", "new", "is_news"),
    [
        ("links.csv:7: 3 rows with no ends left out.", "links.csv:12: 1 row with no ends left out.", False),
        ("No neighbours on r1, r2: turn it on.", "No neighbours on r2, r1: turn it on.", False),
        ("No neighbours on r1, r2: turn it on.", "No neighbours on r2: turn it on.", False),
        ("No neighbours on r1: turn it on.", "No neighbours on r1, r2: turn it on.", True),
        ("No neighbours on oslo: turn it on.", "No neighbours on bergen: turn it on.", True),
        ("No neighbours on 7: turn it on.", "No neighbours on 8: turn it on.", True),
        ("No neighbours on r1, r2 and 1,040 more.", "No neighbours on r3, r1 and 998 more.", False),
        ("No neighbours on r1, r2 and 34 more.", "No neighbours on r1, r2 and 35 more.", True),
        ("r1 e0 fell from 10 Gbit/s to 1 Gbit/s.", "r1 e0 fell from 10 Gbit/s to 100 Mbit/s.", False),
        ("r1 et-0/0/1:1 is held.", "r1 et-0/0/1:2 is held.", True),
        ("r1 failed at 2031-03-01 03:00 UTC.", "r1 failed at 2031-03-02 02:59 UTC.", False),
        ("r1 has stopped listing neighbours.", "r1 reports no speed.", True),
    ],
)
def test_a_warning_is_new_by_what_it_is_about(old, new, is_news):
    before, after = [Note("warning", old)], [Note("warning", new)]
    assert new_notes(before, after, {"oslo", "bergen", "7", "8"}) == after * is_news


def test_one_old_warning_excuses_only_one_new():
    notes = [Note("assumed", f"sw1 {port} reports no speed.") for port in (1, 2)]
    assert new_notes(notes[:1], notes, {"sw1"}) == notes[1:]
