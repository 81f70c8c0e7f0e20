"""The best placement and bound so far, so that a search can stop at any moment."""

from collections.abc import Callable
from typing import NamedTuple

from netsensor.solver.judge import Judge
from netsensor.solver.problem import Progress, Status
from netsensor.solver.question import Sensors, weigh
from netsensor.solver.task import Task


class Rank(NamedTuple):
    """Lower is better."""

    breaks_caps: bool
    breaks_limits: bool = True
    measure: int = 0  # the goal's, or the worst flow if a limit is broken
    weight: int = 0
    changes: int = 0
    sensors: int = 0
    worst: int = 0


class Record:
    """Trusts nobody: whatever is offered is checked by exact flows."""

    def __init__(self, task: Task, judge: Judge, on_progress: Callable[[Progress], None] | None) -> None:
        self.task, self.judge, self.on_progress = task, judge, on_progress
        self.sensors = task.problem.required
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
            self.seconds_to_proof = self.judge.watch.seconds
        if self.on_progress:
            best = self.rank.measure * self.task.unit if self.valid else None
            self.on_progress(Progress(self._stage, best, self.bound * self.task.unit))

    def _rank(self, sensors: Sensors) -> Rank:
        task, question = self.task, self.task.question
        weight = weigh(question.weights, sensors)
        if weight > task.most or not question.within_caps(sensors):
            return Rank(breaks_caps=True)
        values = [self.judge.value(target, sensors) for target in range(len(question.limits))]
        breaks_limits = any(value > limit for value, limit in zip(values, question.limits, strict=True))
        worst = max(values, default=0)
        measure = worst if breaks_limits or task.goal.minimises_flow else weight
        return Rank(False, breaks_limits, measure, weight, task.problem.changes(sensors), len(sensors), worst)
