"""Among placements that are equally good for the goal: fewest changes, fewest sensors, highest quality."""

from dataclasses import replace

from netsensor.solver.descent import Descent
from netsensor.solver.question import Question, Sensors, Weights, weigh
from netsensor.solver.record import Record
from netsensor.solver.search import Bracket, Search
from netsensor.solver.task import arriving, change_caps, counting

QUALITY_WORK = 0.3


class Ties:
    """Each step takes the last one's placement, and keeps what that step won."""

    def __init__(self, search: Search, record: Record, question: Question) -> None:
        self.search, self.record, self.question = search, record, question
        self.problem, self.today = record.task.problem, record.task.today
        # With the count fixed and one box a node, a box that stays is one arrival and one departure less.
        counts = all(weight == 1 for weight in question.weights.values())
        boxes = set(self.problem.deployed.values())
        self.arrivals_decide = not boxes or (counts and boxes == {1})
        self.all_arrive = counts and not boxes

    def lightest(self, sensors: Sensors) -> Sensors:
        return self._minimise(self.question, sensors)

    def fewest_changes(self, sensors: Sensors) -> Sensors:
        """Arrivals are linear, and keep groups of targets apart; changes are not, and tie them together.

        The fewest arrivals are nearly always the fewest changes too, so they are tried first.
        """
        problem, weight = self.problem, weigh(self.question.weights, sensors)
        if self.all_arrive:
            return sensors
        if not problem.changes(self.today) and self._is_valid(self.today, weight):
            return self.today
        sensors = self._minimise(
            self._then(self.question, sensors, arriving(problem), counting(problem)), sensors
        )
        least = weigh(arriving(problem), sensors)
        if self.arrivals_decide or problem.changes(sensors) == least:
            return sensors
        while least < (changes := problem.changes(sensors)):
            middle = (least + changes - 1) // 2
            found = self.search.find(Bracket(self._within(middle), weight), sensors)
            least, sensors = (middle + 1, sensors) if found is None else (least, found)
            self.record.offer(sensors)
        return self._minimise(self._then(self._within(changes), sensors, counting(problem)), sensors)

    def highest_quality(self, sensors: Sensors) -> Sensors:
        """This step alone has a set amount of work, and no proof."""
        problem, judge = self.problem, self.search.judge
        if not (changes := problem.changes(sensors)):
            return sensors
        if self.arrivals_decide:
            question = self._then(self.question, sensors, arriving(problem))
        else:
            question = self._then(self._within(changes), sensors, counting(problem))
        weight, floor = weigh(question.weights, sensors), max(judge.floors)
        descent = Descent(self.search, question, weight, sensors, judge.worst(sensors), floor)
        descent.improve(QUALITY_WORK / 3, self.search.watch.work + QUALITY_WORK)
        return descent.sensors

    def _minimise(self, question: Question, sensors: Sensors) -> Sensors:
        bracket = Bracket(question, weigh(question.weights, sensors) - 1)
        bracket.on_change = lambda _: self.record.offer(bracket.sensors or sensors)
        for start in dict.fromkeys([self.today, self.today | sensors]):
            self.search.repair(bracket, start)
        self.search.close(bracket)
        return sensors if bracket.sensors is None else bracket.sensors

    def _then(self, question: Question, sensors: Sensors, *digits: Weights) -> Question:
        """One weight that orders as the question's and then `digits` do, for rivals of `sensors`."""
        base, weights = len(sensors) + sum(self.problem.deployed.values()) + 1, question.weights
        for place, digit in enumerate(digits):
            if digit not in (question.weights, *digits[:place]):
                weights = {node: base * weights[node] + digit[node] for node in self.problem.allowed}
        return replace(question, weights=weights)

    def _within(self, changes: int) -> Question:
        return replace(self.question, caps=(*self.question.caps, *change_caps(self.problem, changes)))

    def _is_valid(self, sensors: Sensors, weight: int) -> bool:
        fits = weigh(self.question.weights, sensors) <= weight and self.question.within_caps(sensors)
        return fits and not self.search.judge.breaches(sensors, self.question.limits)
