"""Solve a relaxation, add what gets past its placement, and solve again: by cuts, or by covering rows."""

from abc import ABC, abstractmethod

from netsensor.solver.backends.linear import Backend
from netsensor.solver.model.covering import Separation
from netsensor.solver.model.cutting_planes import CuttingPlanes
from netsensor.solver.model.oracle import Oracle, Violation
from netsensor.solver.model.relaxation import Relaxation
from netsensor.solver.problem import Sensors
from netsensor.solver.search.bounds import Bounds
from netsensor.solver.search.greedy import repair, rounded
from netsensor.solver.subproblem import Subproblem

MIX = 0.5  # of a placement into the LP's point: rows violated there serve its neighbours too
QUICK_ROUND = 0.3  # work; while placements come this easily, their rows are worth more than a proof
ROUNDS_A_TURN = 8


class RowGeneration(ABC):
    def __init__(self, oracle: Oracle, backend: Backend) -> None:
        self.oracle, self.backend, self.deadline = oracle, backend, oracle.deadline
        self.relaxation = Relaxation(oracle, backend)
        self.spent = 0.0

    @abstractmethod
    def repair(self, bounds: Bounds, start: Sensors) -> None:
        """Offer a placement made from `start`, and learn from the attacks met on the way."""

    @abstractmethod
    def for_holes(self) -> "RowGeneration":
        """For subproblems in which most sensors are fixed."""

    def tighten(self, bounds: Bounds, work: float) -> int:
        """Work on the bounds for about `work`, and return the bound that this way has proven."""
        before = self.deadline.work
        bound = self._tighten(bounds, work)
        self.spent += self.deadline.work - before
        return bound

    def rounds(self, bounds: Bounds, work: float, each: float) -> int:
        """Rounds in whole numbers.

        One that needs more than `each` goes on only if it has a placement to show.
        """
        bound, until = 0, self.deadline.work + work
        while not bounds.closed and self.deadline.work < until:
            relaxed = self.relaxation.solve(bounds.subproblem, bounds.cutoff, each)
            bounds.raise_bound(bound := max(bound, relaxed.bound))
            if relaxed.sensors is not None and (relaxed.whole or each >= work) and not bounds.closed:
                self.repair(bounds, relaxed.sensors)
            if not relaxed.finished and each >= work:
                break
            if not relaxed.whole:
                each = work
        return bound

    def _tighten(self, bounds: Bounds, work: float) -> int:
        return self.rounds(bounds, work, work)


class ByCuts(RowGeneration):
    def repair(self, bounds: Bounds, start: Sensors) -> None:
        bounds.offer(repair(self.oracle, bounds.subproblem, start, self.relaxation.learn))

    def for_holes(self) -> RowGeneration:
        """Windows that a hole has widened would slow the proof."""
        return type(self)(self.oracle, self.backend)


class ByCovers(RowGeneration):
    def __init__(self, oracle: Oracle, backend: Backend) -> None:
        super().__init__(oracle, backend)
        self._lp: CuttingPlanes | None = None
        self._rounding = 0.0  # the work that the last one took

    def repair(self, bounds: Bounds, start: Sensors) -> None:
        subproblem, lp = bounds.subproblem, self._lp
        separation = Separation(self.oracle, lp.point if lp else {})

        def learn(violation: Violation) -> None:
            (target, _, failed), flow = violation
            for limit in subproblem.broken(target, failed, flow.value):
                self.relaxation.covers.add(separation.within(violation, limit))

        if lp and lp.subproblem == subproblem:
            self._separate_near(subproblem, start, lp.point)
        bounds.offer(repair(self.oracle, subproblem, start, learn))

    def for_holes(self) -> RowGeneration:
        return self

    def _tighten(self, bounds: Bounds, work: float) -> int:
        """The LP first: its rows cost little, and most of the bound comes from them."""
        subproblem, until = bounds.subproblem, self.deadline.work + work
        if bounds.closed or subproblem.ladder:
            return self.rounds(bounds, work, work)
        if self._lp is None or self._lp.subproblem != subproblem:
            known = self.relaxation.covers.binding(subproblem, self.oracle.exposed(subproblem))
            self._lp = CuttingPlanes(self.oracle, self.backend, subproblem, known)
        lp = self._lp
        while not (lp.converged or bounds.closed):
            for cover in lp.round(bounds.cutoff):
                self.relaxation.covers.add(cover)
            bounds.raise_bound(lp.bound)
            is_last = self.deadline.work >= until
            if not bounds.closed and (lp.converged or (is_last and work > self._rounding)):
                before = self.deadline.work
                bounds.offer(rounded(self.oracle, subproblem, lp.point))
                self._rounding = self.deadline.work - before
            if is_last:
                return lp.bound
        each = max(QUICK_ROUND, work / ROUNDS_A_TURN)
        return max(lp.bound, self.rounds(bounds, until - self.deadline.work, each))

    def _separate_near(self, subproblem: Subproblem, sensors: Sensors, point: dict[int, float]) -> None:
        closed = self.oracle.closure(sensors).closed
        between = {v: MIX * (v in closed) + (1 - MIX) * point.get(v, 0) for v in point.keys() | closed}
        separation = Separation(self.oracle, between)
        for target in self.oracle.exposed(subproblem):
            for cover in separation.violated(target, subproblem.limits[target]):
                self.relaxation.covers.add(cover)
