"""The exact search for the lightest placement: bounds from relaxations, placements from repairs.

It has two ways to tighten the bounds. Covering rows win where links are wide against the limit, as on a
carrier's network; cut models win where many small flows add up, as on a grid. Whichever has proven more
gets most of the work.
"""

import math
from collections.abc import Callable

from netsensor.solver.backends.linear import Backend
from netsensor.solver.model.oracle import Oracle
from netsensor.solver.problem import Sensors
from netsensor.solver.search.bounds import Bounds
from netsensor.solver.search.row_generation import ByCovers, ByCuts, RowGeneration
from netsensor.solver.subproblem import Subproblem

FIRST_WORK = 0.2
GROWTH = 6
RUNNER_UP = 0.1  # its share of the leader's work while their bounds are level
HOPELESS = 0.3  # below this ratio of their bounds, its share falls no further


class Engine:
    """What it learns about attacks serves every later subproblem."""

    def __init__(self, oracle: Oracle, backend: Backend) -> None:
        self.oracle, self.backend, self.deadline = oracle, backend, oracle.deadline
        self.leader: RowGeneration = ByCuts(oracle, backend)
        self.runner_up: RowGeneration = ByCovers(oracle, backend)
        self._share = RUNNER_UP

    def repair(self, bounds: Bounds, start: Sensors) -> None:
        self.leader.repair(bounds, start)

    def close(
        self, bounds: Bounds, most_work: float = math.inf, stalled: Callable[[float], None] = lambda _: None
    ) -> None:
        """Go on until the bounds meet. `stalled` is told the work of each turn that needed more."""
        work, until = FIRST_WORK, self.deadline.work + most_work
        while not bounds.closed and self.deadline.work < until:
            self._turn(bounds, min(work, until - self.deadline.work))
            if not bounds.closed and self.deadline.work < until:
                stalled(work)
            work *= GROWTH

    def decide(self, subproblem: Subproblem, most: int, start: Sensors, work: float = math.inf) -> Bounds:
        """Look for any placement that weighs at most `most`, or for the proof that there is none."""
        bounds = Bounds(subproblem, most, any_will_do=True)
        self.repair(bounds, start)
        if work == math.inf:
            self.close(bounds)
        else:
            self._turn(bounds, work)
        return bounds

    def _turn(self, bounds: Bounds, work: float) -> None:
        proven = self.leader.tighten(bounds, work)
        if bounds.closed or work < FIRST_WORK or self.runner_up.spent > self._share * self.leader.spent:
            return
        rival = self.runner_up.tighten(bounds, max(FIRST_WORK, self._share * work))
        if rival > proven or bounds.closed:
            self.leader, self.runner_up = self.runner_up, self.leader
        self._share = RUNNER_UP * max(min(rival, proven) / max(rival, proven, 1), HOPELESS) ** 2
