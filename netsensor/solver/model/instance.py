"""A goal and the placement rules, as a question in linear terms."""

from dataclasses import dataclass
from math import gcd

from netsensor.solver.model.subproblem import Cap, Sensors, Subproblem, Weights
from netsensor.solver.problem import Goal, Problem


@dataclass(frozen=True)
class Instance:
    """PQ asks `question`. PC asks for the lowest limit under which its answer weighs at most `most`."""

    problem: Problem
    goal: Goal
    subproblem: Subproblem
    most: int
    unit: int = 1  # the cost of a weight of 1, where cost is the goal's measure

    @classmethod
    def of(cls, problem: Problem, goal: Goal, baseline: int) -> "Instance":
        shared = None if goal.minimises_flow else goal.limit(baseline)
        limits = tuple(_lowest(baseline, shared, target.limit) for target in problem.targets)
        counts = counting(problem)
        caps = () if goal.max_changes is None else change_caps(problem, goal.max_changes)
        if problem.costs is None or (goal.minimises_flow and goal.budget is None):
            most = _lowest(len(counts), goal.sensors, goal.budget)
            return cls(problem, goal, Subproblem(limits, counts, problem.required, caps), most)
        unit = gcd(*problem.costs.values()) or 1
        weights = {node: problem.costs[node] // unit for node in problem.allowed}
        caps += () if goal.sensors is None else (Cap(counts, goal.sensors),)
        most = _lowest(problem.cost(problem.allowed), goal.budget) // unit
        subproblem = Subproblem(limits, weights, problem.required, caps)
        return cls(problem, goal, subproblem, most, 1 if goal.minimises_flow else unit)

    @property
    def today(self) -> Sensors:
        """The deployment, as far as the rules allow it."""
        return self.problem.allowed.intersection(self.problem.deployed) | self.problem.required


def counting(problem: Problem) -> Weights:
    return dict.fromkeys(problem.allowed, 1)


def arriving(problem: Problem) -> Weights:
    return {node: int(node not in problem.deployed) for node in problem.allowed}


def change_caps(problem: Problem, changes: int) -> tuple[Cap, ...]:
    """Changes are the larger of the boxes arriving and those leaving, so each has its cap."""
    staying = {node: -boxes for node, boxes in problem.deployed.items() if node in problem.allowed}
    return Cap(arriving(problem), changes), Cap(staying, changes - sum(problem.deployed.values()))


def _lowest(first: int, *others: int | None) -> int:
    return min([first, *(other for other in others if other is not None)])
