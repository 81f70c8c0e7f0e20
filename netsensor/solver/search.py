"""The exact search for the lightest placement: bounds from the lazy model, placements from repairs."""

from collections.abc import Callable
from dataclasses import dataclass

from netsensor.solver.greedy import repair
from netsensor.solver.judge import Judge
from netsensor.solver.lazy import LazyModel
from netsensor.solver.linear import Backend
from netsensor.solver.question import Question, Sensors, weigh

FIRST_WORK = 0.2
GROWTH = 6


@dataclass
class Bracket:
    """The lightest placement found for a question, and the proven bound below it."""

    question: Question
    cutoff: int  # only placements up to this weight are still wanted
    bound: int = 0
    sensors: Sensors | None = None
    on_change: Callable[["Bracket"], None] = lambda _: None

    @property
    def closed(self) -> bool:
        return self.bound > self.cutoff

    def offer(self, sensors: Sensors) -> None:
        """`sensors` must meet the limits."""
        weight = weigh(self.question.weights, sensors)
        if weight <= self.cutoff and self.question.within_caps(sensors):
            self.sensors, self.cutoff = sensors, weight - 1
            self.on_change(self)

    def raise_bound(self, bound: int) -> None:
        if (bound := min(bound, self.cutoff + 1)) > self.bound:
            self.bound = bound
            self.on_change(self)


class Search:
    """What it learns about attacks serves every later question."""

    def __init__(self, judge: Judge, backend: Backend) -> None:
        self.judge, self.backend, self.watch = judge, backend, judge.watch
        self.lazy = LazyModel(judge, backend)

    def repair(self, bracket: Bracket, sensors: Sensors) -> None:
        bracket.offer(repair(self.judge, bracket.question, sensors, self.lazy.learn))

    def close(self, bracket: Bracket, stalled: Callable[[float], None] = lambda _: None) -> None:
        """Prove the optimum. `stalled` is told the work of each round that needed more."""
        work = FIRST_WORK
        while not bracket.closed:
            if not self.tighten(bracket, work):
                stalled(work)
                work *= GROWTH

    def decide(self, bracket: Bracket, start: Sensors, work: float) -> None:
        """Stop at the first placement within the cutoff, at the proof that there is none, or after `work`."""
        self.repair(bracket, start)
        until = self.watch.work + work
        while bracket.sensors is None and not bracket.closed and self.watch.work < until:
            self.tighten(bracket, work)

    def find(self, bracket: Bracket, start: Sensors) -> Sensors | None:
        """Any placement within the cutoff, however long it takes."""
        work = FIRST_WORK
        while bracket.sensors is None and not bracket.closed:
            self.decide(bracket, start, work)
            work *= GROWTH
        return bracket.sensors

    def tighten(self, bracket: Bracket, work: float) -> bool:
        """One round: solve the lazy model, and learn from what gets past its placement. Was `work` enough?"""
        relaxed = self.lazy.solve(bracket.question, bracket.cutoff, work)
        bracket.raise_bound(relaxed.bound)
        if relaxed.sensors is not None and not bracket.closed:
            self.repair(bracket, relaxed.sensors)
        return relaxed.finished
