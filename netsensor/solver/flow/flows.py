"""The exact flows of one problem, in every state that can be the worst."""

import math
from collections import deque
from collections.abc import Collection, Iterable, Iterator, Mapping, Set
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from netsensor.solver.flow.closure import Closure
from netsensor.solver.flow.graph import Graph
from netsensor.solver.flow.network import Arc, Flow
from netsensor.solver.flow.routes import Failure
from netsensor.solver.goal import Goal, Limits, lowest
from netsensor.solver.problem import Problem, Site

REMEMBERED = 24  # flows for each target and detour


class State(NamedTuple):
    """A target under attack, the arcs usable towards it, and a failed sensor."""

    target: int  # its index
    detour: int | None = None
    failed: Site | None = None


@dataclass(frozen=True)
class Attack:
    """One maximum flow to one target, between nodes."""

    value: int
    flow: Mapping[Arc, int]  # the arcs that carry it, with no cycles
    entering: Mapping[int, int]  # how much each attacker sends
    failure: Failure  # the edges that are down, if that lets more through than the intact network does


class Flows:
    """Remembers recent flows, so that a change of sensors costs only the targets that it touches."""

    def __init__(self, problem: Problem, sites: Iterable[Site] = (), resumes: bool = False) -> None:
        """`sites` are needed only if they close edges that no site of the problem does.

        `resumes` grows each flow from the last one where it can. That is quick while vertices only open,
        but such flows sprawl.
        """
        self.problem, self.graph, self.resumes = problem, Graph(problem, sites), resumes
        self.paths = [self.graph.paths(target.node) for target in problem.targets]
        self.targets = range(len(problem.targets))
        self.scanned = 0  # arcs, by this object alone
        self._unguarded: dict[tuple[int, int | None], Flow] = {}
        self._recent: dict[tuple[int, int | None], deque[Flow]] = {}

    @cached_property
    def baseline(self) -> tuple[int, ...]:
        """Its flows are never forgotten, since most placements leave most targets alone."""
        fork = self.fork()
        values = fork.values(())
        self._unguarded.update((key, flows[0]) for key, flows in fork._recent.items())
        return values

    def fork(self) -> "Flows":
        """A copy that remembers nothing, so that its flows do not depend on what was asked of this one."""
        fork = copy(self)
        fork._recent = {}
        return fork

    def knowing(self, sensors: Collection[Site]) -> "Flows":
        """These flows, or new ones if the graph cannot tell the sensors' edges from their parallels."""
        known = all(self.graph.split.issuperset(site.edges) for site in sensors)
        return self if known else Flows(self.problem, sensors)

    def values(self, sensors: Iterable[Site], survive: int = 0) -> tuple[int, ...]:
        """The worst attack on each target, in bit/s; with `survive`, under its worst failure of a sensor."""
        closure = Closure(self.graph, sensors)
        return tuple(self.worst(target, closure, survive)[1].value for target in self.targets)

    def limits(self, goal: Goal, today: "Flows | None" = None) -> Limits:
        """The goal's limits and the targets' own.

        `today` are the flows that may not get worse, if not these.
        """
        now: list[tuple[int | None, ...]] = [(None,) * len(self.targets)] * 2
        if goal.no_worse:
            now = [(today or self).values(self.problem.deployed, survive) for survive in (goal.survive, 0)]
        own = (target.limit for target in self.problem.targets)
        return Limits(tuple(map(lowest, goal.limits(self.baseline), own, now[0])), now[1])

    def worst(self, target: int, closure: Closure, survive: int) -> tuple[State, Flow]:
        return max(self.states(target, closure, survive), key=lambda found: found[1].value)

    def states(
        self, target: int, closure: Closure, survive: int, limit: int = 0, enough: float = math.inf
    ) -> Iterator[tuple[State, Flow]]:
        """Flows that include the worst, if it is above `limit`. Only their blockers hold the others down.

        So only a sensor on one of their minimum cuts can be missed, and the others need not fail in turn.
        The first flow above `enough` is the last that means anything, and may not be a maximum.
        """
        blockers, intact = set[int](), None
        for detour, flow in self._routed(target, closure.closed, limit, enough):
            blockers |= flow.blockers
            intact = flow if detour is None else intact
            yield State(target, detour), flow
        for failed in sorted(closure.closers(blockers)) if survive else ():
            for detour, flow in self._routed(target, closure.without(failed), limit, enough, intact):
                yield State(target, detour, failed), flow

    def attack(self, target: int, sensors: Iterable[Site]) -> Attack:
        """The same maximum flow on every run."""
        fork, closure = self.fork(), Closure(self.graph, sensors)
        state, flow = fork.worst(target, closure, 0)
        arcs = _without_cycles(self.graph.between_nodes(_without_cycles(flow.arcs)))
        return Attack(flow.value, arcs, flow.entering, self.paths[target].failure(state.detour))

    def within_reach(self, state: State, sensors: Iterable[Site]) -> set[int]:
        """The vertices from which more traffic would raise this state's flow: the sink's side of its cut."""
        closure = Closure(self.graph, sensors)
        sink, paths = self.problem.targets[state.target], self.paths[state.target]
        closed = closure.without(state.failed) if state.failed else closure.closed
        return set(paths.network.max_flow(sink.node, sink.supply, closed, paths.changed(state.detour))[1])

    def load(self, site: Site, sensors: Set[Site]) -> int:
        """The most that all attackers together can bring to a site by any path, past the other sensors."""
        supply, network = self._all_attackers, self.graph.any_path.network
        closed = Closure(self.graph, sensors - {site}).closed
        if site.whole:
            return supply.get(site.node, 0) + network.max_flow(site.node, supply, closed)[0].value
        # Each of its links drains into one more vertex. The flow ends there, so a link counts once.
        sink, edges = len(network.rows), self.problem.edges
        drains = {self.graph.middle(edge): edges[edge].speed for edge in site.edges}
        beyond = {
            end: {tail: rate for tail, rate in network.rows[end].items() if tail not in drains}
            for edge in site.edges
            for end in edges[edge][:2]
        }
        return network.max_flow(sink, supply, closed, {sink: drains, **beyond})[0].value

    def _routed(
        self, target: int, closed: Set[int], limit: int, enough: float, start: Flow | None = None
    ) -> Iterator[tuple[int | None, Flow]]:
        """A detour lets more through only by the arcs that it adds to the intact network's minimum cut."""
        intact = self._flow(target, None, closed, enough, start)
        yield None, intact
        limit = max(limit, intact.value)
        for gain, detour in intact.gains:
            if intact.value + gain <= limit:
                return
            flow = self._flow(target, detour, closed, enough)
            limit = max(limit, flow.value)
            yield detour, flow

    def _flow(
        self, index: int, detour: int | None, closed: Set[int], enough: float, start: Flow | None = None
    ) -> Flow:
        """Some maximum flow; which one depends on earlier calls."""
        if (unguarded := self._unguarded.get((index, detour))) and unguarded.holds_for(closed):
            return unguarded
        recent = self._recent.setdefault((index, detour), deque(maxlen=REMEMBERED))
        for flow in recent:
            if flow.holds_for(closed) or (flow.value > enough and flow.avoids(closed)):
                return flow
        if self.resumes and start is None:
            start = next((flow for flow in recent if flow.avoids(closed)), None)
        target, paths = self.problem.targets[index], self.paths[index]
        before, changed = paths.network.scanned, paths.changed(detour)
        flow, side = paths.network.max_flow(target.node, target.supply, closed, changed, start, enough)
        self.scanned += paths.network.scanned - before
        if flow.value <= enough:
            if detour is None and paths.opened:
                gains, blockers = paths.crossing(side, closed)
                highest_first = sorted(((gain, each) for each, gain in gains.items()), reverse=True)
                flow = replace(flow, blockers=flow.blockers | blockers, gains=tuple(highest_first))
            recent.appendleft(flow)
        return flow

    @cached_property
    def _all_attackers(self) -> dict[int, int]:
        most: dict[int, int] = {}
        for supply in self.problem.supplies:
            for node, rate in supply.items():
                most[node] = max(rate, most.get(node, 0))
        return most


def _without_cycles(flow: Mapping[Arc, int]) -> dict[Arc, int]:
    arcs = dict(flow)
    while cycle := _cycle(arcs):
        rate = min(arcs[arc] for arc in cycle)
        for arc in cycle:
            arcs[arc] -= rate
            if not arcs[arc]:
                del arcs[arc]
    return arcs


def _cycle(arcs: Mapping[Arc, int]) -> list[Arc]:
    sorter = TopologicalSorter[int]()
    for tail, head in arcs:
        sorter.add(head, tail)
    try:
        sorter.prepare()
    except CycleError as error:
        return list(pairwise(error.args[1]))
    return []
