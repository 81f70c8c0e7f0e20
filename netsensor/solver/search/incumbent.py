"""The best placement and bound so far, so that a search can stop at any moment."""

from collections.abc import Callable
from typing import NamedTuple

from netsensor.solver.flow.oracle import Oracle
from netsensor.solver.model.instance import Instance
from netsensor.solver.model.subproblem import Sensors, weigh
from netsensor.solver.problem import Progress, Status


class Rank(NamedTuple):
    """Lower is better."""

    breaks_caps: bool
    breaks_limits: bool = True
    measure: int = 0  # the goal's, or the worst flow if a limit is broken
    weight: int = 0
    changes: int = 0
    sensors: int = 0
    worst: int = 0


class Incumbent:
    """Trusts nobody: whatever is offered is checked by exact flows."""

    def __init__(
        self, instance: Instance, oracle: Oracle, on_progress: Callable[[Progress], None] | None
    ) -> None:
        self.instance, self.oracle, self.on_progress = instance, oracle, on_progress
        self.sensors = instance.problem.required
        self.rank = self._rank(self.sensors)
        self.bound = 0
        self.impossible = False
        self.fewest_changes = False
        self.repeatable = False
        self.seconds_to_proof: float | None = None
        self._stage = "searching"

    @property
    def valid(self) -> bool:
        return not (self.rank.breaks_caps or self.rank.breaks_limits)

    @property
    def status(self) -> Status:
        if self.valid:
            return "optimal" if self.bound >= self.rank.measure else "feasible"
        return "infeasible" if self.impossible else "unknown"

    def offer(self, sensors: Sensors) -> None:
        if sensors != self.sensors and (rank := self._rank(sensors)) < self.rank:
            self.sensors, self.rank = sensors, rank
            self._changed()

    def settle(self, sensors: Sensors) -> None:
        """The end of a search that takes the same course on every run: it wins over any tie met by luck."""
        self.sensors, self.rank, self.repeatable = sensors, self._rank(sensors), True
        self._changed()

    def raise_bound(self, bound: int) -> None:
        if bound > self.bound:
            self.bound = bound
            self._changed()

    def prove_impossible(self) -> None:
        self.impossible = True
        self.begin("finding the best reachable")

    def begin(self, stage: str) -> None:
        self._stage = stage
        self._changed()

    def _changed(self) -> None:
        if self.seconds_to_proof is None and self.status in ("optimal", "infeasible"):
            self.seconds_to_proof = self.oracle.deadline.seconds
        if self.on_progress:
            best = self.rank.measure * self.instance.unit if self.valid else None
            self.on_progress(Progress(self._stage, best, self.bound * self.instance.unit))

    def _rank(self, sensors: Sensors) -> Rank:
        instance, subproblem = self.instance, self.instance.subproblem
        weight = weigh(subproblem.weights, sensors)
        if weight > instance.most or not subproblem.within_caps(sensors):
            return Rank(breaks_caps=True)
        values = [self.oracle.value(target, sensors) for target in range(len(subproblem.limits))]
        breaks_limits = any(value > limit for value, limit in zip(values, subproblem.limits, strict=True))
        worst = max(values, default=0)
        measure = worst if breaks_limits or instance.goal.minimises_flow else weight
        return Rank(
            False, breaks_limits, measure, weight, instance.problem.changes(sensors), len(sensors), worst
        )
