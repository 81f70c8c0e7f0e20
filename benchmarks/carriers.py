"""Invented carriers, with about 14 nodes a city.

Each city has a core pair, an aggregation pair and two access rings. One in five has border routers
with transit and peers, and one in five a data centre. Cities are joined to near ones, by few link speeds.
"""

import math
from itertools import count, pairwise
from random import Random

from benchmarks.networks import GBIT, outgoing
from netsensor.solver.problem import Catalogue, Edge, Problem, Product, Target

CATALOGUE = Catalogue(
    (
        Product(price=30, links=4, max_speed=10 * GBIT, room=40 * GBIT),
        Product(price=90, links=2, max_speed=100 * GBIT, room=100 * GBIT),
        Product(price=170, links=4, max_speed=100 * GBIT, room=300 * GBIT),
        Product(price=380, links=8, max_speed=400 * GBIT, room=800 * GBIT),
    )
)
LONG_HAUL = ([10] * 4, [100], [100], [100, 100], [400])
LINKS_A_CITY = 1.7


def carrier(cities: int, seed: int) -> Problem:
    """Its own links have IGP metrics, which count only where `link_failures` is set."""
    builder = _Builder(Random(seed))
    cores = [builder.city() for _ in range(cities)]
    builder.long_haul(cores)
    for core in builder.random.sample(cores, max(2, cities // 5)):
        builder.border(core)
    targets = sorted(builder.data_centre(core) for core in builder.random.sample(cores, max(2, cities // 5)))
    leaving = outgoing(builder.edges)
    supply = {node: leaving[node] * percent // 100 for node, percent in sorted(builder.risks.items())}
    allowed = frozenset(leaving.keys() - supply.keys() - set(targets))
    edges = tuple(sorted(builder.edges, key=lambda edge: edge[:4]))
    return Problem(len(leaving), edges, tuple(Target(node, supply) for node in targets), allowed)


class _Builder:
    def __init__(self, random: Random) -> None:
        self.random, self.nodes = random, count()
        self.edges: list[Edge] = []
        self.risks: dict[int, int] = {}  # in percent

    def join(self, a: int, b: int, speeds: list[int], metric: int | None = 10) -> None:
        self.edges += [
            Edge(min(a, b), max(a, b), each * GBIT, each * GBIT, metric, metric) for each in speeds
        ]

    def city(self) -> tuple[int, int]:
        core, aggregation = (next(self.nodes), next(self.nodes)), (next(self.nodes), next(self.nodes))
        self.join(*core, [400])
        for a, b in aggregation, *zip(core, aggregation, strict=True):
            self.join(a, b, [100])
        for _ in range(2):
            ring = [next(self.nodes) for _ in range(4)]
            self.risks |= {node: self.random.choice([1, 2, 5]) for node in ring}
            for a, b in pairwise([aggregation[0], *ring, aggregation[1]]):
                self.join(a, b, [10], 100)
        return core

    def long_haul(self, cores: list[tuple[int, int]]) -> None:
        """A tree of near neighbours, and then more links to near ones."""
        random, cities = self.random, range(len(cores))
        places = [(random.random(), random.random()) for _ in cities]

        def apart(a: int, b: int) -> float:
            return math.dist(places[a], places[b])

        pairs = {(min(range(city), key=lambda other: apart(city, other)), city) for city in cities[1:]}
        while len(pairs) < min(LINKS_A_CITY * len(cores), math.comb(len(cores), 2)):
            city = random.choice(cities)
            near = random.choice(sorted(cities, key=lambda other: apart(city, other))[1:6])
            pairs.add((min(city, near), max(city, near)))
        for a, b in sorted(pairs):
            ends = random.choice(cores[a]), random.choice(cores[b])
            self.join(*ends, random.choice(LONG_HAUL), 20 + int(1000 * apart(a, b)))

    def border(self, core: tuple[int, int]) -> None:
        for _ in range(2):
            self.join(border := next(self.nodes), core[0], [100, 100])
            self.join(border, core[1], [100])
            for _ in range(self.random.randint(1, 2)):
                self.risks[transit := next(self.nodes)] = 100
                self.join(transit, border, self.random.choice([[100], [100], [10, 10]]), None)
            for _ in range(self.random.randint(0, 3)):
                self.risks[peer := next(self.nodes)] = self.random.choice([10, 30, 50])
                self.join(peer, border, self.random.choice([[10], [10], [100]]), None)

    def data_centre(self, core: tuple[int, int]) -> int:
        centre, speed = next(self.nodes), self.random.choice([40, 100, 100, 100])
        for _ in range(2):
            self.join(gateway := next(self.nodes), centre, [speed])
            for router in core:
                self.join(gateway, router, [100])
        return centre
