"""Better placements while the proof is slow: take out a few neighbouring sensors and solve the hole exactly."""

from dataclasses import replace
from random import Random

from netsensor.solver.question import Sensors, weigh
from netsensor.solver.search import Bracket, Search
from netsensor.solver.separator import separator

SHARE = 1.0
MOST_WORK = 4.0
HOLE_WORK = 0.15


class Polisher:
    def __init__(self, search: Search, bracket: Bracket) -> None:
        self.search, self.bracket = search, bracket
        self.random = Random(0)
        self.hole = 4.0
        self.separated = False

    def polish(self, work: float) -> None:
        search, bracket = self.search, self.bracket
        if not self.separated:
            self.separated = True
            search.repair(bracket, separator(search.judge, bracket.question))
        until, current = search.watch.work + min(MOST_WORK, SHARE * work), bracket.sensors
        while (
            current and current != bracket.question.fixed and not bracket.closed and search.watch.work < until
        ):
            current = self._refill(current)
            bracket.offer(current)

    def _refill(self, sensors: Sensors) -> Sensors:
        """Placements that only tie are taken too, which lets the search drift to where it can gain."""
        question = replace(self.bracket.question, fixed=sensors - self._neighbourhood(sensors))
        hole = Bracket(question, weigh(question.weights, sensors))
        search = Search(self.search.judge, self.search.backend)
        until = search.watch.work + HOLE_WORK
        search.repair(hole, question.fixed)
        while not hole.closed and search.watch.work < until:
            search._round(hole, HOLE_WORK)
        self.hole = max(2.0, min(len(sensors), self.hole * (1.15 if hole.closed else 0.85)))
        return sensors if hole.sensors is None else hole.sensors

    def _neighbourhood(self, sensors: Sensors) -> set[int]:
        movable, tails = sensors - self.bracket.question.fixed, self.search.judge.flows.network.tails
        ball = [self.random.choice(sorted(movable))]
        seen, found = set(ball), set()
        for node in ball:
            if node in movable:
                found.add(node)
                if len(found) >= self.hole:
                    break
            fresh = [tail for tail in tails[node] if tail not in seen]
            seen.update(fresh)
            ball += fresh
        return found
