"""The steps that supply placements while a proof is under way."""

from fractions import Fraction
from random import Random

from benchmarks.networks import attacked, grid
from netsensor.solver.polish import Polisher
from netsensor.solver.problem import Goal, Settings
from netsensor.solver.search import Bracket
from netsensor.solver.separator import separator, separator_is_lightest
from netsensor.solver.solve import open_search, solve
from netsensor.solver.task import Task
from tests.solver.oracle import BruteForce, random_problem

PATIENT = Settings("ortools", time_limit=600)


def test_the_separator_is_optimal_when_it_says_so():
    checked, goal = 0, Goal(max_flow=0)
    for problem in (random_problem(Random(seed)) for seed in range(120)):
        truth = BruteForce(problem, goal)
        with open_search(problem, PATIENT, None, survive=False) as search:
            question = Task.of(problem, goal, max(search.judge.baseline)).question
            if truth.valid and separator_is_lightest(search.judge, question):
                wall = separator(search.judge, question)
                assert wall in truth.valid and problem.cost(wall) == truth.best[0]
                checked += 1
    assert checked > 20


def test_polishing_takes_a_wasteful_placement_to_the_optimum():
    problem, goal = attacked(grid(8, 2), 4, None), Goal(quality=Fraction(1, 2))
    with open_search(problem, PATIENT, None, survive=False) as search:
        task = Task.of(problem, goal, max(search.judge.baseline))
        bracket = Bracket(task.question, task.most)
        bracket.offer(problem.allowed)
        Polisher(search, bracket).polish(work=1)
        assert not search.judge.breaches(bracket.sensors, task.question.limits)
    assert len(bracket.sensors) == solve(problem, goal, PATIENT).lower_bound


def test_polishing_keeps_to_the_caps():
    for seed in range(40):
        problem = random_problem(Random(seed))
        truth = BruteForce(problem, goal := Goal(quality=Fraction(seed % 2 + 1, 2), max_changes=3))
        with open_search(problem, PATIENT, None, survive=False) as search:
            task = Task.of(problem, goal, max(search.judge.baseline))
            if truth.valid:
                bracket = Bracket(task.question, task.most)
                bracket.offer(truth.valid[-1])
                Polisher(search, bracket).polish(work=0.02)
                assert bracket.sensors in truth.valid
