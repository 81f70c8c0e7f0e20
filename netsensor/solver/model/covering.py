"""Covering rows: a flow above the limit must meet a sensor, or two where one may fail.

    sum of d[v] over the flow's vertices >= 1

At a fractional point, such a row is sought by growing a flow along the paths that are cheapest under d.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from heapq import heappop, heappush
from itertools import pairwise
from typing import NamedTuple

from netsensor.solver.flow.network import Arc, Row, Supply
from netsensor.solver.model.oracle import Oracle, Violation
from netsensor.solver.subproblem import Subproblem

VIOLATION = 0.02  # rows that the point misses by less only make the LP tail off
STEP = 3e-4  # the price of a closable vertex with d = 0, so that short rows win
SHARES = (1, 4, math.inf)  # each path carries more than the limit divided by one of these; wide ones first
WORK_PER_ARC = 6e-7

Rebates = Mapping[tuple[int, int], Mapping[int, float]]  # by a vertex and the next, then by the one before
_NONE: Mapping[int, float] = {}


class Cover(NamedTuple):
    target: int
    vertices: frozenset[int]  # the closable ones
    value: int  # of its flow: the row holds under any lower limit


class Pool:
    def __init__(self) -> None:
        self.by_target: dict[int, dict[frozenset[int], Cover]] = {}

    def add(self, cover: Cover) -> None:
        known = self.by_target.setdefault(cover.target, {})
        if cover.value > known.setdefault(cover.vertices, cover).value:
            known[cover.vertices] = cover

    def binding(self, subproblem: Subproblem, targets: Iterable[int]) -> list[Cover]:
        """Those whose flows are too much for this subproblem."""
        limits = ((target, subproblem.lowest(target)) for target in targets if target in self.by_target)
        return [
            each for target, limit in limits for each in self.by_target[target].values() if each.value > limit
        ]


class Separation:
    """The search for covers at one point, which gives each vertex the sum of the d that close it."""

    def __init__(self, oracle: Oracle, point: Mapping[int, float], rebates: Rebates | None = None) -> None:
        self.oracle, self.point, self.rebates = oracle, point, rebates or {}
        self._near: Set[int] = set()  # the vertices that the last search could afford to reach

    def violated(self, target: int, limit: int) -> Iterator[Cover]:
        """One in the intact network, or else one for each detour that offers a way round the sensors."""
        self.oracle.deadline.check()
        need, paths = 1 + self.oracle.survive, self.oracle.flows.paths[target]
        supply = self.oracle.problem.targets[target].supply

        def search(detour: int | None) -> Cover | None:
            changed, rows = paths.changed(detour), paths.network.rows
            row_of = (lambda v: changed[v] if v in changed else rows[v]) if changed else rows.__getitem__
            return self._cover(target, row_of, supply, limit, need - VIOLATION)

        if cover := search(None):
            yield cover
            return
        opened = (arc for head in self._near & paths.opened.keys() for arc in paths.opened[head])
        detours = {detour for detour, tail, _ in opened if self.point.get(tail, 0) < need}
        yield from filter(None, map(search, sorted(detours)))

    def within(self, violation: Violation, limit: int) -> Cover:
        """The cheapest part of a known flow that is still above the limit."""
        rows: dict[int, dict[int, int]] = defaultdict(dict)
        for (tail, head), rate in violation.flow.arcs.items():
            rows[head][tail] = rate
        cover = self._cover(
            violation.state.target, rows.__getitem__, violation.flow.entering, limit, math.inf
        )
        assert cover, "what is left of a flow without some of its paths is a flow"
        return cover

    def _cover(
        self, target: int, row_of: Callable[[int], Row], supply: Supply, limit: int, budget: float
    ) -> Cover | None:
        sink, closable = self.oracle.problem.targets[target].node, self.oracle.sites.closable
        for least in dict.fromkeys(limit // share if share < math.inf else 0 for share in SHARES):
            growth = _Growth(row_of, supply, sink, int(least), self)
            reached = growth.reach(limit + 1, budget - self.point.get(sink, 0))
            self.oracle.deadline.work += WORK_PER_ARC * growth.scanned
            if reached:
                paths = _trimmed(growth.paths, limit)
                vertices = frozenset(vertex for path, _ in paths for vertex in path if vertex in closable)
                return Cover(target, vertices, sum(rate for _, rate in paths))
            self._near = growth.onward.keys() | growth.left.keys()
        return None


class _Growth:
    """A flow that grows by cheapest paths of more than `least` each. A vertex is paid for once."""

    def __init__(
        self,
        row_of: Callable[[int], Row],
        supply: Supply,
        sink: int,
        least: int,
        prices: Separation,
    ) -> None:
        self.row_of, self.supply, self.sink, self.least = row_of, supply, sink, least
        self.point, self.rebates = prices.point, prices.rebates
        self.closable, self.twins = prices.oracle.sites.closable, prices.oracle.sites.twins
        self.paths: list[tuple[list[int], int]] = []  # from an attacker to the sink, with the rate
        self.left: dict[int, float] = {sink: 0}  # to pay for the vertices used, and for their twins
        self.onward: dict[int, int] = {}  # the last tree
        self.scanned = 0
        self._sent: dict[int, int] = {}
        self._carried: dict[Arc, int] = {}

    def reach(self, rate: int, budget: float) -> bool:
        attackers = self._nearest(budget)
        while budget > 0 and (attacker := next(attackers, None)) is not None:
            path = [attacker]
            while path[-1] != self.sink:
                path.append(self.onward[path[-1]])
            rooms = [
                self.row_of(head)[tail] - self._carried.get((tail, head), 0) for tail, head in pairwise(path)
            ]
            sent = min(self.supply[attacker] - self._sent.get(attacker, 0), *rooms)
            self.paths.append((path, sent))
            if (rate := rate - sent) <= 0:
                return True
            self._sent[attacker] = self._sent.get(attacker, 0) + sent
            for arc in pairwise(path):
                self._carried[arc] = self._carried.get(arc, 0) + sent
            spent = sum(self._pay(vertex) for vertex in path if self.left.get(vertex) != 0)
            self.scanned += 4 * len(path)
            if spent or min(rooms) - sent <= self.least:  # the tree is out of date
                budget -= spent
                attackers = self._nearest(budget)
        return False

    def _pay(self, vertex: int) -> float:
        """A row counts only the dearest of some twins."""
        price = self.left.get(vertex, self.point.get(vertex, 0))
        for twin in self.twins.get(vertex, (vertex,)):
            self.left[twin] = max(self.left.get(twin, self.point.get(twin, 0)) - price, 0)
        if price and self.rebates and (head := self.onward[vertex]) != vertex:
            return max(price - self.rebates.get((head, self.onward[head]), _NONE).get(vertex, 0), 0)
        return price

    def _nearest(self, budget: float) -> Iterator[int]:
        """Attackers with something left to send, by Dijkstra's algorithm from the sink."""
        point, closable, left, least = self.point, self.closable, self.left, self.least
        supply, carried, sink, heap = self.supply, self._carried, self.sink, [(0.0, self.sink, self.sink)]
        onward = self.onward = {}
        while heap:
            price, head, onto = heappop(heap)
            if head in onward:
                continue
            onward[head] = onto
            if head in supply and head != sink and supply[head] - self._sent.get(head, 0) > least:
                yield head
            row = self.row_of(head)
            self.scanned += len(row)
            rebates = self.rebates.get((head, onto)) if self.rebates else None
            for tail, capacity in row.items():
                if tail in onward or capacity <= least:
                    continue
                if tail in left:
                    if capacity - carried.get((tail, head), 0) <= least:
                        continue
                    cost = left[tail]
                else:
                    cost = point.get(tail, 0) + STEP if tail in closable else 0
                if rebates and tail in rebates:
                    cost = max(cost - rebates[tail], STEP)
                if price + cost < budget:
                    heappush(heap, (price + cost, tail, head))


def _trimmed(paths: list[tuple[list[int], int]], limit: int) -> list[tuple[list[int], int]]:
    """Without the paths that the flow can spare, the narrowest and latest first."""
    spare, kept = sum(rate for _, rate in paths) - limit - 1, []
    for path, rate in sorted(paths, key=lambda each: -each[1])[::-1]:
        if rate <= spare:
            spare -= rate
        else:
            kept.append((path, rate))
    return kept
