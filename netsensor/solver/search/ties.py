"""Among placements that are equally good for the goal: fewest changes, fewest sensors, highest quality."""

from dataclasses import replace

from netsensor.solver.model.instance import arriving, change_caps, counting
from netsensor.solver.model.subproblem import Sensors, Subproblem, Weights, weigh
from netsensor.solver.search.bisection import Bisection
from netsensor.solver.search.engine import Bounds, Engine
from netsensor.solver.search.incumbent import Incumbent

QUALITY_WORK = 0.3


class Ties:
    """Each step takes the last one's placement, and keeps what that step won."""

    def __init__(self, engine: Engine, incumbent: Incumbent, subproblem: Subproblem) -> None:
        self.engine, self.incumbent, self.subproblem = engine, incumbent, subproblem
        self.problem, self.today = incumbent.instance.problem, incumbent.instance.today
        # With the count fixed and one box a node, a box that stays is one arrival and one departure less.
        counts = all(weight == 1 for weight in subproblem.weights.values())
        boxes = set(self.problem.deployed.values())
        self.arrivals_decide = not boxes or (counts and boxes == {1})
        self.all_arrive = counts and not boxes

    def lightest(self, sensors: Sensors) -> Sensors:
        return self._minimise(self.subproblem, sensors)

    def fewest_changes(self, sensors: Sensors) -> Sensors:
        """Arrivals are linear, and keep groups of targets apart; changes are not, and tie them together.

        The fewest arrivals are nearly always the fewest changes too, so they are tried first.
        """
        problem, weight = self.problem, weigh(self.subproblem.weights, sensors)
        if self.all_arrive:
            return sensors
        if not problem.changes(self.today) and self._is_valid(self.today, weight):
            return self.today
        sensors = self._minimise(
            self._then(self.subproblem, sensors, arriving(problem), counting(problem)), sensors
        )
        least = weigh(arriving(problem), sensors)
        if self.arrivals_decide or problem.changes(sensors) == least:
            return sensors
        while least < (changes := problem.changes(sensors)):
            middle = (least + changes - 1) // 2
            found = self.engine.find(Bounds(self._within(middle), weight), sensors)
            least, sensors = (middle + 1, sensors) if found is None else (least, found)
            self.incumbent.offer(sensors)
        return self._minimise(self._then(self._within(changes), sensors, counting(problem)), sensors)

    def highest_quality(self, sensors: Sensors) -> Sensors:
        """This step alone has a set amount of work, and no proof."""
        problem, oracle = self.problem, self.engine.oracle
        if not (changes := problem.changes(sensors)):
            return sensors
        if self.arrivals_decide:
            subproblem = self._then(self.subproblem, sensors, arriving(problem))
        else:
            subproblem = self._then(self._within(changes), sensors, counting(problem))
        weight, floor = weigh(subproblem.weights, sensors), max(oracle.floors)
        bisection = Bisection(self.engine, subproblem, weight, sensors, oracle.worst(sensors), floor)
        bisection.improve(QUALITY_WORK / 3, self.engine.deadline.work + QUALITY_WORK)
        return bisection.sensors

    def _minimise(self, subproblem: Subproblem, sensors: Sensors) -> Sensors:
        bounds = Bounds(subproblem, weigh(subproblem.weights, sensors) - 1)
        bounds.on_change = lambda _: self.incumbent.offer(bounds.sensors or sensors)
        for start in dict.fromkeys([self.today, self.today | sensors]):
            self.engine.repair(bounds, start)
        self.engine.close(bounds)
        return sensors if bounds.sensors is None else bounds.sensors

    def _then(self, subproblem: Subproblem, sensors: Sensors, *digits: Weights) -> Subproblem:
        """One weight that orders as the question's and then `digits` do, for rivals of `sensors`."""
        base, weights = len(sensors) + sum(self.problem.deployed.values()) + 1, subproblem.weights
        for place, digit in enumerate(digits):
            if digit not in (subproblem.weights, *digits[:place]):
                weights = {node: base * weights[node] + digit[node] for node in self.problem.allowed}
        return replace(subproblem, weights=weights)

    def _within(self, changes: int) -> Subproblem:
        return replace(self.subproblem, caps=(*self.subproblem.caps, *change_caps(self.problem, changes)))

    def _is_valid(self, sensors: Sensors, weight: int) -> bool:
        fits = weigh(self.subproblem.weights, sensors) <= weight and self.subproblem.within_caps(sensors)
        return fits and not self.engine.oracle.breaches(sensors, self.subproblem.limits)
