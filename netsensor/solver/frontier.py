"""The lowest worst flow for each number of sensors.

All budgets share one lazy model. A placement found for one budget serves the larger ones, and a
bound proven for one serves the smaller ones.
"""

from contextlib import suppress

from netsensor.solver.deadline import OutOfTimeError
from netsensor.solver.flow.flows import Flows
from netsensor.solver.model.instance import counting
from netsensor.solver.model.subproblem import Sensors, Subproblem
from netsensor.solver.problem import FrontierPoint, Problem, Progress, Settings
from netsensor.solver.search.bisection import Bisection
from netsensor.solver.search.engine import FIRST_WORK, GROWTH, Engine
from netsensor.solver.search.greedy import repair
from netsensor.solver.solve import open_engine

RUNGS = 100


def frontier(
    problem: Problem, settings: Settings, up_to: int | None = None, flows: Flows | None = None, start: int = 0
) -> list[FrontierPoint]:
    """Budgets from `start`, or the required sensors, to `up_to` or the first with the best reachable flow.

    Costs and the targets' own limits play no part, and the method is always the default one.
    """
    with open_engine(problem, settings, flows, survive=False) as engine:
        staircase = _Staircase(engine, settings, max(start, len(problem.required)), up_to)
        with suppress(OutOfTimeError):
            staircase.sketch()
            staircase.prove()
        return staircase.points()


class _Staircase:
    def __init__(self, engine: Engine, settings: Settings, first: int, last: int | None) -> None:
        self.engine, self.oracle, self.settings = engine, engine.oracle, settings
        problem, baseline = self.oracle.problem, self.oracle.baseline
        self.subproblem = Subproblem(baseline, counting(problem), problem.required)
        strongest = self.oracle.strongest()
        self.floor = max(self.oracle.floors, default=0)
        enough, worst = max(first, len(strongest)), self.oracle.worst(problem.required)
        self.steps = [
            Bisection(engine, self.subproblem, budget, problem.required, worst, self.floor, self._share)
            for budget in range(first, 1 + (enough if last is None else min(enough, last)))
        ]
        self._offer(strongest, self.floor)

    def sketch(self) -> None:
        """Greedy placements for ever lower limits, so that every budget has a fair one before any proof."""
        sensors = self.subproblem.fixed
        worst = self.oracle.worst(sensors)
        rung = (worst - self.floor) // RUNGS + 1
        while worst > self.floor and self.steps and len(sensors) <= self.steps[-1].most:
            sensors = repair(self.oracle, self.subproblem.under(max(self.floor, worst - rung)), sensors)
            worst = self.oracle.worst(sensors)
            self._offer(sensors, worst)

    def prove(self) -> None:
        """Every open budget gets the same work in turn, so that a hard one cannot starve the rest."""
        work = FIRST_WORK
        while open_steps := [step for step in self.steps if not step.closed]:
            for step in open_steps:
                step.advance(work, GROWTH * work)
            work *= GROWTH

    def points(self) -> list[FrontierPoint]:
        points = []
        for step in self.steps:
            points.append(FrontierPoint(step.most, step.sensors, step.worst, step.bound))
            if step.worst == self.floor:
                break
        return points

    def _share(self, found: Bisection) -> None:
        self._offer(found.sensors, found.worst)
        for step in self.steps:
            if step.most < found.most:
                step.bound = max(step.bound, found.bound)
        if self.settings.on_progress:
            self.settings.on_progress(Progress(f"budget {found.most}", found.worst, found.bound))

    def _offer(self, sensors: Sensors, worst: int) -> None:
        for step in self.steps:
            if len(sensors) <= step.most and (worst, len(sensors)) < (step.worst, len(step.sensors)):
                step.sensors, step.worst = sensors, worst
