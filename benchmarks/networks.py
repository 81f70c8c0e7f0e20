"""Seeded networks and attackers for the benchmarks."""

from collections import Counter
from collections.abc import Mapping
from random import Random

from netsensor.solver.problem import Arc, Problem, Target

MBIT = 10**6
Capacities = Mapping[Arc, int]


def grid(side: int, seed: int) -> Capacities:
    """The paper's networks (its section 5.1): each direction of each link has 100 to 200 Mbit/s."""
    random, size = Random(seed), side * side
    links = [(node, node + 1) for node in range(size) if (node + 1) % side]
    links += [(node, node + side) for node in range(size - side)]
    return {arc: random.randint(100, 200) * MBIT for arc in sorted(links + [link[::-1] for link in links])}


def hubs(size: int, seed: int) -> Capacities:
    """New routers link to well-linked ones, at 10 to 400 Gbit/s, as in an ISP's router graph."""
    random, ends, capacity = Random(seed), [0], {}
    for node in range(1, size):
        for other in sorted(set(random.choices(ends, k=random.choice([1, 2, 2, 3, 5])))):
            capacity[node, other] = capacity[other, node] = random.choice([10, 40, 100, 400]) * 1000 * MBIT
            ends += [node, other]
    return dict(sorted(capacity.items()))


def attacked(
    capacity: Capacities,
    targets: int,
    sources: int | None,
    seeds: tuple[int, int] = (0, 0),
    *,
    on_targets: bool = False,
    on_sources: bool = False,
) -> Problem:
    """Random targets, then random sources; with None, every other node has a random risk."""
    leaving = Counter[int]()
    for (tail, _), rate in capacity.items():
        leaving[tail] += rate
    protected = sorted(Random(f"targets {seeds[0]}").sample(sorted(leaving), targets))
    others, random = sorted(leaving.keys() - set(protected)), Random(f"attackers {seeds}")
    barred = set() if on_targets else set(protected)
    if sources is None:
        supply = {node: rate for node in others if (rate := leaving[node] * random.randint(0, 100) // 100)}
    else:
        supply = {node: leaving[node] for node in sorted(random.sample(others, sources))}
        barred |= set() if on_sources else supply.keys()
    every = tuple(Target(node, supply) for node in protected)
    return Problem(len(leaving), capacity, every, frozenset(leaving.keys() - barred))
