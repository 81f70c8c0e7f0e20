from dataclasses import replace
from random import Random

import pytest

from benchmarks.networks import attacked, grid
from netsensor.solver.flow.flows import Flows
from netsensor.solver.frontier import frontier
from netsensor.solver.problem import Goal, Settings
from netsensor.solver.solve import solve
from tests.solver.oracle import BruteForce, random_problem

GRID = attacked(grid(7, 1), targets=4, sources=None)


def test_every_point_is_the_brute_force_optimum(solver):
    for seed in range(80):
        problem = random_problem(Random(seed))
        truth = BruteForce(problem, Goal())
        floor, points = truth.worst(problem.allowed), frontier(problem, Settings(solver=solver))
        assert [point.budget - len(problem.required) for point in points] == list(range(len(points)))
        assert [point.worst == floor for point in points] == [False] * (len(points) - 1) + [True]
        for point in points:
            rivals = [sensors for sensors in truth.within_caps if len(sensors) <= point.budget]
            assert point.sensors in rivals
            assert (
                point.lower_bound
                == point.worst
                == truth.worst(point.sensors)
                == min(map(truth.worst, rivals))
            )
            assert all(
                truth.worst(point.sensors - {v}) > point.worst for v in point.sensors - problem.required
            )


def test_a_stretch_agrees_with_solving_each_point():
    points = frontier(GRID, Settings(), up_to=6, start=3)
    assert [(point.budget, point.worst) for point in points] == [
        (budget, solve(GRID, Goal(sensors=budget), Settings()).lower_bound) for budget in range(3, 7)
    ]


@pytest.mark.parametrize(("start", "up_to", "budgets"), [(0, 1, []), (0, 2, [2]), (40, None, [40])])
def test_budgets_at_the_edges(start, up_to, budgets):
    problem = replace(GRID, required=frozenset(sorted(GRID.allowed)[:2]))
    assert [point.budget for point in frontier(problem, Settings(), up_to, start=start)] == budgets


def test_with_no_time_the_points_are_still_true():
    proven = {point.budget: point.worst for point in frontier(GRID, Settings())}
    hurried = frontier(GRID, Settings(time_limit=0))
    assert hurried[-1].worst == 0
    for point in hurried:
        assert len(point.sensors) <= point.budget
        assert point.lower_bound <= proven.get(point.budget, 0) <= point.worst
        assert point.worst == max(Flows(GRID).values(point.sensors))
