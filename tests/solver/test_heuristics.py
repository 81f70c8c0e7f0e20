"""The steps that supply placements while a proof is under way."""

from fractions import Fraction
from random import Random

from benchmarks.networks import attacked, grid
from netsensor.solver.model.instance import Instance
from netsensor.solver.problem import Goal, Settings
from netsensor.solver.search.engine import Bounds
from netsensor.solver.search.neighbourhood import NeighbourhoodSearch
from netsensor.solver.search.vertex_cut import vertex_cut, vertex_cut_is_lightest
from netsensor.solver.solve import open_engine, solve
from tests.solver.oracle import BruteForce, random_problem

PATIENT = Settings("ortools", time_limit=600)


def test_the_separator_is_optimal_when_it_says_so():
    checked, goal = 0, Goal(max_flow=0)
    for problem in (random_problem(Random(seed)) for seed in range(120)):
        truth = BruteForce(problem, goal)
        with open_engine(problem, PATIENT, None, survive=False) as engine:
            subproblem = Instance.of(problem, goal, max(engine.oracle.baseline)).subproblem
            if truth.valid and vertex_cut_is_lightest(engine.oracle, subproblem):
                wall = vertex_cut(engine.oracle, subproblem)
                assert wall in truth.valid and problem.cost(wall) == truth.best[0]
                checked += 1
    assert checked > 20


def test_polishing_takes_a_wasteful_placement_to_the_optimum():
    problem, goal = attacked(grid(8, 2), 4, None), Goal(quality=Fraction(1, 2))
    with open_engine(problem, PATIENT, None, survive=False) as engine:
        instance = Instance.of(problem, goal, max(engine.oracle.baseline))
        bounds = Bounds(instance.subproblem, instance.most)
        bounds.offer(problem.allowed)
        NeighbourhoodSearch(engine, bounds).polish(work=1)
        assert not engine.oracle.breaches(bounds.sensors, instance.subproblem.limits)
    assert len(bounds.sensors) == solve(problem, goal, PATIENT).lower_bound


def test_polishing_keeps_to_the_caps():
    for seed in range(40):
        problem = random_problem(Random(seed))
        truth = BruteForce(problem, goal := Goal(quality=Fraction(seed % 2 + 1, 2), max_changes=3))
        with open_engine(problem, PATIENT, None, survive=False) as engine:
            instance = Instance.of(problem, goal, max(engine.oracle.baseline))
            if truth.valid:
                bounds = Bounds(instance.subproblem, instance.most)
                bounds.offer(truth.valid[-1])
                NeighbourhoodSearch(engine, bounds).polish(work=0.02)
                assert bounds.sensors in truth.valid
