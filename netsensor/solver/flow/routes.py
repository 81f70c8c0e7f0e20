"""The directions of edges that the IGP uses towards a target, in the intact network and after a failure.

Direction 2e runs along edge e from a to b, and 2e + 1 back.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from netsensor.solver.problem import Edge

Failure = tuple[int, ...]  # edges that go down together


class Hop(NamedTuple):
    direction: int
    tail: int
    head: int
    metric: int


class Rerouting(NamedTuple):
    failure: Failure
    added: list[int]
    removed: list[int]


class Routes:
    def __init__(self, edges: tuple[Edge, ...]) -> None:
        self.edges = edges
        self.leaving: dict[int, list[Hop]] = defaultdict(list)
        self.arriving: dict[int, list[Hop]] = defaultdict(list)
        self.hops: dict[int, Hop] = {}
        self.outside: set[int] = set()  # always usable
        self._feeders: dict[int, list[int]] = defaultdict(list)  # by edges outside the IGP
        for position, (a, b, bps, reverse_bps, metric, reverse_metric) in enumerate(edges):
            for way, (tail, head, rate, cost) in enumerate(
                ((a, b, bps, metric), (b, a, reverse_bps, reverse_metric))
            ):
                if rate and cost is None:
                    self.outside.add(2 * position + way)
                    self._feeders[head].append(tail)
                elif rate and cost is not None:
                    hop = self.hops[2 * position + way] = Hop(2 * position + way, tail, head, cost)
                    self.leaving[tail].append(hop)
                    self.arriving[head].append(hop)
        self.routers = self.leaving.keys() | self.arriving.keys()
        self._trees: dict[int, _ShortestPaths] = {}
        self._reroutings: dict[int, list[Rerouting]] = {}

    def usable(self, target: int) -> set[int]:
        return self.outside.union(self._counts(target), self.stranded(target))

    def stranded(self, target: int) -> set[int]:
        """Where the IGP knows no way to the target, something else does the routing: all hops are open."""
        lost = self.routers.difference(*(tree.distance for tree in self._towards(target)))
        return {hop.direction for router in lost for hop in self.leaving[router]}

    def reroutings(self, target: int) -> list[Rerouting]:
        """Only the failures that open a direction: any other leaves a part of the intact routes."""
        if target not in self._reroutings:
            self._reroutings[target] = list(self._reroute(target))
        return self._reroutings[target]

    def _reroute(self, target: int) -> Iterator[Rerouting]:
        trees, counts, stranded = self._towards(target), self._counts(target), self.stranded(target)
        for failure in self._failures:
            down = [2 * edge + way for edge in failure for way in (0, 1)]
            if counts.keys().isdisjoint(down):
                continue
            change = Counter[int]()
            for tree in trees:
                change.update(tree.change(down))
            if added := [each for each, by in change.items() if by > 0 and each not in counts]:
                removed = {each for each, by in change.items() if by < 0 and counts[each] + by == 0}
                removed.update(each for each in down if each in self.outside or each in stranded)
                yield Rerouting(failure, sorted(added), sorted(removed))

    def _towards(self, target: int) -> list["_ShortestPaths"]:
        """A target outside the IGP is reached through any router that it hangs on."""
        seen, reached = {target}, [target]
        for node in reached:
            if node not in self.routers:
                fresh = set(self._feeders[node]) - seen
                seen |= fresh
                reached += fresh
        for router in seen & self.routers - self._trees.keys():
            self._trees[router] = _ShortestPaths(self, router)
        return [self._trees[router] for router in sorted(seen & self.routers)]

    def _counts(self, target: int) -> Counter[int]:
        return Counter(direction for tree in self._towards(target) for direction in tree.directions)

    @cached_property
    def _failures(self) -> list[Failure]:
        """All edges between two routers, and where their metrics differ, the preferred ones alone."""
        between: dict[tuple[int, int], list[int]] = defaultdict(list)
        for position, edge in enumerate(self.edges):
            between[min(edge.a, edge.b), max(edge.a, edge.b)].append(position)
        failures: dict[Failure, None] = {}
        for pair, edges in between.items():
            hops = [
                self.hops[each] for edge in edges for each in (2 * edge, 2 * edge + 1) if each in self.hops
            ]
            for tail in pair:
                if parallel := [hop for hop in hops if hop.tail == tail]:
                    failures[tuple(edges)] = None
                    best = min(hop.metric for hop in parallel)
                    if any(hop.metric > best for hop in parallel):
                        failures[tuple(hop.direction // 2 for hop in parallel if hop.metric == best)] = None
        return list(failures)


@lru_cache(maxsize=2)  # a plan asks of the known network and of its worst case, each several times
def routes_of(edges: tuple[Edge, ...]) -> Routes:
    return Routes(edges)


class _ShortestPaths:
    """All shortest paths to one router."""

    def __init__(self, routes: Routes, root: int) -> None:
        self.routes, self.root = routes, root
        self.distance = self._settle([(0, root)], routes.routers, ())
        self.directions = {
            hop.direction
            for node, far in self.distance.items()
            for hop in routes.arriving[node]
            if self.distance[hop.tail] == far + hop.metric
        }

    def change(self, down: list[int]) -> dict[int, int]:
        """+1 for each direction that the loss of `down` brings into use, and -1 for each that it ends."""
        routes, distance = self.routes, self.distance
        change = {direction: -1 for direction in down if direction in self.directions}
        cut_off = (routes.hops[direction].tail for direction in change)
        upstream = self._upstream(node for node in cut_off if not self._has_way_out(node, down))
        exits = [
            (distance[hop.head] + hop.metric, node)
            for node in upstream
            for hop in routes.leaving[node]
            if hop.head not in upstream and hop.head in distance and hop.direction not in down
        ]
        now = self._settle(exits, upstream, down)
        for node in upstream:
            for direction, _, head, metric in routes.leaving[node]:
                beyond = now.get(head) if head in upstream else distance.get(head)
                used = beyond is not None and now.get(node) == beyond + metric and direction not in down
                if used != (direction in self.directions):
                    change[direction] = 1 if used else -1
        return change

    def _has_way_out(self, node: int, down: list[int]) -> bool:
        hops = self.routes.leaving[node]
        return any(
            hop.metric and hop.direction in self.directions and hop.direction not in down for hop in hops
        )

    def _upstream(self, starts: Iterable[int]) -> set[int]:
        found = set(starts) - {self.root}
        waiting = list(found)
        for node in waiting:
            for direction, tail, _, _ in self.routes.arriving[node]:
                if direction in self.directions and tail not in found and tail != self.root:
                    found.add(tail)
                    waiting.append(tail)
        return found

    def _settle(self, heap: list[tuple[int, int]], among: set[int], down: Iterable[int]) -> dict[int, int]:
        """Dijkstra's algorithm, against the arcs."""
        distance: dict[int, int] = {}
        heapify(heap)
        while heap:
            far, node = heappop(heap)
            if node not in distance:
                distance[node] = far
                for direction, tail, _, metric in self.routes.arriving[node]:
                    if tail in among and tail not in distance and direction not in down:
                        heappush(heap, (far + metric, tail))
        return distance
