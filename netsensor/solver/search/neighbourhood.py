"""Better placements while a proof is slow: take out a few neighbouring sensors, and fill the hole exactly."""

from collections import defaultdict
from dataclasses import replace
from random import Random

from netsensor.solver.problem import Sensors, Site
from netsensor.solver.search.bounds import Bounds
from netsensor.solver.search.engine import Engine
from netsensor.solver.subproblem import weigh

SHARE = 0.4  # of the work that the proof has just failed with
MOST_WORK = 3.0
HOLE_WORK = 0.15


class NeighbourhoodSearch:
    def __init__(self, engine: Engine, bounds: Bounds) -> None:
        self.engine, self.bounds = engine, bounds
        self.random = Random(0)
        self.hole = 4.0  # sensors; grows while holes are filled in time, and shrinks when they are not

    def improve(self, work: float) -> None:
        bounds, deadline = self.bounds, self.engine.deadline
        until, sensors = deadline.work + min(MOST_WORK, SHARE * work), bounds.sensors
        while sensors is not None and not bounds.closed and deadline.work + HOLE_WORK < until:
            sensors = self._refill(sensors)
            bounds.offer(sensors)

    def _refill(self, sensors: Sensors) -> Sensors:
        """Placements that only tie are taken too, which lets the search drift to where it can gain."""
        oracle, hole = self.engine.oracle, self._neighbours(sensors)
        subproblem = replace(self.bounds.subproblem, fixed=sensors - hole)
        bounds, search = Bounds(subproblem, weigh(subproblem.weight, sensors)), self.engine.leader.for_holes()
        if oracle.problem.admits(subproblem.fixed):
            search.repair(bounds, subproblem.fixed)
        search.rounds(bounds, HOLE_WORK, HOLE_WORK)
        self.hole = max(2.0, min(len(sensors), self.hole * (1.15 if bounds.closed else 0.85)))
        return sensors if bounds.sensors is None else bounds.sensors

    def _neighbours(self, sensors: Sensors) -> set[Site]:
        problem, movable = self.engine.oracle.problem, defaultdict(list)
        for site in sorted(sensors - self.bounds.subproblem.fixed):
            movable[site.node].append(site)
        ball = self.random.sample(list(movable), min(1, len(movable)))
        seen, found = set(ball), set[Site]()
        for node in ball:
            found.update(movable.get(node, ()))
            if len(found) >= self.hole:
                break
            ends = (end for edge in problem.edges_at[node] for end in problem.edges[edge][:2])
            fresh = [end for end in dict.fromkeys(ends) if end not in seen]
            seen.update(fresh)
            ball += fresh
        return found
