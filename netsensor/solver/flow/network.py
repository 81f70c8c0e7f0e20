"""Exact maximum flow to one node, with the nodes that prove it.

The search starts at the sink and runs against the arcs, so it costs only as much as the attack is
long. Where attackers are far away, it hands over to the push-relabel code of OR-Tools.
"""

from collections.abc import Mapping, Set
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from netsensor.solver.problem import Arc, Problem

if TYPE_CHECKING:
    from netsensor.solver.flow.push_relabel import NativeFlow

NATIVE_RANGE = 2**62
PUSH_COST = 8  # pushing along an arc takes as long as scanning this many
PATIENCE = 20_000  # arcs scanned; push-relabel is faster, but its flows sprawl and make for worse models


@dataclass(frozen=True)
class Flow:
    """A maximum flow. It stays one for any placement that has all its `blockers` and none of its `nodes`."""

    value: int
    arcs: Mapping[Arc, int]
    entering: Mapping[int, int]
    blockers: frozenset[int]  # the sensors on the minimum cut
    near_sink: frozenset[int] = frozenset()  # the flow's nodes on the sink's side of that cut

    @cached_property
    def through(self) -> dict[int, int]:
        """What passes each node, which is the most that a sensor there can take away."""
        through = dict(self.entering)
        for (_, head), rate in self.arcs.items():
            through[head] = through.get(head, 0) + rate
        return through

    @cached_property
    def relief(self) -> dict[int, int]:
        """What crosses the minimum cut at each node, which is the least that a sensor there takes away."""
        relief = {node: rate for node, rate in self.entering.items() if node in self.near_sink}
        for (tail, head), rate in self.arcs.items():
            if head in self.near_sink and tail not in self.near_sink:
                relief[tail] = relief.get(tail, 0) + rate
                relief[head] = relief.get(head, 0) + rate
        return relief

    def holds_for(self, sensors: Set[int]) -> bool:
        return self.blockers <= sensors and self.through.keys().isdisjoint(sensors)


class Network:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.tails: list[dict[int, int]] = [{} for _ in range(problem.size)]  # capacity, by head then tail
        for (tail, head), capacity in problem.capacity.items():
            self.tails[head][tail] = capacity
        self.scanned = 0  # arcs looked at so far: a measure of work that is the same on every run

    def max_flow(self, sink: int, supply: Mapping[int, int], sensors: Set[int]) -> Flow:
        if sink in sensors:
            return Flow(0, {}, {}, frozenset({sink}))
        search = _Search(self.tails, sink, supply, sensors)
        arcs = len(self.problem.capacity)
        while search.augment():
            if search.scanned > PATIENCE + arcs and sum(self.tails[sink].values()) < NATIVE_RANGE:
                self.scanned += search.scanned + arcs
                return self._native.max_flow(sink, supply, sensors)
        self.scanned += search.scanned
        return search.flow()

    @cached_property
    def _native(self) -> "NativeFlow":
        from netsensor.solver.flow.push_relabel import NativeFlow

        return NativeFlow(self.problem)


class _Search:
    """Shortest augmenting paths, all those of one breadth-first tree at a time."""

    def __init__(
        self, tails: list[dict[int, int]], sink: int, supply: Mapping[int, int], sensors: Set[int]
    ) -> None:
        self.tails, self.sink, self.supply, self.sensors = tails, sink, supply, sensors
        self.residual: dict[int, dict[int, int]] = {}  # copies of the rows of `tails` that have changed
        self.entering: dict[int, int] = {}
        self.towards_sink: dict[int, int] = {}  # the last tree
        self.blockers: set[int] = set()  # the sensors that it met
        self.scanned = 0

    def augment(self) -> bool:
        attackers = self._nearest_attackers()
        for attacker in attackers:
            self._push(attacker)
        return bool(attackers)

    def flow(self) -> Flow:
        arcs = {
            (tail, head): capacity - row[tail]
            for head, row in self.residual.items()
            for tail, capacity in self.tails[head].items()
            if capacity > row[tail]
        }
        near_sink = frozenset(node for node in self.residual if node in self.towards_sink)
        return Flow(sum(self.entering.values()), arcs, self.entering, frozenset(self.blockers), near_sink)

    def _nearest_attackers(self) -> list[int]:
        residual, tails, supply, sensors = self.residual, self.tails, self.supply, self.sensors
        towards_sink, level = {self.sink: self.sink}, [self.sink]
        self.towards_sink, self.blockers = towards_sink, set()
        while level:
            further = []
            for head in level:
                row = residual.get(head) or tails[head]
                self.scanned += len(row)
                for tail, room in row.items():
                    if room and tail not in towards_sink:
                        if tail in sensors:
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
            rate = min(rate, (self.residual.get(head) or self.tails[head])[tail])
            if not rate:
                return
            path.append((tail, head))
            tail = head
        self.entering[attacker] = self.entering.get(attacker, 0) + rate
        self.scanned += PUSH_COST * len(path)
        for tail, head in path:
            self._row(head)[tail] -= rate
            back = self._row(tail)
            back[head] = back.get(head, 0) + rate

    def _row(self, head: int) -> dict[int, int]:
        if head not in self.residual:
            self.residual[head] = dict(self.tails[head])
        return self.residual[head]
