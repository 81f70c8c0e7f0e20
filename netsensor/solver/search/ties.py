"""Among placements that are equally good for the goal: fewest changes, fewest sensors, highest quality."""

from dataclasses import replace
from functools import cache

from netsensor.solver.problem import Sensors
from netsensor.solver.search.bisection import Bisection
from netsensor.solver.search.bounds import Bounds
from netsensor.solver.search.engine import Engine
from netsensor.solver.search.incumbent import Incumbent
from netsensor.solver.search.instance import change_caps
from netsensor.solver.subproblem import Subproblem, Weight, one_each, weigh

QUALITY_WORK = 0.3
CHANGE_WORK = 8.0
LIGHT_WORK = 0.12  # for a step that spares nobody a change
SMALL, SMALL_WORK = 60, 2.0  # instead, on up to so many nodes: enough for the exact answer
SHARE = 0.1  # or this much of the work that the goal took, if that is more
LARGEST_LADDER = 20_000  # targets times rungs; above it a model costs memory, and light work gains nothing


def light_work(engine: Engine) -> float:
    problem = engine.oracle.problem
    small = (len(problem.edges) if problem.catalogue else problem.size) <= SMALL
    return max(SMALL_WORK if small else LIGHT_WORK, SHARE * engine.deadline.work)


class Ties:
    """Each step takes the last one's placement, keeps what that step won, and has a set amount of work."""

    def __init__(self, engine: Engine, incumbent: Incumbent, subproblem: Subproblem) -> None:
        self.engine, self.incumbent, self.subproblem = engine, incumbent, subproblem
        self.problem, self.today = engine.oracle.problem, engine.oracle.sites.today
        self.light_work = light_work(engine)
        self.proven = True  # until a step runs out of work
        # With the count fixed and one box a node, a box that stays is one arrival and one departure less.
        counts, boxes = subproblem.weight is one_each, set(self.problem.deployed.values())
        self.arrivals_decide = not boxes or (counts and boxes == {1})
        self.all_arrive = counts and not boxes

    def lightest(self, sensors: Sensors) -> Sensors:
        """Mostly the worst flow alone needs all the weight, which is quicker to show than with a ladder."""
        lighter, plain = weigh(self.subproblem.weight, sensors) - 1, replace(self.subproblem, ladder=())
        bounds = self.engine.decide(plain, lighter, sensors, self.light_work)
        if bounds.closed and bounds.sensors is None:
            return sensors
        ladder = self.subproblem.ladder
        work = self.light_work if len(ladder) * len(set(ladder)) <= LARGEST_LADDER else 0
        return self._minimise(self.subproblem, sensors, [sensors], work)

    def fewest_changes(self, sensors: Sensors) -> Sensors:
        """Arrivals are linear, and keep groups of targets apart; changes are not, and tie them together.

        The fewest arrivals are nearly always the fewest changes too, so they are tried first.
        """
        problem, weight = self.problem, weigh(self.subproblem.weight, sensors)
        if self.all_arrive:
            return sensors
        if not problem.changes(self.today) and self._is_valid(self.today, weight):
            return self.today
        work, starts = CHANGE_WORK if problem.deployed else self.light_work, [self.today, sensors]
        if problem.admits(self.today | sensors):
            starts[1] |= self.today
        by_arrivals = self._then(self.subproblem, sensors, problem.arrives, one_each)
        sensors = self._minimise(by_arrivals, sensors, starts, work)
        least = weigh(problem.arrives, sensors)
        if self.arrivals_decide or problem.changes(sensors) == least:
            return sensors
        while least < (changes := problem.changes(sensors := self._restored(sensors))):
            middle = (least + changes - 1) // 2
            bounds = Bounds(self._within(middle), weight, any_will_do=True)
            self._close(bounds, [self.today, sensors], work / 4)
            least, sensors = (middle + 1, sensors) if bounds.sensors is None else (least, bounds.sensors)
            self.incumbent.offer(sensors)
        return self._minimise(
            self._then(self._within(changes), sensors, one_each), sensors, starts, self.light_work
        )

    def highest_quality(self, sensors: Sensors) -> Sensors:
        if not self.problem.changes(sensors):
            return sensors
        oracle, subproblem = self.engine.oracle, self._as_good_as(sensors)
        weight, floor = weigh(subproblem.weight, sensors), max(oracle.floors)
        bisection = Bisection(self.engine, subproblem, weight, sensors, oracle.worst(sensors), floor)
        bisection.improve(QUALITY_WORK / 3, self.engine.deadline.work + QUALITY_WORK)
        return bisection.sensors

    def nobody_worse(self, sensors: Sensors) -> Sensors:
        """A rival that is as good in every way, and lets no more through to any target than today."""
        oracle = self.engine.oracle
        if not self.problem.deployed:
            return sensors
        today = oracle.closure(self.problem.deployed)
        subproblem = self._as_good_as(sensors)
        limits = tuple(
            min(limit, oracle.value(target, today)) for target, limit in enumerate(subproblem.limits)
        )
        subproblem = replace(subproblem, limits=limits)
        if oracle.meets(subproblem, oracle.closure(sensors)):
            return sensors
        found = self.engine.decide(subproblem, weigh(subproblem.weight, sensors), self.today, self.light_work)
        return sensors if found.sensors is None else found.sensors

    def _as_good_as(self, sensors: Sensors) -> Subproblem:
        """Its placements that weigh no more than `sensors` are no worse in any step so far."""
        if self.arrivals_decide:
            return self._then(self.subproblem, sensors, self.problem.arrives)
        return self._then(self._within(self.problem.changes(sensors)), sensors, one_each)

    def _minimise(
        self, subproblem: Subproblem, sensors: Sensors, starts: list[Sensors], work: float
    ) -> Sensors:
        bounds = Bounds(subproblem, weigh(subproblem.weight, sensors) - 1)
        bounds.on_change = lambda _: self.incumbent.offer(bounds.sensors)
        self._close(bounds, starts, work)
        return sensors if bounds.sensors is None else bounds.sensors

    def _close(self, bounds: Bounds, starts: list[Sensors], work: float) -> None:
        for start in dict.fromkeys(starts):
            self.engine.repair(bounds, start)
        self.engine.close(bounds, work)
        self.proven &= bounds.closed

    def _restored(self, sensors: Sensors) -> Sensors:
        """With each owned box left as it is today, where that does no harm."""
        for site in sorted(self.today - sensors) if self.problem.catalogue else ():
            trial = frozenset(each for each in sensors if each.box != site.box) | {site}
            if self.problem.admits(trial) and self._is_valid(trial, weigh(self.subproblem.weight, sensors)):
                sensors = trial
        return sensors

    def _then(self, subproblem: Subproblem, sensors: Sensors, *digits: Weight) -> Subproblem:
        """One weight that orders as the subproblem's and then `digits` do, for rivals of `sensors`."""
        base, weight = len(sensors) + sum(self.problem.deployed.values()) + 1, subproblem.weight
        plain = digits if self.problem.deployed else [one_each]
        for digit in (each for each in plain if each is not subproblem.weight):
            weight = cache(lambda site, high=weight, low=digit: base * high(site) + low(site))
        return replace(subproblem, weight=weight)

    def _within(self, changes: int) -> Subproblem:
        return self.subproblem.capped(*change_caps(self.problem, changes))

    def _is_valid(self, sensors: Sensors, weight: int) -> bool:
        subproblem, oracle = self.subproblem, self.engine.oracle
        fits = weigh(subproblem.weight, sensors) <= weight and subproblem.within_caps(sensors)
        return fits and oracle.meets(subproblem, oracle.closure(sensors))
