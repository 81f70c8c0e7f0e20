"""The paper's theorems and examples, and the places where it needs care."""

from fractions import Fraction
from itertools import combinations, count
from random import Random

import networkx as nx
import pytest

from netsensor.solver.flow.flows import Flows
from netsensor.solver.goal import Goal
from netsensor.solver.results import Settings
from netsensor.solver.solve import METHODS, solve
from tests.solver.oracle import on, problem_of


def worst(problem, placement):
    return max(Flows(problem).values(placement.sensors))


def random_digraph(seed, nodes, arcs):
    random, graph = Random(seed), nx.gnm_random_graph(nodes, arcs, seed, directed=True)
    nx.set_edge_attributes(graph, {arc: random.randint(1, 9) for arc in graph.edges}, "capacity")
    return graph


def as_sensor_placement(graph, source, sink, k):
    """Theorem 4: k + 1 copies make a node not worth a sensor, and two new nodes on an arc stand for it."""
    wide, number = int(graph.size("capacity")), count(2)
    copies = {node: [next(number) for _ in range(k + 1)] for node in graph}
    arcs = {(0, copy): wide for copy in copies[source]} | {(copy, 1): wide for copy in copies[sink]}
    for tail, head, capacity in graph.edges(data="capacity"):
        start, end = next(number), next(number)
        arcs |= {(copy, start): wide for copy in copies[tail]} | {(end, copy): wide for copy in copies[head]}
        arcs[start, end] = capacity
    return problem_of(arcs, [1], [0])


@pytest.mark.parametrize("k", [1, 2])
def test_theorem_4_solves_arc_interdiction(k, solver):
    for graph in (random_digraph(seed, 5, 14) for seed in range(6)):
        left = (nx.restricted_view(graph, [], removed) for removed in combinations(graph.edges, k))
        lowest = min(nx.maximum_flow_value(rest, 0, 4) for rest in left)
        assert (
            solve(as_sensor_placement(graph, 0, 4, k), Goal(sensors=k), Settings(solver)).lower_bound
            == lowest
        )


def test_theorem_5_solves_multiway_cut(solver):
    graphs = [random_digraph(seed, 8, 24) for seed in range(25)]
    for graph in graphs:
        graph.remove_edges_from([(0, 1), (1, 0)])
    graphs = [graph for graph in graphs if nx.has_path(graph, 0, 1) and nx.has_path(graph, 1, 0)]
    assert len(graphs) > 10
    for graph in graphs:
        cuts = (cut for size in range(7) for cut in combinations(range(2, 8), size))
        rests = ((len(cut), nx.restricted_view(graph, cut, [])) for cut in cuts)
        fewest = next(
            size for size, rest in rests if not (nx.has_path(rest, 0, 1) or nx.has_path(rest, 1, 0))
        )
        problem = problem_of(dict.fromkeys([*graph.edges, (8, 0), (9, 1)], 1), [0, 1], [8, 9])
        assert len(solve(problem, Goal(max_flow=1), Settings(solver)).sensors) == fewest
        assert solve(problem, Goal(sensors=fewest - 1), Settings(solver)).lower_bound == 2


def test_the_pc_heuristic_can_let_twice_the_optimum_through(solver):
    """Node 1 halves both attacks. The LP spreads its one sensor over 2 and 3, which each stop one."""
    arcs = {(0, 1): 2, (0, 2): 1, (0, 3): 1, (1, 2): 1, (1, 3): 1, (2, 4): 2, (3, 5): 2}
    arcs |= {(2, 6): 2, (6, 4): 2, (3, 7): 2, (7, 5): 2}
    problem = problem_of(arcs, [4, 5], [0], allowed={1, 2, 3})
    assert worst(problem, solve(problem, Goal(sensors=1), Settings(solver))) == 1
    assert worst(problem, solve(problem, Goal(sensors=1), Settings(solver, "iterative"))) == 2


def test_the_pq_heuristic_can_need_a_sensor_more(solver):
    """Node 3 alone would do, but the LP gets more for a fraction of a sensor at 1 or 2."""
    arcs = {(0, 1): 3, (0, 2): 3, (1, 3): 2, (1, 4): 1, (1, 5): 1, (2, 3): 3, (2, 5): 1, (3, 5): 2}
    problem = problem_of(arcs, [4, 5], [0])
    assert len(solve(problem, Goal(max_flow=2), Settings(solver)).sensors) == 1
    assert len(solve(problem, Goal(max_flow=2), Settings(solver, "iterative")).sensors) == 2


def test_the_seed_decides_the_heuristics_ties(solver):
    """Each target hears two of three sites, so the LP puts the same fraction on all of them."""
    arcs = {(0, 1): 2, (0, 2): 2, (0, 3): 2, (1, 4): 1, (2, 4): 1, (2, 5): 1, (3, 5): 1, (3, 6): 1, (1, 6): 1}
    problem = problem_of(arcs, [4, 5, 6], [0])
    runs = [
        solve(problem, Goal(max_flow=1), Settings(solver, "iterative", seed=seed % 8)) for seed in range(16)
    ]
    assert [run.sensors for run in runs[:8]] == [run.sensors for run in runs[8:]]
    assert len({run.sensors for run in runs}) > 1


@pytest.mark.parametrize("method", METHODS)
class TestWhereThePaperNeedsCare:
    def test_a_flow_exactly_at_the_limit_passes(self, method, solver):
        problem = problem_of({(0, 1): 800, (1, 2): 800, (0, 2): 200}, [2], [0])
        assert solve(problem, Goal(quality=Fraction("0.8")), Settings(solver, method)).sensors == on(1)

    def test_one_bit_over_the_limit_fails(self, method, solver):
        arcs = {(0, 1): 10**15, (1, 3): 10**15, (0, 2): 1, (2, 3): 1, (0, 3): 10**15 - 7}
        assert solve(
            problem_of(arcs, [3], [0]), Goal(max_flow=10**15 - 7), Settings(solver, method)
        ).sensors == on(1, 2)

    def test_a_source_next_to_a_target_gives_the_best_reachable(self, method, solver):
        problem = problem_of({(0, 1): 8, (1, 2): 8, (0, 2): 2, (2, 3): 1}, [2], [0])
        placement = solve(problem, Goal(quality=Fraction(1)), Settings(solver, method))
        assert (placement.status, placement.sensors) == ("infeasible", on(1))

    def test_sensors_on_targets_reach_zero(self, method, solver):
        problem = problem_of({(0, 1): 3, (0, 2): 4}, [1, 2], [0], allowed={1, 2})
        assert worst(problem, solve(problem, Goal(sensors=2), Settings(solver, method))) == 0

    def test_spare_sensors_are_not_placed(self, method, solver):
        problem = problem_of({(0, 1): 3, (1, 2): 3, (2, 3): 3}, [3], [0])
        assert len(solve(problem, Goal(sensors=9), Settings(solver, method)).sensors) == 1

    @pytest.mark.parametrize("goal", [Goal(quality=Fraction(1)), Goal(sensors=2)])
    def test_no_attack_needs_no_sensors(self, method, solver, goal):
        placement = solve(problem_of({(1, 0): 3, (1, 2): 3}, [2], [0]), goal, Settings(solver, method))
        assert (placement.status, placement.sensors, placement.lower_bound) == ("optimal", set(), 0)
