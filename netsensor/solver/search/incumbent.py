"""The best placement and bound so far, so that a search can stop at any moment."""

from collections.abc import Callable
from typing import NamedTuple

from netsensor.solver.model.oracle import Oracle
from netsensor.solver.problem import Sensors
from netsensor.solver.results import Progress, Status
from netsensor.solver.search.instance import Instance
from netsensor.solver.subproblem import weigh


class Rank(NamedTuple):
    """Lower is better."""

    breaks_caps: bool
    breaks_limits: bool = True
    measure: int = 0  # the goal's, or the worst flow if a limit is broken
    ladder: tuple[int, ...] = ()  # for PC: the flows, the worst first
    spent: int = 0
    changes: int = 0
    sensors: int = 0
    worst: int = 0


class Incumbent:
    """Trusts nobody: whatever is offered is checked by exact flows."""

    def __init__(
        self, instance: Instance, oracle: Oracle, on_progress: Callable[[Progress], None] | None
    ) -> None:
        # Its own flows, so that what it is offered does not steer the search.
        self.oracle = oracle.fork()
        self.instance, self.on_progress = instance, on_progress
        self.sensors = oracle.sites.least
        self.rank = self.rank_of(self.sensors)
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

    def offer(self, sensors: Sensors | None) -> None:
        if sensors is not None and sensors != self.sensors and (rank := self.rank_of(sensors)) < self.rank:
            self.sensors, self.rank = sensors, rank
            self._changed()

    def settle(self, sensors: Sensors) -> None:
        """The end of a search that takes the same course on every run: it wins over any tie met by luck."""
        if sensors != self.sensors:
            self.sensors, self.rank = sensors, self.rank_of(sensors)
        self.repeatable = True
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

    def rank_of(self, sensors: Sensors) -> Rank:
        instance, subproblem, oracle = self.instance, self.instance.subproblem, self.oracle
        weight = weigh(subproblem.weight, sensors)
        if weight > instance.most or not (subproblem.within_caps(sensors) and oracle.problem.admits(sensors)):
            return Rank(breaks_caps=True)
        closure, is_pc = oracle.closure(sensors), instance.goal.minimises_flow
        flows = [oracle.value(target, closure) for target in oracle.flows.targets]
        intact = oracle.flows.values(sensors) if subproblem.intact else ()
        breaks_limits = any(flow > limit for flow, limit in zip(flows, subproblem.limits, strict=True))
        breaks_limits |= any(intact[target] > limit for target, limit in subproblem.intact.items())
        worst = max(flows, default=0)
        return Rank(
            False,
            breaks_limits,
            worst if breaks_limits or is_pc else weight,
            tuple(sorted(flows, reverse=True)) if is_pc else (),
            weigh(instance.spending, sensors),
            oracle.problem.changes(sensors),
            len(sensors),
            worst,
        )

    def _changed(self) -> None:
        if self.seconds_to_proof is None and self.status in ("optimal", "infeasible"):
            self.seconds_to_proof = self.oracle.deadline.seconds
        if self.on_progress:
            best = self.rank.measure * self.instance.unit if self.valid else None
            self.on_progress(Progress(self._stage, best, self.bound * self.instance.unit))
