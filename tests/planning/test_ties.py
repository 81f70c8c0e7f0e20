"""Targets other than the worst."""

import pytest

import netsensor
from tests.planning.reference import column
from tests.workspaces import words, write_workspace


def equal_targets(folder, number, boxes=None, rules=""):
    links = "".join(f"transit gw-{each:02} 10G\ngw-{each:02} dc-{each:02} 10G\n" for each in range(number))
    write_workspace(folder, links, f"targets: 'dc-*'\nsources: transit\n{rules}", boxes)


def test_boxes_that_guard_two_of_three_equal_targets_stay(here, cli):
    equal_targets(here, 3, "{name: a, node: gw-01}, {name: b, node: gw-02}")
    run = cli("plan", "--sensors", "2", "--detailed-exitcode")
    assert run.code == 0
    assert "Gains nothing from the sensors: dc-00 (10 Gbit/s)." in run.out
    assert "Gains nothing from the sensors: dc-00" in cli("report").out.partition("## Map")[0]


@pytest.mark.parametrize("goal", [("--sensors", "8"), ("--budget", "17")])
def test_eight_boxes_guard_eight_of_twenty_and_then_stay(here, cli, plan_json, goal):
    equal_targets(here, 20, rules="placement: {cost: {default: 2}}")
    assert column(plan_json(*goal)).count(0) == 8
    cli("record", "latest")
    assert "No changes" in cli("plan", *goal).out


def test_the_frontier_counts_the_protected_targets(here, cli):
    equal_targets(here, 4)
    points = cli("frontier", "--format", "json").json["points"]
    assert [point["protected_targets"] for point in points] == [0, 1, 2, 3, 4]
    assert "2 of 4" in cli("frontier").out


def test_each_target_by_flag_policy_and_api(here, cli, plan_json):
    links = "transit a 100G\na dc 100G\ntransit b 10G\nb dns 10G"
    write_workspace(
        here, links, "targets: [dc, dns]\nsources: transit\ngoal: {quality: 0.8, each_target: true}"
    )
    assert column(plan_json(), "limit_mbps") == [20000, 2000]
    assert plan_json("--no-each-target")["sensors"] == ["a"]
    assert plan_json("--sensors", "1")["sensors"] == ["a"]
    assert netsensor.plan(quality=0.5, each_target=True).sensors == ("a", "b")
    assert "needs a quality" in cli("plan", "--sensors", "1", "--each-target").err


def test_no_worse_by_flag_policy_and_api(here, cli, plan_json):
    links = "transit a 100G\na dc 100G\ntransit b 10G\nb dns 10G"
    write_workspace(
        here, links, "targets: [dc, dns]\nsources: transit\ngoal: {no_worse: true}", "{name: x, node: b}"
    )
    assert plan_json("--quality", "0.8", "--allow-worse")["sensors"] == ["a"]
    assert netsensor.plan(sensors=1, no_worse=True).sensors == ("b",)
    assert plan_json("--quality", "0.8")["sensors"] == ["a", "b"]
    with (here / "inventory/links.csv").open("a") as table:
        table.write("transit,dns,1G\n")
    assert "dns can receive 1 Gbit/s, above 0" in words(cli("verify").out)


def test_the_papers_heuristic_as_printed(here, plan_json):
    write_workspace(here)
    plan = plan_json("--quality", "0.7", "--method", "iterative-mip")
    assert (plan["method"], plan["quality"] >= 0.7) == ("iterative-mip", True)


def test_too_few_changes_are_not_blamed_on_a_pin(here, cli, plan_json):
    cli("init")
    assert (
        "so few sensors or changes"
        in plan_json("--quality", "1", "--max-changes", "1", code=3)["obstacle"]["reason"]
    )
