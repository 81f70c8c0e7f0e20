"""The lowest worst flow, as a search over limits: is there a placement light enough for this one?

Under a fixed limit the model is far tighter than with the limit as a variable: targets below it
drop out, and arcs above it must be blocked.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

from netsensor.solver.problem import Sensors
from netsensor.solver.search.engine import FIRST_WORK, GROWTH, Engine
from netsensor.solver.subproblem import Subproblem

CLOSE_ENOUGH = 15  # a bound within one part in this many is not worth the work that a proof could use
STRIDE_GROWTH = 2
LOOSE = 0.05


@dataclass
class Bisection:
    engine: Engine
    subproblem: Subproblem  # its limits hold throughout
    most: int  # the weight allowed
    sensors: Sensors
    worst: int
    bound: int  # no lower than the flow with every site taken
    on_change: Callable[["Bisection"], None] = lambda _: None
    _undecided: dict[int, int] = field(default_factory=dict)  # the bound on the weight, by limit

    @property
    def closed(self) -> bool:
        return self.bound >= self.worst

    def close(self) -> None:
        work = FIRST_WORK
        while not self.closed:
            self.advance(work)
            work *= GROWTH

    def advance(self, work: float, total: float = math.inf) -> None:
        """Probe limits until those that are left need more than `work` each, or `total` is used up."""
        until = self.engine.deadline.work + total
        # A limit that leaves much weight over is surely not the lowest, and is slow to meet all the same.
        spare = self.most - self._undecided.get(self.worst - 1, self.most)
        lowest = min((limit for limit in self._undecided if limit >= self.bound), default=self.worst)
        if spare > max(2, LOOSE * self.most) and lowest < self.worst - 1 and not self._probe(lowest, work):
            self.improve(work / GROWTH, until)
            self._raise_bound(work, until, lowest)
        else:
            self.improve(work, until)
            self._raise_bound(work, until, self.worst)

    def improve(self, work: float, until: float) -> None:
        """Only a probe just below the best flow can end the search. Strides double while probes succeed."""
        stride = 0
        while not self.closed and self.engine.deadline.work < until:
            before = self.worst
            limit = before - 1 - min(stride, (before - self.bound) // 2)
            decided = self._probe(self._rounded(limit, before) if stride else limit, work)
            if not decided and not stride:
                return
            stride = STRIDE_GROWTH * (before - self.worst)

    def _raise_bound(self, work: float, until: float, too_hard: int) -> None:
        """Bisect below the limits that are too hard, for a bound to show if the time runs out."""
        too_hard = min(too_hard, self.worst)
        while too_hard - self.bound > self.worst // CLOSE_ENOUGH and self.engine.deadline.work < until:
            limit = self._rounded((self.bound + too_hard) // 2, too_hard)
            if not self._probe(limit, work):
                too_hard = limit
            too_hard = min(too_hard, self.worst)

    def _rounded(self, limit: int, above: int) -> int:
        """Where link speeds are few, the best flow is often a multiple of their unit."""
        unit = self.engine.oracle.problem.speed_unit
        return nearest if self.bound <= (nearest := (limit + unit // 2) // unit * unit) < above else limit

    def _probe(self, limit: int, work: float) -> bool:
        bounds = self.engine.decide(self.subproblem.under(limit), self.most, self.sensors, work)
        if bounds.sensors is not None:
            self.sensors, self.worst = bounds.sensors, self.engine.oracle.worst(bounds.sensors)
        elif bounds.closed:
            self.bound = limit + 1
        else:
            self._undecided[limit] = bounds.bound
            return False
        self.on_change(self)
        return True
