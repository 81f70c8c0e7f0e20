"""Better placements while a proof is slow: take out a few neighbouring sensors, and fill the hole exactly."""

from dataclasses import replace
from random import Random

from netsensor.solver.model.subproblem import Sensors, weigh
from netsensor.solver.search.engine import Bounds, Engine

SHARE = 0.4  # of the work that the proof has just failed with
MOST_WORK = 3.0
HOLE_WORK = 0.15


class NeighbourhoodSearch:
    def __init__(self, engine: Engine, bounds: Bounds) -> None:
        self.engine, self.bounds = engine, bounds
        self.random = Random(0)
        self.hole = 4.0  # sensors; grows while holes are filled in time, and shrinks when they are not

    def polish(self, work: float) -> None:
        bounds, deadline = self.bounds, self.engine.deadline
        until, sensors = deadline.work + min(MOST_WORK, SHARE * work), bounds.sensors
        while sensors is not None and not bounds.closed and deadline.work < until:
            sensors = self._refill(sensors)
            bounds.offer(sensors)

    def _refill(self, sensors: Sensors) -> Sensors:
        """Placements that only tie are taken too, which lets the search drift to where it can gain."""
        subproblem = replace(self.bounds.subproblem, fixed=sensors - self._neighbours(sensors))
        hole = Bounds(subproblem, weigh(subproblem.weights, sensors))
        engine = Engine(self.engine.oracle, self.engine.backend)
        until = engine.deadline.work + HOLE_WORK
        engine.repair(hole, subproblem.fixed)
        while not hole.closed and engine.deadline.work < until:
            engine.tighten(hole, HOLE_WORK)
        self.hole = max(2.0, min(len(sensors), self.hole * (1.15 if hole.closed else 0.85)))
        return sensors if hole.sensors is None else hole.sensors

    def _neighbours(self, sensors: Sensors) -> set[int]:
        movable, tails = sensors - self.bounds.subproblem.fixed, self.engine.oracle.flows.network.tails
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
