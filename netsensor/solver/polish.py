"""Better placements while a proof is slow: take out a few neighbouring sensors, and fill the hole exactly."""

from dataclasses import replace
from random import Random

from netsensor.solver.question import Sensors, weigh
from netsensor.solver.search import Bracket, Search

SHARE = 0.4  # of the work that the proof has just failed with
MOST_WORK = 3.0
HOLE_WORK = 0.15


class Polisher:
    def __init__(self, search: Search, bracket: Bracket) -> None:
        self.search, self.bracket = search, bracket
        self.random = Random(0)
        self.hole = 4.0  # sensors; grows while holes are filled in time, and shrinks when they are not

    def polish(self, work: float) -> None:
        bracket, watch = self.bracket, self.search.watch
        until, sensors = watch.work + min(MOST_WORK, SHARE * work), bracket.sensors
        while sensors is not None and not bracket.closed and watch.work < until:
            sensors = self._refill(sensors)
            bracket.offer(sensors)

    def _refill(self, sensors: Sensors) -> Sensors:
        """Placements that only tie are taken too, which lets the search drift to where it can gain."""
        question = replace(self.bracket.question, fixed=sensors - self._neighbours(sensors))
        hole = Bracket(question, weigh(question.weights, sensors))
        search = Search(self.search.judge, self.search.backend)
        until = search.watch.work + HOLE_WORK
        search.repair(hole, question.fixed)
        while not hole.closed and search.watch.work < until:
            search.tighten(hole, HOLE_WORK)
        self.hole = max(2.0, min(len(sensors), self.hole * (1.15 if hole.closed else 0.85)))
        return sensors if hole.sensors is None else hole.sensors

    def _neighbours(self, sensors: Sensors) -> set[int]:
        movable, tails = sensors - self.bracket.question.fixed, self.search.judge.flows.network.tails
        ball = self.random.sample(sorted(movable), min(1, len(movable)))
        seen, found = set(ball), set[int]()
        for node in ball:
            if node in movable:
                found.add(node)
                if len(found) >= self.hole:
                    break
            fresh = [tail for tail in tails[node] if tail not in seen]
            seen.update(fresh)
            ball += fresh
        return found
