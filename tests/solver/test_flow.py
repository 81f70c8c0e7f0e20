import subprocess
import sys
from collections import Counter
from random import Random

import networkx as nx
import pytest

from netsensor.solver.flow import network
from netsensor.solver.flow.flows import Flows
from tests.solver.oracle import max_flow, problem_of, random_problem


@pytest.fixture(params=["augmenting paths", "push-relabel"], autouse=True)
def algorithm(request, monkeypatch):
    if request.param == "push-relabel":
        monkeypatch.setattr(network, "PATIENCE", -(10**9))


def walks(problems=40, steps=8):
    """Placements that differ by one sensor, which is when remembered flows are used."""
    for seed in range(problems):
        random = Random(seed)
        flows, sensors = Flows(random_problem(random, size=random.randint(5, 25))), frozenset()
        for _ in range(steps):
            yield flows, sensors
            sensors ^= {random.choice([*sensors, random.randrange(flows.problem.size)])}


def test_values_are_those_of_networkx():
    for flows, sensors in walks():
        problem = flows.problem
        assert flows.values(sensors) == tuple(
            max_flow(problem, t.node, t.supply, sensors) for t in problem.targets
        )


def test_an_attack_is_a_maximum_flow_without_cycles():
    for flows, sensors in walks():
        attack, target = flows.attack(0, sensors), flows.problem.targets[0]
        held = Counter(attack.entering)
        for (tail, head), rate in attack.flow.items():
            assert 0 < rate <= flows.problem.capacity[tail, head]
            assert sensors.isdisjoint((tail, head))
            held[tail] -= rate
            held[head] += rate
        assert held == Counter({target.node: flows.values(sensors)[0]})
        assert all(0 < rate <= target.supply[node] for node, rate in attack.entering.items())
        assert nx.is_directed_acyclic_graph(nx.DiGraph(list(attack.flow)))
        assert attack == Flows(flows.problem).attack(0, sensors)


def test_a_sensor_takes_at_least_the_relief_and_at_most_what_passes():
    for flows, sensors in walks(steps=2):
        flow = flows.flow(0, sensors)
        for node, passing in flow.through.items():
            assert flow.relief.get(node, 0) <= flow.value - flows.values(sensors | {node})[0] <= passing


def test_load_is_what_starts_at_a_node_and_what_can_reach_it():
    for flows, sensors in walks(steps=4):
        problem = flows.problem
        supply = {v: max(target.supply.get(v, 0) for target in problem.targets) for v in range(problem.size)}
        for node in sensors:
            assert flows.load(node, sensors) == supply[node] + max_flow(
                problem, node, supply, sensors - {node}
            )


def test_flows_beyond_64_bits_are_exact():
    rate = 2**62 + 1
    arcs = {(0, middle): rate for middle in (1, 2, 3)} | {(middle, 4): rate for middle in (1, 2, 3)}
    assert Flows(problem_of(arcs, [4], [0])).values(frozenset()) == (3 * rate,)


def test_links_beyond_64_bits_may_feed_a_small_target():
    assert Flows(problem_of({(0, 1): 2**70, (1, 2): 7}, [2], [0])).values(frozenset()) == (7,)


def test_flows_need_no_optimisation_solver():
    loaded = "import sys, netsensor.solver.flow; print(list(sys.modules.keys() & {'ortools', 'gurobipy'}))"
    assert subprocess.check_output([sys.executable, "-c", loaded], text=True) == "[]\n"
