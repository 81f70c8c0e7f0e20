"""Exact checks of placements, with the worst single sensor failed open where the goal asks for that."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from functools import cached_property

from netsensor.solver.deadline import Deadline
from netsensor.solver.flow.flows import Flows
from netsensor.solver.flow.network import Flow
from netsensor.solver.model.subproblem import Sensors

LONG_ATTACK = 12  # arcs
WORK_PER_ARC = 2e-7
WORK_PER_FLOW = 5e-6


@dataclass(frozen=True)
class Violation:
    target: int  # its index
    flow: Flow
    failed: int | None = None


class Oracle:
    def __init__(self, flows: Flows, survive: bool, deadline: Deadline) -> None:
        self.flows = flows.fork()
        self.problem, self.survive, self.deadline = flows.problem, survive, deadline
        self.baseline = self.flows.values(frozenset())

    @cached_property
    def floors(self) -> tuple[int, ...]:
        """Each target's flow with a sensor at every allowed site."""
        return tuple(self.value(target, self.problem.allowed) for target in range(len(self.baseline)))

    @property
    def attacks_are_long(self) -> bool:
        flows = [self._flow(target, frozenset()) for target in range(len(self.baseline))]
        return sum(len(flow.arcs) for flow in flows) > LONG_ATTACK * len(flows)

    def exposed(self, limits: Sequence[int]) -> list[int]:
        """The targets that need any sensor at all."""
        return [target for target, limit in enumerate(limits) if self.baseline[target] > limit]

    def violations(self, target: int, sensors: Set[int]) -> Iterator[Violation]:
        """Only a sensor on the minimum cut can be missed, so the others need not fail in turn."""
        flow = self._flow(target, sensors)
        yield Violation(target, flow)
        for failed in sorted(flow.blockers) if self.survive else ():
            yield Violation(target, self._flow(target, sensors - {failed}), failed)

    def breach(self, target: int, sensors: Set[int], limit: int) -> Violation | None:
        if self.baseline[target] <= limit:
            return None
        self.deadline.check()
        return next(
            (violation for violation in self.violations(target, sensors) if violation.flow.value > limit),
            None,
        )

    def breaches(self, sensors: Set[int], limits: Sequence[int]) -> list[Violation]:
        return [
            violation
            for target, limit in enumerate(limits)
            if (violation := self.breach(target, sensors, limit))
        ]

    def value(self, target: int, sensors: Set[int]) -> int:
        return max(violation.flow.value for violation in self.violations(target, sensors))

    def worst(self, sensors: Set[int]) -> int:
        worst = 0
        for target in sorted(range(len(self.baseline)), key=lambda target: -self.baseline[target]):
            if self.baseline[target] > worst:
                worst = max(worst, self.value(target, sensors))
        return worst

    def relied_on(self, target: int, sensors: Set[int]) -> Sensors:
        """The sensors that alone hold this target's flows where they are."""
        return frozenset().union(*(violation.flow.blockers for violation in self.violations(target, sensors)))

    def strongest(self) -> Sensors:
        """As good as a sensor at every allowed site, with only those that attacks could reach."""
        needed = (self.relied_on(target, self.problem.allowed) for target in range(len(self.baseline)))
        return self.problem.required.union(*needed)

    def _flow(self, target: int, sensors: Set[int]) -> Flow:
        before = self.flows.network.scanned
        flow = self.flows.flow(target, sensors)
        self.deadline.work += WORK_PER_FLOW + WORK_PER_ARC * (self.flows.network.scanned - before)
        return flow
