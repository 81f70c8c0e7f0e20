import random

import pytest

from tests.workspaces import LINKS, POLICY, words, write_workspace

pytestmark = pytest.mark.usefixtures("here")


def test_an_optimal_deployment_gives_no_changes(here, cli):
    write_workspace(here, boxes="{name: a, node: core-1}, {name: b, node: edge-2}")
    run = cli("plan", "--quality", "1", "--detailed-exitcode")
    assert run.code == 0
    assert "No changes" in run.out


def test_keep_move_and_remove_go_by_box_name(here, plan_json):
    links = LINKS + "core-1 agg-1 1G\ncore-1 agg-2 1G"
    boxes = "{name: a, node: edge-1}, {name: small, node: agg-1, throughput: 1G}, "
    boxes += "{name: big, node: agg-2, throughput: 1T}"
    write_workspace(here, links, POLICY + "placement: {forbid: 'core-*'}", boxes)
    assert plan_json("--quality", "1", "--detailed-exitcode", code=2)["changes"] == {
        "add": [],
        "move": [{"name": "big", "from": "agg-2", "to": "edge-2"}],
        "remove": [{"name": "small", "node": "agg-1"}],
        "keep": [{"name": "a", "node": "edge-1"}],
    }


def test_new_boxes_carry_on_the_numbering(here, plan_json):
    write_workspace(
        here, policy=POLICY + "placement: {forbid: 'core-*'}", boxes="{name: fw009, node: edge-1}"
    )
    assert plan_json("--quality", "1")["changes"]["add"] == [{"name": "fw010", "node": "edge-2"}]


def test_a_pinned_box_stays_even_against_the_rules(here, cli, plan_json):
    write_workspace(here, boxes="{name: a, node: dns, pinned: true}")
    assert "dns" in plan_json("--quality", "0.5")["sensors"]
    assert "against the placement rules" in cli("plan", "--quality", "0.5").err


def test_a_box_on_a_missing_node_is_reported_and_never_dropped(here, cli, plan_json):
    write_workspace(here, boxes="{name: lost, node: core-11}")
    plan = plan_json("--quality", "0.5")
    assert plan["unlocated"] == [{"name": "lost", "node": "core-11"}]
    assert plan["changes"]["remove"] == plan["changes"]["move"] == []
    run = cli("plan", "--quality", "0.5")
    assert "lost" in run.out
    assert "Did you mean 'core-1'?" in run.err


def test_an_empty_deployed_file_gets_a_warning(here, cli):
    write_workspace(here)
    (here / "inventory/deployed.yaml").touch()
    assert "deployed.yaml is empty" in cli("plan", "--sensors", "1").err


def test_two_boxes_with_one_name_are_refused(here, cli):
    write_workspace(here, boxes="{name: a, node: dns}, {name: A, node: dc}")
    assert "deployed.yaml:2: two boxes are named 'A'" in cli("plan", "--sensors", "1").err


def test_an_external_node_never_hosts_a_sensor(here, plan_json):
    links = "up r1 10G\nup r2 10G\nr1 dc 10G\nr2 dc 10G"
    policy = "targets: dc\nsources: up\nplacement: {on_sources: true}"
    write_workspace(here, links, policy)
    assert plan_json("--quality", "1")["sensors"] == ["up"]
    write_workspace(here, links, policy, nodes="{name: up, external: true}")
    assert plan_json("--quality", "1")["sensors"] == ["r1", "r2"]


def test_a_flow_exactly_at_the_limit_passes(here, plan_json):
    write_workspace(here, "s a 800\na t 800\ns b 200\nb t 200", "targets: t\nsources: s")
    plan = plan_json("--quality", "0.8")
    assert (plan["sensors"], plan["uncontrolled_mbps"], plan["quality"]) == (["a"], 200, 0.8)


def test_risk_and_sources_together(here, plan_json):
    write_workspace(
        here, "s a 10G\nr a 10G\nr leaf 30G\na t 100G", "targets: t\nsources: s\nrisk: {nodes: {r: 0.1}}"
    )
    assert plan_json("--sensors", "0")["baseline_mbps"] == 10_000 + 4_000


def test_no_attacker_gives_quality_one_and_a_warning(here, cli):
    write_workspace(here, policy="targets: dc")
    run = cli("plan", "--quality", "0.8", "--format", "json")
    assert (run.code, run.json["sensors"], run.json["quality"]) == (0, [], 1)
    assert "No attacker reaches any target" in run.err


def test_unknown_speeds_are_named_or_counted(here, cli):
    links = LINKS + "core-1 dns ?"
    write_workspace(here, links)
    run = cli("plan", "--quality", "0.5")
    assert run.code == 1
    assert "links.csv:10: the speed of core-1 -- dns is unknown" in run.err
    write_workspace(here, links, POLICY + "default_capacity: 10G")
    assert "1 link of unknown speed assumed to carry 10 Gbit/s" in words(cli("plan", "--quality", "0.5").out)


