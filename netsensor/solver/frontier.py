"""The lowest worst flow for each number of sensors, or for each price under a catalogue.

All budgets share one engine. A placement found for one budget serves the larger ones, and a
bound proven for one serves the smaller ones.
"""

from contextlib import suppress

from netsensor.solver.deadline import OutOfTimeError
from netsensor.solver.flow.flows import Flows
from netsensor.solver.problem import Price, Sensors
from netsensor.solver.results import FrontierPoint, Progress, Settings
from netsensor.solver.search.bisection import Bisection
from netsensor.solver.search.bounds import Bounds
from netsensor.solver.search.engine import FIRST_WORK, GROWTH, Engine
from netsensor.solver.search.greedy import repair
from netsensor.solver.search.instance import in_whole_numbers
from netsensor.solver.search.ladder import LadderSearch
from netsensor.solver.solve import open_engine
from netsensor.solver.subproblem import Subproblem, one_each, weigh

RUNGS = 100
STANDSTILL_WORK = 0.05  # for each budget that does not lower the worst flow


def frontier(
    flows: Flows, settings: Settings, start: Price = 0, up_to: Price | None = None
) -> list[FrontierPoint]:
    """Budgets from `start`, or what the rules demand, to `up_to` or the first with the best reachable flow.

    The targets' own limits play no part, nor do costs without a catalogue. The method is the default one.
    """
    with open_engine(flows, settings, survive=False) as engine:
        staircase = _Staircase(engine, settings, start, up_to)
        with suppress(OutOfTimeError):
            staircase.sketch()
            staircase.prove()
        with suppress(OutOfTimeError), engine.deadline.grace():
            staircase.use_standstills()
        return staircase.points()


class _Staircase:
    """Every count is a step. Prices are too many for that: a step goes at and just below each one found."""

    def __init__(self, engine: Engine, settings: Settings, start: Price, up_to: Price | None) -> None:
        self.engine, self.oracle, self.settings = engine, engine.oracle, settings
        problem, sites = self.oracle.problem, self.oracle.sites
        self.priced = problem.catalogue is not None
        self.weight, self.unit, _ = in_whole_numbers(problem) if self.priced else (one_each, 1, 1)
        self.subproblem = Subproblem(self.oracle.baseline, self.weight, sites.fixed)
        strongest = self.oracle.strongest(self.subproblem)
        self.floor = max(self.oracle.floors, default=0)
        least = self._least()
        self.first = max(int(start // self.unit), weigh(self.weight, least))
        enough = max(self.first, weigh(self.weight, strongest))
        self.last = enough if up_to is None else min(enough, int(up_to // self.unit))
        self.found: list[tuple[int, int, Sensors]] = []  # worst flow, weight, placement
        self.steps: dict[int, Bisection] = {}
        for sensors in least, sites.today, strongest:
            self._offer(sensors, self.oracle.worst(sensors))
        for budget in (self.first, self.last) if self.priced else range(self.first, self.last + 1):
            self._add_step(budget)

    def sketch(self) -> None:
        """Greedy placements for ever lower limits, so that every budget has a fair one before any proof."""
        sensors: Sensors | None = self.oracle.sites.least
        worst = self.oracle.worst(self.oracle.sites.least)
        rung = (worst - self.floor) // RUNGS + 1
        while sensors is not None and worst > self.floor and weigh(self.weight, sensors) <= self.last:
            sensors = repair(self.oracle, self.subproblem.under(max(self.floor, worst - rung)), sensors)
            if sensors is not None:
                self._offer(sensors, worst := self.oracle.worst(sensors))

    def prove(self) -> None:
        """Every open budget gets the same work in turn, so that a hard one cannot starve the rest."""
        work = FIRST_WORK
        while self._open():
            served: set[int] = set()
            while waiting := self._open() - served:
                served.add(min(waiting))
                self.steps[min(waiting)].advance(work, GROWTH * work)
            work *= GROWTH

    def use_standstills(self) -> None:
        """A sensor that cannot lower the worst flow goes to the other targets."""
        last = None
        for step in [] if self.priced else self._shown():
            if last and step.worst == last.worst:
                search = LadderSearch(self.engine, self.subproblem, step.most)
                step.sensors = search.spread(last.sensors)
                if not self.engine.deadline.is_overdue:
                    step.sensors = search.lower(step.sensors, STANDSTILL_WORK)
                step.worst = self.oracle.worst(step.sensors)
            last = step

    def points(self) -> list[FrontierPoint]:
        return [FrontierPoint(s.most * self.unit, s.sensors, s.worst, s.bound) for s in self._shown()]

    def _open(self) -> set[int]:
        """Of prices, only those just below a gain need a proof: it holds for the lower ones too."""
        wanted = {self.last, *(step.most - 1 for step in self._shown())} if self.priced else self.steps.keys()
        return {budget for budget in wanted if budget in self.steps and not self.steps[budget].closed}

    def _least(self) -> Sensors:
        """An owned box may serve a required node for less than a new one."""
        least = self.oracle.sites.least
        bounds = Bounds(self.subproblem, weigh(self.weight, least) - 1)
        with suppress(OutOfTimeError):
            self.engine.close(bounds, FIRST_WORK if self.priced else 0)
        return least if bounds.sensors is None else bounds.sensors

    def _shown(self) -> list[Bisection]:
        shown: list[Bisection] = []
        for _, step in sorted(self.steps.items()):
            if not (self.priced and shown and step.worst >= shown[-1].worst):
                shown.append(step)
            if step.worst == self.floor:
                break
        return shown

    def _add_step(self, budget: int) -> None:
        if self.first <= budget <= self.last and budget not in self.steps:
            worst, _, sensors = min(
                (each for each in self.found if each[1] <= budget), key=lambda each: each[:2]
            )
            bound = max([self.floor, *(step.bound for most, step in self.steps.items() if most > budget)])
            self.steps[budget] = Bisection(
                self.engine, self.subproblem, budget, sensors, worst, bound, self._share
            )

    def _share(self, found: Bisection) -> None:
        self._offer(found.sensors, found.worst)
        for budget, step in self.steps.items():
            if budget < found.most:
                step.bound = max(step.bound, found.bound)
        if self.settings.on_progress:
            self.settings.on_progress(Progress(f"budget {found.most * self.unit}", found.worst, found.bound))

    def _offer(self, sensors: Sensors, worst: int) -> None:
        weight = weigh(self.weight, sensors)
        if any(flow <= worst and other <= weight for flow, other, _ in self.found):
            return
        self.found.append((worst, weight, sensors))
        for budget, step in self.steps.items():
            if weight <= budget and (worst, weight) <= (step.worst, weigh(self.weight, step.sensors)):
                step.sensors, step.worst = sensors, worst
        for budget in (weight - 1, weight) if self.priced else ():
            self._add_step(budget)
