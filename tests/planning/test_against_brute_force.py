"""The whole path from files to JSON, against networkx and plain enumeration."""

import random
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest
import yaml

import netsensor


def random_case(seed):
    rng = random.Random(seed)
    graph = nx.DiGraph()
    graph.add_nodes_from(names := list("abcdefg"))
    for u in names:
        for v in rng.sample([v for v in names if v != u], 2):
            graph.add_edge(u, v, capacity_mbps=rng.choice([100, 200, 400, 1000]))
    rng.shuffle(names)
    policy = {
        "targets": names[:2],
        "sources": names[2:3],
        "risk": {"nodes": {name: rng.choice([0, 0.25, 0.5]) for name in names[3:]}},
        "placement": {
            "on_targets": rng.random() < 0.3,
            "on_sources": rng.random() < 0.3,
            "forbid": names[3 : 3 + rng.randrange(2)],
            "require": names[6 : 6 + rng.randrange(2)],
            "cost": {"nodes": {name: rng.choice([1, 1.5, 3]) for name in names}},
        },
    }
    return graph, policy, set(rng.sample(names, 2))


def worst(graph, policy, sensors):
    return ladder(graph, policy, sensors)[0]


def ladder(graph, policy, sensors):
    attacked = graph.copy()
    for name, risk in (policy["risk"]["nodes"] | dict.fromkeys(policy["sources"], 1)).items():
        attacked.add_edge("all", name, capacity_mbps=int(risk * graph.out_degree(name, "capacity_mbps")))
    attacked.remove_nodes_from(sensors)
    flows = (
        nx.maximum_flow_value(attacked, "all", t, "capacity_mbps") if t in attacked else 0
        for t in policy["targets"]
    )
    return sorted(flows, reverse=True)


def placements(graph, policy):
    rules = policy["placement"]
    closed = (
        rules["forbid"]
        + policy["targets"] * (not rules["on_targets"])
        + policy["sources"] * (not rules["on_sources"])
    )
    allowed = sorted(set(graph) - set(closed))
    subsets = (set(each) for size in range(len(allowed) + 1) for each in combinations(allowed, size))
    return [sensors for sensors in subsets if sensors >= set(rules["require"])]


@pytest.mark.parametrize("solver", ["ortools", "gurobi"])
@pytest.mark.parametrize("seed", range(20))
def test_plans_are_the_best_with_the_fewest_changes(here, seed, solver):
    graph, policy, today = random_case(seed)
    (here / "p.yaml").write_text(yaml.safe_dump(policy))
    (here / "d.yaml").write_text(
        yaml.safe_dump({"sensors": [{"name": name * 2, "node": name} for name in today]})
    )
    inputs = {"topology": graph, "policy": "p.yaml", "deployed": "d.yaml", "solver": solver}
    flows = [(sensors, worst(graph, policy, sensors)) for sensors in placements(graph, policy)]

    def cost(sensors):
        return sum(policy["placement"]["cost"]["nodes"][name] for name in sensors)

    def changes(sensors):
        return max(len(sensors - today), len(today - sensors))

    def work(plan):
        return sum(len(plan.to_dict()["changes"][action]) for action in ("add", "move", "remove"))

    plan = netsensor.plan(sensors=2, **inputs)
    best = min((ladder(graph, policy, each), len(each), changes(each)) for each, _ in flows if len(each) <= 2)
    found = sorted((target["uncontrolled_mbps"] for target in plan.to_dict()["targets"]), reverse=True)
    assert (plan.status, found, len(plan.sensors), work(plan)) == ("optimal", *best)

    plan = netsensor.plan(quality=0.6, **inputs)
    assert plan.baseline_mbps == worst(graph, policy, set())
    meeting = [
        (cost(sensors), changes(sensors))
        for sensors, flow in flows
        if flow <= Fraction(2, 5) * plan.baseline_mbps
    ]
    assert plan.status == ("optimal" if meeting else "infeasible")
    if meeting:
        assert (cost(plan.sensors), work(plan)) == min(meeting)
        assert plan.uncontrolled_mbps == worst(graph, policy, plan.sensors)
    else:
        assert plan.to_dict()["best_quality"] == pytest.approx(
            1 - min(flow for _, flow in flows) / plan.baseline_mbps
        )
