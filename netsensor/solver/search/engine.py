"""The exact search for the lightest placement: bounds from relaxations, placements from repairs.

It has two ways to tighten the bounds. Covering rows win where links are wide against the limit, as on a
carrier's network; cut models win where many small flows add up, as on a grid. Whichever has proven more
gets most of the work.
"""

import math
from collections.abc import Callable

from netsensor.solver.backends.linear import Backend
from netsensor.solver.model.covering import Separation
from netsensor.solver.model.cutting_planes import CuttingPlanes
from netsensor.solver.model.oracle import Oracle, Violation
from netsensor.solver.model.relaxation import Relaxation
from netsensor.solver.problem import Sensors
from netsensor.solver.search.bounds import Bounds
from netsensor.solver.search.greedy import repair
from netsensor.solver.subproblem import Subproblem

FIRST_WORK = 0.2
GROWTH = 4
RUNNER_UP = 0.1  # its share of the leader's work
MIXES = (0.7, 0.4)  # of a placement into the LP's point: rows violated there serve its neighbours too


class Engine:
    """What it learns about attacks serves every later subproblem."""

    def __init__(self, oracle: Oracle, backend: Backend) -> None:
        self.oracle, self.backend, self.deadline = oracle, backend, oracle.deadline
        self.cuts, self.covers = ByCuts(oracle, backend), ByCovers(oracle, backend)
        self.ways: list[ByCuts | ByCovers] = [self.cuts, self.covers]  # the leader first
        self.compared = False

    def repair(self, bounds: Bounds, start: Sensors) -> None:
        self.ways[0].repair(bounds, start)

    def close(
        self, bounds: Bounds, most_work: float = math.inf, stalled: Callable[[float], None] = lambda _: None
    ) -> None:
        """Go on until the bounds meet. `stalled` is told the work of each turn that needed more."""
        work, until = FIRST_WORK, self.deadline.work + most_work
        while not bounds.closed and self.deadline.work < until:
            self.turn(bounds, min(work, until - self.deadline.work))
            if not bounds.closed and self.deadline.work < until:
                stalled(work)
            work *= GROWTH

    def decide(self, subproblem: Subproblem, most: int, start: Sensors, work: float = math.inf) -> Bounds:
        """Look for any placement that weighs at most `most`, or the proof that there is none."""
        bounds = Bounds(subproblem, most, any_will_do=True)
        self.repair(bounds, start)
        if work == math.inf:
            self.close(bounds)
        else:
            self.turn(bounds, work)
        return bounds

    def turn(self, bounds: Bounds, work: float) -> None:
        leader, other = self.ways
        proven = leader.tighten(bounds, work)
        if bounds.closed or work < FIRST_WORK:
            return
        rival = other.tighten(bounds, work * (RUNNER_UP if self.compared else 1))
        self.compared = True
        if bounds.closed or rival > proven:
            self.ways.reverse()


class ByCuts:
    def __init__(self, oracle: Oracle, backend: Backend) -> None:
        self.oracle, self.relaxation = oracle, Relaxation(oracle, backend)

    def repair(self, bounds: Bounds, start: Sensors) -> None:
        bounds.offer(repair(self.oracle, bounds.subproblem, start, self.relaxation.learn))

    def tighten(self, bounds: Bounds, work: float) -> int:
        """Solve the relaxation and learn from what gets past its placement, for `work`. Returns its bound."""
        deadline, bound = self.oracle.deadline, 0
        until = deadline.work + work
        while not bounds.closed and deadline.work < until:
            relaxed = self.relaxation.solve(bounds.subproblem, bounds.cutoff, work)
            bounds.raise_bound(bound := max(bound, relaxed.bound))
            if relaxed.sensors is not None and not bounds.closed:
                self.repair(bounds, relaxed.sensors)
            if not relaxed.finished:
                break
        return bound


class ByCovers(ByCuts):
    def __init__(self, oracle: Oracle, backend: Backend) -> None:
        super().__init__(oracle, backend)
        self.backend = backend
        self._lp: CuttingPlanes | None = None

    def repair(self, bounds: Bounds, start: Sensors) -> None:
        subproblem, point = bounds.subproblem, self._lp.point if self._lp else {}
        separation = Separation(self.oracle, point)

        def learn(violation: Violation) -> None:
            for limit in subproblem.broken(
                violation.state.target, violation.state.failed, violation.flow.value
            ):
                self.relaxation.add(separation.within(violation, limit))

        closed = dict.fromkeys(self.oracle.closure(start).closed, 1.0)
        for mix in MIXES if point and not subproblem.ladder else ():
            between = {
                v: mix * closed.get(v, 0) + (1 - mix) * point.get(v, 0) for v in closed.keys() | point.keys()
            }
            nearby = Separation(self.oracle, between)
            for target in self.oracle.exposed(subproblem):
                for cover in nearby.violated(target, subproblem.limits[target]):
                    self.relaxation.add(cover)
        bounds.offer(repair(self.oracle, subproblem, start, learn))

    def tighten(self, bounds: Bounds, work: float) -> int:
        """The LP first: its rows cost little, and most of the bound comes from them."""
        subproblem, deadline = bounds.subproblem, self.oracle.deadline
        until = deadline.work + work
        if bounds.closed or subproblem.ladder:
            return super().tighten(bounds, work)
        if self._lp is None or self._lp.subproblem != subproblem:
            known = self.relaxation.covers_of(subproblem, self.oracle.exposed(subproblem))
            self._lp = CuttingPlanes(self.oracle, self.backend, subproblem, known)
        while not (self._lp.converged or bounds.closed):
            for cover in self._lp.round(bounds.cutoff):
                self.relaxation.add(cover)
            bounds.raise_bound(self._lp.bound)
            if deadline.work >= until:
                return self._lp.bound
        return max(self._lp.bound, super().tighten(bounds, until - deadline.work))
