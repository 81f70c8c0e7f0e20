from dataclasses import replace
from random import Random

import pytest

from benchmarks.networks import attacked, grid
from netsensor.solver.flow.flows import Flows
from netsensor.solver.frontier import frontier
from netsensor.solver.goal import Goal
from netsensor.solver.results import Settings
from netsensor.solver.solve import solve
from tests.solver.oracle import BruteForce, problem_of, random_problem, solved_case

GRID = attacked(grid(7, 1), targets=4, sources=None)


def test_every_point_is_the_brute_force_optimum(solver):
    for seed in range(60):
        problem = random_problem(Random(seed))
        truth, points = BruteForce(problem, Goal()), frontier(Flows(problem), Settings(solver=solver))
        floor = min(map(truth.worst, truth.every))
        assert [point.budget - len(problem.required) for point in points] == list(range(len(points)))
        assert [point.worst == floor for point in points] == [False] * (len(points) - 1) + [True]
        for point in points:
            rivals = [sensors for sensors in truth.every if len(sensors) <= point.budget]
            assert point.sensors in rivals
            assert (
                point.lower_bound
                == point.worst
                == truth.worst(point.sensors)
                == min(map(truth.worst, rivals))
            )


def test_under_a_catalogue_the_points_are_all_prices_that_gain_something(solver):
    for truth in (solved_case(seed, "boxes") for seed in range(25)):
        problem, best = truth.problem, []
        for price, worst in sorted({(problem.cost(each), max(truth.plain(each))) for each in truth.every}):
            best += [(price, worst)] if not best or worst < best[-1][1] else []
        points = frontier(Flows(problem), Settings(solver=solver))
        assert [(point.budget, point.worst) for point in points] == best
        assert all(point.lower_bound == point.worst == max(truth.plain(point.sensors)) for point in points)


def test_where_the_worst_flow_stands_still_each_sensor_guards_another_target():
    arcs = {arc: 10 for gateway in (1, 2, 3) for arc in ((0, gateway), (gateway, gateway + 3))}
    flows = Flows(problem_of(arcs, [4, 5, 6], [0]))
    assert [flows.values(point.sensors).count(0) for point in frontier(flows, Settings())] == [0, 1, 2, 3]


def test_a_stretch_agrees_with_solving_each_point():
    points = frontier(Flows(GRID), Settings(), up_to=6, start=3)
    assert [(point.budget, point.worst) for point in points] == [
        (budget, solve(GRID, Goal(sensors=budget), Settings()).lower_bound) for budget in range(3, 7)
    ]


@pytest.mark.parametrize(("start", "up_to", "budgets"), [(0, 1, []), (0, 2, [2]), (40, None, [40])])
def test_budgets_at_the_edges(start, up_to, budgets):
    problem = replace(GRID, required=frozenset(sorted(GRID.allowed)[:2]))
    assert [point.budget for point in frontier(Flows(problem), Settings(), start, up_to)] == budgets


def test_with_no_time_the_points_are_still_true():
    proven = {point.budget: point.worst for point in frontier(Flows(GRID), Settings())}
    hurried = frontier(Flows(GRID), Settings(time_limit=0))
    assert hurried[-1].worst == 0
    for point in hurried:
        assert len(point.sensors) <= point.budget
        assert point.lower_bound <= proven.get(point.budget, 0) <= point.worst
        assert point.worst == max(Flows(GRID).values(point.sensors))
