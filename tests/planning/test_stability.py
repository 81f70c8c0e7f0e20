from tests.workspaces import LINKS, POLICY, write_workspace

TWO_WAYS = "s a 100G\na t 100G\ns b {}\nb t 200G"


def test_the_previous_plan_stands_while_it_is_as_good_as_any(here, plan_json):
    for only in ("edge-1", "core-1"):
        other = {"edge-1": "core-1", "core-1": "edge-1"}[only]
        write_workspace(here, policy=POLICY + f"placement: {{forbid: {other}}}")
        assert plan_json("--quality", "0.5")["sensors"] == [only]
        write_workspace(here)
        plan = plan_json("--quality", "0.5")
        assert (plan["sensors"], plan["status"]) == ([only], "optimal")


def test_a_small_gain_is_held_back_and_never_called_optimal(here, cli, plan_json):
    policy = "targets: t\nsources: s\nhold_back: {min_gain: 5%}"
    write_workspace(here, TWO_WAYS.format("101G"), policy, "{name: x, node: a}")
    plan = plan_json("--sensors", "1", "--detailed-exitcode")
    assert (plan["sensors"], plan["status"], plan["lower_bound"]) == (["a"], "feasible", 100_000)
    assert "Held back by the policy" in cli("plan", "--sensors", "1").out
    write_workspace(here, TWO_WAYS.format("150G"), policy)
    assert plan_json("--sensors", "1")["sensors"] == ["b"]


def test_a_small_saving_is_held_back_only_while_the_goal_is_met(here, plan_json):
    policy = POLICY + "hold_back: {min_saving: 2}"
    write_workspace(here, LINKS, policy, "{name: x, node: edge-1}, {name: y, node: core-1}")
    assert plan_json("--quality", "0.5")["changes"]["remove"] == []
    assert plan_json("--quality", "1")["quality"] == 1


def test_a_threshold_on_savings_never_holds_back_protection(here, plan_json):
    write_workspace(
        here,
        TWO_WAYS.format("101G"),
        "targets: t\nsources: s\nhold_back: {min_saving: 5}",
        "{name: x, node: a}",
    )
    assert plan_json("--sensors", "1")["sensors"] == ["b"]
