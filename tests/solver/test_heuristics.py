"""The steps that supply placements while a proof is under way."""

from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

from benchmarks.networks import attacked, grid
from netsensor.solver.flow.flows import Flows
from netsensor.solver.goal import Goal
from netsensor.solver.results import Settings
from netsensor.solver.search.bounds import Bounds
from netsensor.solver.search.instance import Instance
from netsensor.solver.search.neighbourhood import NeighbourhoodSearch
from netsensor.solver.search.vertex_cut import vertex_cut, vertex_cut_is_lightest
from netsensor.solver.solve import open_engine, solve
from tests.solver.oracle import KINDS, BruteForce, on, random_problem

PATIENT = Settings("ortools", time_limit=600)


@contextmanager
def opened(problem, goal):
    flows = Flows(problem)
    with open_engine(flows, PATIENT, survive=False) as engine:
        yield engine, Instance.of(engine.oracle, goal, flows.limits(goal))


def test_the_vertex_cut_is_optimal_when_it_says_so():
    checked, goal = 0, Goal(max_flow=0)
    for problem in (replace(random_problem(Random(seed)), deployed={}) for seed in range(120)):
        truth = BruteForce(problem, goal)
        with opened(problem, goal) as (engine, instance):
            if truth.valid and vertex_cut_is_lightest(engine.oracle, instance.subproblem):
                wall = vertex_cut(engine.oracle, instance.subproblem)
                assert wall in truth.valid and problem.cost(wall) == truth.best[0]
                checked += 1
    assert checked > 20


def test_neighbourhood_search_takes_a_wasteful_placement_to_the_optimum():
    problem, goal = attacked(grid(8, 2), 4, None), Goal(quality=Fraction(1, 2))
    with opened(problem, goal) as (engine, instance):
        bounds = Bounds(instance.subproblem, instance.most)
        bounds.offer(on(*problem.allowed))
        NeighbourhoodSearch(engine, bounds).improve(work=1)
        assert engine.oracle.meets(instance.subproblem, engine.oracle.closure(bounds.sensors))
    assert len(bounds.sensors) == solve(problem, goal, PATIENT).lower_bound


@pytest.mark.parametrize("kind", ["nodes", "boxes"])
def test_neighbourhood_search_keeps_to_the_caps_and_the_rules(kind):
    for seed in range(25):
        problem = KINDS[kind](Random(seed))
        truth = BruteForce(problem, goal := Goal(quality=Fraction(seed % 2 + 1, 2), max_changes=3))
        with opened(problem, goal) as (engine, instance):
            if truth.valid:
                bounds = Bounds(instance.subproblem, instance.most)
                bounds.offer(truth.valid[-1])
                NeighbourhoodSearch(engine, bounds).improve(work=0.02)
                assert problem.admits(bounds.sensors) and truth.fits(bounds.sensors)
                assert truth.meets_limits(bounds.sensors)
