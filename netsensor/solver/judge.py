"""Exact checks of placements, with the worst single sensor failed open where the goal asks for that."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from functools import cached_property

from netsensor.solver.flow import Flows
from netsensor.solver.network import Flow
from netsensor.solver.question import Sensors
from netsensor.solver.watch import Watch

LONG_ATTACK = 12  # arcs
WORK_PER_ARC = 2e-7
WORK_PER_FLOW = 5e-6


@dataclass(frozen=True)
class Threat:
    target: int  # its index
    flow: Flow
    failed: int | None = None


class Judge:
    def __init__(self, flows: Flows, survive: bool, watch: Watch) -> None:
        self.flows = flows.fork()
        self.problem, self.survive, self.watch = flows.problem, survive, watch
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

    def threats(self, target: int, sensors: Set[int]) -> Iterator[Threat]:
        """Only a sensor on the minimum cut can be missed, so the others need not fail in turn."""
        flow = self._flow(target, sensors)
        yield Threat(target, flow)
        for failed in sorted(flow.blockers) if self.survive else ():
            yield Threat(target, self._flow(target, sensors - {failed}), failed)

    def breach(self, target: int, sensors: Set[int], limit: int) -> Threat | None:
        if self.baseline[target] <= limit:
            return None
        self.watch.check()
        return next((threat for threat in self.threats(target, sensors) if threat.flow.value > limit), None)

    def breaches(self, sensors: Set[int], limits: Sequence[int]) -> list[Threat]:
        return [
            threat for target, limit in enumerate(limits) if (threat := self.breach(target, sensors, limit))
        ]

    def value(self, target: int, sensors: Set[int]) -> int:
        return max(threat.flow.value for threat in self.threats(target, sensors))

    def worst(self, sensors: Set[int]) -> int:
        worst = 0
        for target in sorted(range(len(self.baseline)), key=lambda target: -self.baseline[target]):
            if self.baseline[target] > worst:
                worst = max(worst, self.value(target, sensors))
        return worst

    def relied_on(self, target: int, sensors: Set[int]) -> Sensors:
        """The sensors that alone hold this target's flows where they are."""
        return frozenset().union(*(threat.flow.blockers for threat in self.threats(target, sensors)))

    def strongest(self) -> Sensors:
        """As good as a sensor at every allowed site, with only those that attacks could reach."""
        needed = (self.relied_on(target, self.problem.allowed) for target in range(len(self.baseline)))
        return self.problem.required.union(*needed)

    def _flow(self, target: int, sensors: Set[int]) -> Flow:
        before = self.flows.network.scanned
        flow = self.flows.flow(target, sensors)
        self.watch.work += WORK_PER_FLOW + WORK_PER_ARC * (self.flows.network.scanned - before)
        return flow
