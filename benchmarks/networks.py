"""Seeded networks and attackers for the benchmarks."""

from collections import Counter
from collections.abc import Iterable
from random import Random

from netsensor.solver.problem import Edge, Problem, Target

MBIT = 10**6
GBIT = 10**9
Edges = tuple[Edge, ...]


def grid(side: int, seed: int) -> Edges:
    """The paper's networks (its section 5.1): each direction of each link has 100 to 200 Mbit/s."""
    random, size = Random(seed), side * side
    links = [(node, node + 1) for node in range(size) if (node + 1) % side]
    links += [(node, node + side) for node in range(size - side)]
    rates = {arc: random.randint(100, 200) * MBIT for arc in sorted(links + [link[::-1] for link in links])}
    return tuple(Edge(a, b, rates[a, b], rates[b, a]) for a, b in sorted(links))


def hubs(size: int, seed: int) -> Edges:
    """New routers link to well-linked ones, at 10 to 400 Gbit/s, as in an ISP's router graph."""
    random, ends, edges = Random(seed), [0], []
    for node in range(1, size):
        for other in sorted(set(random.choices(ends, k=random.choice([1, 2, 2, 3, 5])))):
            rate = random.choice([10, 40, 100, 400]) * GBIT
            edges.append(Edge(other, node, rate, rate))
            ends += [node, other]
    return tuple(sorted(edges))


def outgoing(edges: Iterable[Edge]) -> Counter[int]:
    leaving = Counter[int]()
    for edge in edges:
        leaving[edge.a] += edge.bps
        leaving[edge.b] += edge.reverse_bps
    return leaving


def attacked(
    edges: Edges,
    targets: int,
    sources: int | None,
    seeds: tuple[int, int] = (0, 0),
    *,
    on_targets: bool = False,
    on_sources: bool = False,
) -> Problem:
    """Random targets, then random sources; with None, every other node has a random risk."""
    leaving = outgoing(edges)
    protected = sorted(Random(f"targets {seeds[0]}").sample(sorted(leaving), targets))
    others, random = sorted(leaving.keys() - set(protected)), Random(f"attackers {seeds}")
    barred = set() if on_targets else set(protected)
    if sources is None:
        supply = {node: rate for node in others if (rate := leaving[node] * random.randint(0, 100) // 100)}
    else:
        supply = {node: leaving[node] for node in sorted(random.sample(others, sources))}
        barred |= set() if on_sources else supply.keys()
    every = tuple(Target(node, supply) for node in protected)
    return Problem(len(leaving), edges, every, frozenset(leaving.keys() - barred))