def test_an_unreachable_goal_says_how_far_why_and_what_to_change(here, cli, plan_json):
    write_workspace(here, LINKS + "transit-b dc 60G", boxes="{name: a, node: core-2}")
    plan = plan_json("--quality", "0.9", "--detailed-exitcode", code=3)
    assert (plan["status"], plan["best_quality"]) == ("infeasible", 0.7)
    assert plan["obstacle"]["links"] == [{"from": "transit-b", "to": "dc", "mbps": 60_000}]
    assert plan["changes"]["remove"] == plan["changes"]["add"] == []
    said = words(cli("plan", "--quality", "0.9").out)
    for part in (
        "70%",
        "transit-b -> dc",
        "placement.on_targets: true",
        "placement.on_sources",
        "--quality 0.7 ",
    ):
        assert part in said
    assert plan_json("--quality", "0.7")["status"] == "optimal"


@pytest.mark.parametrize(
    ("flags", "remedy"),
    [
        (("--sensors", "0"), "Raise --sensors."),
        (("--quality", "1", "--max-changes", "0"), "Raise --max-changes."),
    ],
)
def test_a_cap_that_is_too_tight_is_named(here, plan_json, flags, remedy):
    write_workspace(here, boxes="{name: a, node: edge-1, pinned: true}")
    assert remedy in plan_json(*flags, code=3)["obstacle"]["remedies"]


def test_a_lower_goal_is_not_offered_where_no_placement_fits_the_caps(here, plan_json):
    write_workspace(here, LINKS + "transit-b dc 60G", boxes="{name: a, node: dns}")
    remedies = plan_json("--quality", "1", "--max-changes", "0", code=3)["obstacle"]["remedies"]
    assert remedies[-1] == "Raise --max-changes."


def test_costs_and_budget(here, plan_json):
    write_workspace(here, policy=POLICY + "placement: {cost: {default: 10, nodes: {core-1: 2.5, edge-2: 4}}}")
    plan = plan_json("--max-flow", "0")
    assert (plan["sensors"], plan["cost"], plan["lower_bound"]) == (["core-1", "edge-2"], 6.5, 6.5)
    plan = plan_json("--budget", "6.49")
    assert (plan["sensors"], plan["lower_bound"]) == (["core-1"], 40_000)


def test_a_targets_own_limit_holds_beside_the_goal_or_alone(here, plan_json):
    write_workspace(here, policy="targets: [dc, {name: dns, limit: 1G}]\nsources: 'transit-*'")
    assert plan_json()["sensors"] == ["core-2"]
    plan = plan_json("--quality", "0.5")
    assert len(plan["sensors"]) == 2
    assert [target["limit_mbps"] for target in plan["targets"]] == [70_000, 1_000]


def test_keep_deployed_only_adds(here, plan_json):
    write_workspace(here, LINKS + "core-1 agg 1G", boxes="{name: a, node: agg}")
    changes = plan_json("--quality", "0.5", "--keep-deployed")["changes"]
    assert (len(changes["keep"]), len(changes["add"]), changes["move"]) == (1, 1, [])


def test_survive_holds_the_goal_without_any_one_sensor(here, plan_json):
    write_workspace(here)
    plan = plan_json("--quality", "0.5", "--survive", "1")
    assert (plan["sensors"], plan["after_failure_mbps"]) == (["core-1", "edge-1"], 40_000)


def test_flags_replace_the_policys_measure_and_keep_its_conditions(here, plan_json):
    write_workspace(here, policy=POLICY + "goal: {quality: 50%, max_changes: 1}")
    assert plan_json()["goal"]["quality"] == 0.5
    goal = plan_json("--sensors", "3")["goal"]
    assert (goal["quality"], goal["sensors"], goal["max_changes"]) == (None, 3, 1)


def test_the_order_of_rows_never_matters(here, plan_json):
    rows = [
        f"n{i}-{j} n{i + di}-{j + dj} 10G" for i in range(4) for j in range(4) for di, dj in ((0, 1), (1, 0))
    ]
    answers = set()
    for seed in range(4):
        random.Random(seed).shuffle(rows)
        turned = [f"{b} {a} {rate}" if seed % 2 else f"{a} {b} {rate}" for a, b, rate in map(str.split, rows)]
        write_workspace(here, "\n".join(turned), "targets: [n3-3, n3-1]\nsources: [n0-0, n0-2]")
        answers.add(tuple(plan_json("--topology", "inventory/links.csv", "--quality", "0.5")["sensors"]))
    assert len(answers) == 1


def test_a_target_that_ends_up_worse_off_is_called_out(here, cli):
    write_workspace(here, boxes="{name: a, node: core-2}")
    assert "More gets through than today to dns." in cli("plan", "--sensors", "1").out


def test_an_overloaded_box_gets_a_warning(here, cli):
    write_workspace(here, boxes="{name: a, node: edge-1, throughput: 10G}")
    assert "can reach a on edge-1, rated for 10 Gbit/s" in cli("plan", "--quality", "0.5").err


def test_the_topology_zoo_as_it_is(here, shared, plan_json):
    (here / "p.yaml").write_text("targets: ['Bern*']\nsources: {external: true}")
    plan = plan_json(
        "--topology", shared / "data/files/zoo/SwitchL3.graphml", "--policy", "p.yaml", "--quality", "0.8"
    )
    assert (plan["status"], plan["topology"]["nodes"], plan["topology"]["links"]) == ("optimal", 42, 63)
    assert not (here / ".netsensor").exists()
