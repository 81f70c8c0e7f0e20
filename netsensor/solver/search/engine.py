"""The exact search for the lightest placement: bounds from the lazy model, placements from repairs."""

from collections.abc import Callable
from dataclasses import dataclass

from netsensor.solver.backends.linear import Backend
from netsensor.solver.flow.oracle import Oracle
from netsensor.solver.model.relaxation import Relaxation
from netsensor.solver.model.subproblem import Sensors, Subproblem, weigh
from netsensor.solver.search.greedy import repair

FIRST_WORK = 0.2
GROWTH = 6


@dataclass
class Bounds:
    """The lightest placement found for a question, and the proven bound below it."""

    subproblem: Subproblem
    cutoff: int  # only placements up to this weight are still wanted
    bound: int = 0
    sensors: Sensors | None = None
    on_change: Callable[["Bounds"], None] = lambda _: None

    @property
    def closed(self) -> bool:
        return self.bound > self.cutoff

    def offer(self, sensors: Sensors) -> None:
        """`sensors` must meet the limits."""
        weight = weigh(self.subproblem.weights, sensors)
        if weight <= self.cutoff and self.subproblem.within_caps(sensors):
            self.sensors, self.cutoff = sensors, weight - 1
            self.on_change(self)

    def raise_bound(self, bound: int) -> None:
        if (bound := min(bound, self.cutoff + 1)) > self.bound:
            self.bound = bound
            self.on_change(self)


class Engine:
    """What it learns about attacks serves every later question."""

    def __init__(self, oracle: Oracle, backend: Backend) -> None:
        self.oracle, self.backend, self.deadline = oracle, backend, oracle.deadline
        self.lazy = Relaxation(oracle, backend)

    def repair(self, bounds: Bounds, sensors: Sensors) -> None:
        bounds.offer(repair(self.oracle, bounds.subproblem, sensors, self.lazy.learn))

    def close(self, bounds: Bounds, stalled: Callable[[float], None] = lambda _: None) -> None:
        """Prove the optimum. `stalled` is told the work of each round that needed more."""
        work = FIRST_WORK
        while not bounds.closed:
            if not self.tighten(bounds, work):
                stalled(work)
                work *= GROWTH

    def decide(self, bounds: Bounds, start: Sensors, work: float) -> None:
        """Stop at the first placement within the cutoff, at the proof that there is none, or after `work`."""
        self.repair(bounds, start)
        until = self.deadline.work + work
        while bounds.sensors is None and not bounds.closed and self.deadline.work < until:
            self.tighten(bounds, work)

    def find(self, bounds: Bounds, start: Sensors) -> Sensors | None:
        """Any placement within the cutoff, however long it takes."""
        work = FIRST_WORK
        while bounds.sensors is None and not bounds.closed:
            self.decide(bounds, start, work)
            work *= GROWTH
        return bounds.sensors

    def tighten(self, bounds: Bounds, work: float) -> bool:
        """One round: solve the lazy model, and learn from what gets past its placement. Was `work` enough?"""
        relaxed = self.lazy.solve(bounds.subproblem, bounds.cutoff, work)
        bounds.raise_bound(relaxed.bound)
        if relaxed.sensors is not None and not bounds.closed:
            self.repair(bounds, relaxed.sensors)
        return relaxed.finished
