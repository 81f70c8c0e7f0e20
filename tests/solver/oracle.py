"""Random small problems, and their answers by trying every placement with networkx's max flow."""

from fractions import Fraction
from functools import cache
from itertools import combinations
from random import Random

import networkx as nx

from netsensor.solver.problem import Goal, Problem, Target

RATES = {
    "tiny": lambda random: random.randint(1, 6),
    "round": lambda random: random.choice([1, 10, 40, 100, 400]) * 10**9,
    "mixed": lambda random: random.choice([10**6, 4 * 10**11, 10**15]) + random.randint(0, 2),
}


def problem_of(arcs, targets, sources, *, allowed=None, **rules):
    """Sources are unlimited, and sensors are allowed on neither them nor the targets, unless given."""
    size = 1 + max(node for arc in arcs for node in arc)
    supply = {source: sum(rate for (tail, _), rate in arcs.items() if tail == source) for source in sources}
    sites = set(range(size)) - set(targets) - set(sources) if allowed is None else allowed
    protected = tuple(Target(node, supply) for node in targets)
    return Problem(size, dict(sorted(arcs.items())), protected, frozenset(sites), **rules)


def random_problem(random, size=None):
    size, rate = size or random.randint(5, 9), RATES[random.choice(list(RATES))]
    capacity = {}
    for node in range(1, size):
        for other in random.sample(range(node), min(node, random.choice([1, 2, 2, 3]))):
            ways = random.choice([[(node, other)], [(other, node)], *[[(node, other), (other, node)]] * 4])
            capacity |= {arc: rate(random) for arc in ways}
    targets = random.sample(range(size), random.randint(1, 3))
    shared, apart = _supply(random, size, capacity, targets), random.random() < 0.25
    barred = set(targets) if random.random() < 0.7 else set()
    allowed = sorted(node for node in range(size) if node not in barred and random.random() < 0.9)
    return Problem(
        size,
        dict(sorted(capacity.items())),
        tuple(
            Target(
                node,
                _supply(random, size, capacity, targets) if apart else shared,
                rate(random) if random.random() < 0.15 else None,
            )
            for node in targets
        ),
        frozenset(allowed),
        frozenset(node for node in allowed if random.random() < 0.06),
        _costs(random, allowed),
        {node: random.choice([1, 1, 1, 1, 2]) for node in random.sample(range(size), random.randint(0, 4))},
    )


def _supply(random, size, capacity, targets):
    others = [node for node in range(size) if node not in targets]
    if random.random() < 0.5:
        risk = dict.fromkeys(random.sample(others, random.randint(1, 2)), 10**6)
    else:
        risk = {node: random.choice([0, 10**6, random.randint(1, 10**6)]) for node in others}
    leaving = {node: sum(rate for (tail, _), rate in capacity.items() if tail == node) for node in risk}
    return {node: rate for node, share in risk.items() if (rate := leaving[node] * share // 10**6)}


def _costs(random, allowed):
    choices = random.choice([None, None, [0, 1, 2, 3], [20, 30, 70], [10**7, 10**7 + 1, 2 * 10**7]])
    return choices and {node: random.choice(choices) for node in allowed}


def random_goal(random, problem):
    some_cost = problem.cost(set(random.sample(sorted(problem.allowed), len(problem.allowed) // 2)))
    quality = {"quality": Fraction(random.choice([1, 3, 5, 8, 10]), 10)}
    sensors, budget = {"sensors": random.randint(0, 3)}, {"budget": some_cost}
    max_flow = {"max_flow": random.choice([0, *problem.capacity.values()])}
    return Goal(
        **random.choice(
            [quality, quality, quality, max_flow, {}, sensors, sensors, budget, sensors | budget]
        ),
        max_changes=random.choice([None, None, None, random.randint(0, 4)]),
        survive=int(random.random() < 0.3),
    )


def max_flow(problem, sink, supply, sensors):
    graph = nx.DiGraph()
    graph.add_nodes_from(["attackers", sink])
    arcs = {
        **problem.capacity,
        **{("attackers", node): rate for node, rate in supply.items() if node != sink},
    }
    graph.add_edges_from((*arc, {"capacity": rate}) for arc, rate in arcs.items() if sensors.isdisjoint(arc))
    return nx.maximum_flow_value(graph, "attackers", sink, flow_func=nx.flow.edmonds_karp)


class BruteForce:
    def __init__(self, problem, goal):
        self.problem, self.goal = problem, goal
        self.plain = cache(
            lambda sensors: [max_flow(problem, t.node, t.supply, sensors) for t in problem.targets]
        )
        self.limit = None if goal.minimises_flow else goal.limit(max(self.plain(frozenset())))
        free = sorted(problem.allowed - problem.required)
        every = [
            problem.required.union(some)
            for count in range(len(free) + 1)
            for some in combinations(free, count)
        ]
        self.within_caps = [sensors for sensors in every if self.fits(sensors)]
        self.valid = [sensors for sensors in self.within_caps if self.meets_limits(sensors)]

    def flows(self, sensors):
        left = [sensors, *(sensors - {failed} for failed in sensors if self.goal.survive)]
        return [max(values) for values in zip(*map(self.plain, left), strict=True)]

    def worst(self, sensors):
        return max(self.flows(sensors))

    def fits(self, sensors):
        goal, problem = self.goal, self.problem
        used = len(sensors), problem.cost(sensors), problem.changes(sensors)
        caps = goal.sensors, goal.budget, goal.max_changes
        return all(cap is None or amount <= cap for amount, cap in zip(used, caps, strict=True))

    def meets_limits(self, sensors):
        return all(
            limit is None or flow <= limit
            for flow, target in zip(self.flows(sensors), self.problem.targets, strict=True)
            for limit in (self.limit, target.limit)
        )

    def rank(self, sensors):
        """The goal's measure, then the tie-breaks in their order."""
        cost, worst = self.problem.cost(sensors), self.worst(sensors)
        ties = self.problem.changes(sensors), len(sensors), worst
        if not self.goal.minimises_flow:
            return cost, *ties
        return worst, len(sensors) if self.goal.budget is None else cost, *ties

    @property
    def best(self):
        return min(map(self.rank, self.valid))


@cache
def solved_case(seed):
    random = Random(seed)
    problem = random_problem(random)
    return BruteForce(problem, random_goal(random, problem))
