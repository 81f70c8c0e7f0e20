import subprocess
import sys
from collections import Counter
from random import Random

import networkx as nx
import pytest

from netsensor.solver.flow import network
from netsensor.solver.flow.closure import Closure
from netsensor.solver.flow.flows import Flows
from netsensor.solver.flow.inspection import needed_edges
from netsensor.solver.problem import Site
from tests.solver.oracle import arcs_of, max_flow, on, problem_of, random_problem, routed_problem, states


@pytest.fixture(params=["augmenting paths", "push-relabel"], autouse=True)
def algorithm(request, monkeypatch):
    if request.param == "push-relabel":
        monkeypatch.setattr(network, "PATIENCE", -(10**9))


def walks(problems=40, steps=8):
    """Placements that differ by one sensor, which is when remembered flows are used."""
    for seed in range(problems):
        random = Random(seed)
        problem = routed_problem(random) if seed % 4 == 0 else random_problem(random, random.randint(5, 25))
        flows, sensors = Flows(problem, resumes=seed % 3 == 0), frozenset()
        for _ in range(steps):
            yield flows, sensors
            sensors ^= {
                random.choice([*sorted(sensors), *problem.deployed, Site(random.randrange(problem.size))])
            }


def test_values_are_those_of_networkx():
    for flows, sensors in walks():
        problem = flows.problem
        assert flows.values(sensors) == tuple(
            max(max_flow(arcs, t.node, t.supply, sensors) for arcs in states(problem, t.node))
            for t in problem.targets
        )


def test_an_attack_is_a_maximum_flow_without_cycles():
    for flows, sensors in walks():
        attack, target = flows.attack(0, sensors), flows.problem.targets[0]
        closed, capacity = {*attack.failure, *(edge for site in sensors for edge in site.edges)}, Counter()
        for edge, tail, head, rate, _ in arcs_of(flows.problem):
            capacity[tail, head] += rate * (edge not in closed)
        held = Counter(attack.entering)
        for (tail, head), rate in attack.flow.items():
            assert 0 < rate <= capacity[tail, head]
            assert sensors.isdisjoint(on(tail, head))
            held[tail] -= rate
            held[head] += rate
        assert held == Counter({target.node: flows.values(sensors)[0]})
        assert all(0 < rate <= target.supply[node] for node, rate in attack.entering.items())
        assert nx.is_directed_acyclic_graph(nx.DiGraph(list(attack.flow)))
        assert attack == Flows(flows.problem).attack(0, sensors)


def test_a_sensor_takes_at_least_the_relief_and_at_most_what_passes():
    for flows, sensors in walks(steps=2):
        _, flow = flows.worst(0, Closure(flows.graph, sensors), 0)
        for node, passing in flow.through.items():
            if node < flows.problem.size and not flows.problem.link_failures:
                assert flow.relief.get(node, 0) <= flow.value - flows.values(sensors | on(node))[0] <= passing


def test_load_is_what_starts_at_a_node_and_what_can_reach_it():
    for flows, sensors in walks(steps=4):
        problem = flows.problem
        supply = {v: max(target.supply.get(v, 0) for target in problem.targets) for v in range(problem.size)}
        for site in sensors:
            if site.whole and not any(other.node == site.node for other in sensors - {site}):
                arriving = max_flow(arcs_of(problem), site.node, supply, sensors - {site})
                assert flows.load(site, sensors) == supply[site.node] + arriving


def test_the_load_of_a_cabled_box_is_what_reaches_its_links():
    problem = problem_of({(0, 1): 10, (1, 2): 4, (1, 3): 30, (3, 2): 30}, [2], [0])
    for edges, load in ((1,), 4), ((2,), 10), ((1, 2), 10), ((), 0):
        site = Site(1, False, edges)
        assert Flows(problem, [site]).load(site, {site}) == load


@pytest.mark.parametrize("survive", [0, 1])
def test_the_edges_to_inspect_keep_every_flow_and_none_can_be_dropped(survive):
    def figures(problem, sites):
        flows = Flows(problem, sites)
        return flows.values(sites), flows.values(sites, survive)

    for flows, sensors in walks(problems=24, steps=5):
        problem, sensors = flows.problem, frozenset(site for site in sensors if site.whole)
        cabled = {
            Site(site.node, False, edges) for site, edges in needed_edges([problem], sensors, survive).items()
        }
        assert figures(problem, cabled) == figures(problem, sensors)
        for site in cabled:
            for edge in site.edges:
                fewer = site._replace(edges=tuple(each for each in site.edges if each != edge))
                assert figures(problem, cabled - {site} | {fewer}) != figures(problem, sensors)


def test_flows_beyond_64_bits_are_exact():
    rate = 2**62 + 1
    arcs = {(0, middle): rate for middle in (1, 2, 3)} | {(middle, 4): rate for middle in (1, 2, 3)}
    assert Flows(problem_of(arcs, [4], [0])).values(frozenset()) == (3 * rate,)


def test_links_beyond_64_bits_may_feed_a_small_target():
    assert Flows(problem_of({(0, 1): 2**70, (1, 2): 7}, [2], [0])).values(frozenset()) == (7,)


def test_flows_need_no_optimisation_solver():
    loaded = (
        "import sys, netsensor.solver.flow.flows; print(list(sys.modules.keys() & {'ortools', 'gurobipy'}))"
    )
    assert subprocess.check_output([sys.executable, "-c", loaded], text=True) == "[]\n"
