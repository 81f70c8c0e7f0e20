"""A problem and a goal, in linear terms."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import gcd, lcm

from netsensor.solver.goal import Goal, Limits
from netsensor.solver.model.oracle import Oracle
from netsensor.solver.problem import Price, Problem
from netsensor.solver.subproblem import Cap, Subproblem, Weight, one_each


@dataclass(frozen=True)
class Instance:
    """PQ asks `subproblem`. PC asks for the lowest limits under which its answer weighs at most `most`."""

    goal: Goal
    subproblem: Subproblem
    most: int
    spending: Weight  # what is saved once the flows are settled
    unit: Price  # of the goal's measure

    @classmethod
    def of(cls, oracle: Oracle, goal: Goal, limits: Limits) -> "Instance":
        problem, baseline = oracle.problem, max(oracle.baseline, default=0)
        always = tuple(baseline if limit is None else min(limit, baseline) for limit in limits.always)
        intact = {
            t: limit for t, limit in enumerate(limits.intact) if limit is not None and limit < always[t]
        }
        caps = () if goal.max_changes is None else change_caps(problem, goal.max_changes)
        price, unit, dearest = in_whole_numbers(problem)
        count = (
            len(problem.allowed) + len(problem.deployed) + 2 * len(problem.edges) * bool(problem.catalogue)
        )
        weight: Weight = one_each
        if goal.budget is None and goal.sensors is not None:
            most = goal.sensors
        else:
            weight, most = price, count * dearest if goal.budget is None else int(goal.budget / unit)
            caps += () if goal.sensors is None else (Cap(one_each, goal.sensors),)
        return cls(
            goal,
            Subproblem(always, weight, oracle.sites.fixed, caps, intact),
            min(most, count * max(dearest, 1)),
            price if problem.catalogue else weight,
            1 if goal.minimises_flow else unit,
        )


def in_whole_numbers(problem: Problem) -> tuple[Weight, Price, int]:
    """Prices as weights, the price of a weight of 1, and the most that one sensor can weigh."""
    if problem.costs is None and problem.catalogue is None:
        return one_each, 1, 1
    costs = {Fraction(cost) for cost in (problem.costs or {}).values()}
    prices = (
        {Fraction(product.price) for product in problem.catalogue.products} if problem.catalogue else set()
    )
    common = lcm(*(price.denominator for price in costs | prices))
    unit = Fraction(gcd(*(int(price * common) for price in costs | prices)) or 1, common)
    dearest = max(costs, default=0) + max(prices, default=0)
    return cache(lambda site: int(problem.price(site) / unit)), unit, int(dearest / unit)


def change_caps(problem: Problem, changes: int) -> tuple[Cap, ...]:
    """See `Problem.changes`: a sum is one cap, and the larger of two counts is two."""
    arriving, boxes = problem.arrives, sum(problem.deployed.values())
    if problem.catalogue:
        return (Cap(lambda site: arriving(site) - problem.deployed.get(site, 0), changes - boxes),)
    return Cap(arriving, changes), Cap(lambda site: -problem.deployed.get(site, 0), changes - boxes)
