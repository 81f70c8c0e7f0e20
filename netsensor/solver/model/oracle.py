"""The separation oracle: the flows that a placement lets past its limits, found by exact maximum flow."""

import math
from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from netsensor.solver.deadline import Deadline
from netsensor.solver.flow.closure import Closure
from netsensor.solver.flow.flows import Flows, State
from netsensor.solver.flow.network import Flow
from netsensor.solver.problem import Sensors, Site
from netsensor.solver.sites import sites_of
from netsensor.solver.subproblem import Subproblem

LONG_ATTACK = 12  # arcs
WORK_PER_ARC = 2e-7
WORK_PER_FLOW = 5e-6


class Violation(NamedTuple):
    state: State
    flow: Flow


class Oracle:
    def __init__(self, flows: Flows, survive: bool, deadline: Deadline) -> None:
        self.problem, self.graph, self.baseline = flows.problem, flows.graph, flows.baseline
        self.flows, self.survive, self.deadline = flows.fork(), survive, deadline
        self.counts_work = True
        self.sites = sites_of(self.graph, survive)

    def fork(self) -> "Oracle":
        """A copy with flows and a count of work of its own."""
        fork = copy(self)
        fork.flows, fork.counts_work = self.flows.fork(), False
        return fork

    def closure(self, sensors: Iterable[Site]) -> Closure:
        return Closure(self.graph, sensors)

    @cached_property
    def floors(self) -> tuple[int, ...]:
        """No placement brings a target's flow below its floor."""
        return tuple(self.value(target, self._everything) for target in self.flows.targets)

    def is_reachable(self, subproblem: Subproblem) -> bool:
        """If not, no placement meets the limits."""
        return self.meets(subproblem, self._everything)

    @cached_property
    def attacks_are_long(self) -> bool:
        flows = [next(self.states(target, self.closure(()), 0))[1] for target in self.flows.targets]
        return sum(len(flow.arcs) for flow in flows) > LONG_ATTACK * len(flows)

    def exposed(self, subproblem: Subproblem) -> list[int]:
        """The targets that may need any sensor at all."""
        return [target for target in self.flows.targets if self.baseline[target] > subproblem.lowest(target)]

    def states(
        self, target: int, closure: Closure, limit: int, enough: float = math.inf
    ) -> Iterator[tuple[State, Flow]]:
        before = self.flows.scanned
        for found in self.flows.states(target, closure, self.survive, limit, enough):
            if self.counts_work:
                self.deadline.work += WORK_PER_FLOW + WORK_PER_ARC * (self.flows.scanned - before)
            yield found
            before = self.flows.scanned

    def violations(
        self, subproblem: Subproblem, target: int, closure: Closure, enough: float = math.inf
    ) -> Iterator[Violation]:
        """The ladder plays no part: see `assigned`."""
        if self.baseline[target] > (limit := subproblem.limit(target, None)):
            self.deadline.check()
            for state, flow in self.states(target, closure, limit, enough):
                if flow.value > subproblem.limit(target, state.failed):
                    yield Violation(state, flow)

    def is_violated(self, subproblem: Subproblem, target: int, closure: Closure) -> bool:
        return any(self.violations(subproblem, target, closure, subproblem.limits[target]))

    def meets(self, subproblem: Subproblem, closure: Closure) -> bool:
        subproblem = self.assigned(subproblem, closure)
        return not any(self.is_violated(subproblem, target, closure) for target in self.flows.targets)

    def assigned(self, subproblem: Subproblem, closure: Closure) -> Subproblem:
        """The ladder as plain limits: its rungs go to the targets in the order of their present flows."""
        if not subproblem.ladder:
            return subproblem
        flows = [(self.value(target, closure), self.floors[target], target) for target in self.flows.targets]
        limits = list(subproblem.limits)
        for (_, _, target), rung in zip(sorted(flows, reverse=True), subproblem.ladder, strict=True):
            limits[target] = min(limits[target], rung)
        return replace(subproblem, limits=tuple(limits), ladder=())

    def value(self, target: int, closure: Closure) -> int:
        return max(flow.value for _, flow in self.states(target, closure, 0))

    def ladder(self, sensors: Sensors) -> tuple[int, ...]:
        """The targets' flows, the worst first."""
        closure = self.closure(sensors)
        return tuple(sorted((self.value(target, closure) for target in self.flows.targets), reverse=True))

    def worst(self, sensors: Sensors) -> int:
        worst, closure = 0, self.closure(sensors)
        for target in sorted(self.flows.targets, key=lambda target: -self.baseline[target]):
            if self.baseline[target] > worst:
                worst = max(worst, *(flow.value for _, flow in self.states(target, closure, worst)))
        return worst

    def blockers(self, target: int, closure: Closure, limit: int) -> set[int]:
        """The closed vertices that alone hold a target's flows where they are, or below `limit`."""
        return set[int]().union(*(flow.blockers for _, flow in self.states(target, closure, limit)))

    def strongest(self, subproblem: Subproblem) -> Sensors:
        """Closes all that attacks could reach, as far as one placement can."""
        closure, everything = self.closure(self.sites.least), self._everything
        needed = set[int]().union(*(self.blockers(target, everything, 0) for target in self.flows.targets))
        for site in sorted(everything.closers(needed)):
            for vertex in self.graph.closed_by(site):
                ways = self.sites.additions(subproblem, closure, vertex)
                own = [(old, new) for old, new in ways if new.node == site.node]
                if own:
                    closure.swap(*min(own, key=lambda swap: swap[0] is not None))
        return frozenset(closure.sensors)

    @cached_property
    def _everything(self) -> Closure:
        return self.closure(self.sites.everything())
