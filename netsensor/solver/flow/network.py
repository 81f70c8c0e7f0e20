"""Exact maximum flow to one vertex, with the cut that proves it.

The search starts at the sink and runs against the arcs, so it costs only as much as the attack is
long. Where attackers are far away, it hands over to the push-relabel code of OR-Tools.
"""

import math
from collections.abc import Collection, Mapping, Sequence, Set
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from netsensor.solver.flow.push_relabel import PushRelabel

Arc = tuple[int, int]
Row = Mapping[int, int]  # the capacities of the arcs into one vertex, by tail
Supply = Mapping[int, int]

NATIVE_RANGE = 2**62
PUSH_COST = 8  # pushing along an arc takes as long as scanning this many
PATIENCE = 20_000  # arcs scanned; push-relabel is faster, but its flows sprawl and make for worse models


@dataclass(frozen=True)
class Flow:
    """A maximum flow. It stays one while all its `blockers` are closed, and none of its own vertices."""

    value: int
    arcs: Mapping[Arc, int]
    entering: Mapping[int, int]
    blockers: frozenset[int]  # the closed vertices on the minimum cut
    near_sink: frozenset[int] = frozenset()  # the flow's vertices on the sink's side of that cut
    gains: tuple[
        tuple[int, int], ...
    ] = ()  # the most that each detour can add, with its number; highest first

    @cached_property
    def through(self) -> dict[int, int]:
        """What passes each vertex, which is the most that closing it can take away."""
        through = dict(self.entering)
        for (_, head), rate in self.arcs.items():
            through[head] = through.get(head, 0) + rate
        return through

    @cached_property
    def relief(self) -> dict[int, int]:
        """What crosses the minimum cut at each vertex, which is the least that closing it takes away."""
        relief = {vertex: rate for vertex, rate in self.entering.items() if vertex in self.near_sink}
        for (tail, head), rate in self.arcs.items():
            if head in self.near_sink and tail not in self.near_sink:
                relief[tail] = relief.get(tail, 0) + rate
                relief[head] = relief.get(head, 0) + rate
        return relief

    def avoids(self, closed: Set[int]) -> bool:
        return self.through.keys().isdisjoint(closed)

    def holds_for(self, closed: Set[int]) -> bool:
        return self.blockers <= closed and self.avoids(closed)


class Network:
    def __init__(self, rows: Sequence[Row]) -> None:
        self.rows = rows
        self.arcs = sum(map(len, rows))
        self.scanned = 0  # arcs looked at so far: a measure of work that is the same on every run

    def max_flow(
        self,
        sink: int,
        supply: Supply,
        closed: Set[int],
        changed: Mapping[int, Row] | None = None,
        start: Flow | None = None,
        enough: float = math.inf,
    ) -> tuple[Flow, Collection[int]]:
        """The flow, and all vertices on the sink's side of its cut. `changed` rows replace the network's.

        A flow above `enough` may not be a maximum.
        """
        if sink in closed:
            return Flow(0, {}, {}, frozenset({sink})), ()
        paths = _AugmentingPaths(self.rows, changed or {}, sink, supply, closed)
        if start:
            paths.resume(start)
        while paths.value <= enough and paths.augment():
            impatient = paths.scanned > PATIENCE + self.arcs and not changed
            if impatient and sum(self.rows[sink].values()) < NATIVE_RANGE:
                self.scanned += paths.scanned + self.arcs
                value, arcs, entering, blockers, side = self._push_relabel.max_flow(sink, supply, closed)
                near_sink = frozenset(side.intersection([*entering, *(head for _, head in arcs)]))
                return Flow(value, arcs, entering, blockers, near_sink), side
        self.scanned += paths.scanned
        return paths.flow(), paths.towards_sink

    @cached_property
    def _push_relabel(self) -> "PushRelabel":
        from netsensor.solver.flow.push_relabel import PushRelabel

        return PushRelabel(self.rows, NATIVE_RANGE)


class _AugmentingPaths:
    """Shortest augmenting paths, all those of one breadth-first tree at a time."""

    def __init__(
        self, rows: Sequence[Row], changed: Mapping[int, Row], sink: int, supply: Supply, closed: Set[int]
    ) -> None:
        self.rows, self.changed, self.sink, self.supply, self.closed = rows, changed, sink, supply, closed
        self.residual = dict(changed)  # the rows that differ from the network's
        self.used: dict[int, dict[int, int]] = {}  # those of them that the flow has altered
        self.entering: dict[int, int] = {}
        self.towards_sink: dict[int, int] = {}  # the last tree
        self.blockers: set[int] = set()  # the closed vertices that it met
        self.value = self.scanned = 0

    def resume(self, flow: Flow) -> None:
        self.entering, self.value = dict(flow.entering), flow.value
        for (tail, head), rate in flow.arcs.items():
            self._send(tail, head, rate)
        self.scanned += PUSH_COST * len(flow.arcs)

    def augment(self) -> bool:
        attackers = self._nearest_attackers()
        for attacker in attackers:
            self._push(attacker)
        return bool(attackers)

    def flow(self) -> Flow:
        arcs = {
            (tail, head): capacity - row[tail]
            for head, row in self.used.items()
            for tail, capacity in (self.changed[head] if head in self.changed else self.rows[head]).items()
            if capacity > row[tail]
        }
        near_sink = frozenset(vertex for vertex in self.used if vertex in self.towards_sink)
        return Flow(self.value, arcs, self.entering, frozenset(self.blockers), near_sink)

    def _nearest_attackers(self) -> list[int]:
        residual, rows, supply, closed = self.residual, self.rows, self.supply, self.closed
        towards_sink, level = {self.sink: self.sink}, [self.sink]
        self.towards_sink, self.blockers = towards_sink, set()
        while level:
            further = []
            for head in level:
                row = residual[head] if head in residual else rows[head]
                self.scanned += len(row)
                for tail, room in row.items():
                    if room and tail not in towards_sink:
                        if tail in closed:
                            self.blockers.add(tail)
                        else:
                            towards_sink[tail] = head
                            further.append(tail)
            if attackers := [v for v in further if v in supply and supply[v] > self.entering.get(v, 0)]:
                return attackers
            level = further
        return []

    def _push(self, attacker: int) -> None:
        rate = self.supply[attacker] - self.entering.get(attacker, 0)
        path, tail = [], attacker
        while tail != self.sink:
            head = self.towards_sink[tail]
            rate = min(rate, (self.residual.get(head) or self.rows[head])[tail])
            if not rate:
                return
            path.append((tail, head))
            tail = head
        self.entering[attacker] = self.entering.get(attacker, 0) + rate
        self.value += rate
        self.scanned += PUSH_COST * len(path)
        for tail, head in path:
            self._send(tail, head, rate)

    def _send(self, tail: int, head: int, rate: int) -> None:
        self._row(head)[tail] -= rate
        back = self._row(tail)
        back[head] = back.get(head, 0) + rate

    def _row(self, head: int) -> dict[int, int]:
        if head not in self.used:
            row = self.residual[head] if head in self.residual else self.rows[head]
            self.residual[head] = self.used[head] = dict(row)
        return self.used[head]
