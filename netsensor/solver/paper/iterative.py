"""The paper's heuristics, PQIterativeBestSensor and PCIterativeBestSensor (its algorithms 1 and 2).

Solve the relaxed model, fix a sensor where d[v] is largest, and solve again. PQ stops when the true
flows meet the limits; as printed, its loop test is never true. PC stops when no d[v] is left above 0.
"""

from collections.abc import Sequence
from random import Random

from netsensor.solver.backends.exact import coarsen, dual_bound
from netsensor.solver.backends.linear import LinearProgram
from netsensor.solver.paper.model import LEVELS, PaperModel
from netsensor.solver.search import default
from netsensor.solver.search.engine import Engine
from netsensor.solver.search.greedy import repair
from netsensor.solver.search.incumbent import Incumbent

TOLERANCE = 1e-6


def run(engine: Engine, incumbent: Incumbent, seed: int) -> None:
    """Rounding can use up a cap before the limits are met. The default method then has the last word."""
    rounding = _Rounding(engine, PaperModel(incumbent.instance, engine.oracle))
    try:
        rounding.run(incumbent, Random(seed))
    finally:
        incumbent.offer(rounding.sensors)
    if not incumbent.valid:
        incumbent.offer(repair(engine.oracle, incumbent.instance.subproblem, rounding.sensors))
    if incumbent.valid:
        incumbent.repeatable = True
    else:
        default.run(engine, incumbent)


class _Rounding:
    def __init__(self, engine: Engine, paper: PaperModel) -> None:
        self.engine, self.paper = engine, paper
        self.sensors = paper.subproblem.fixed

    def run(self, incumbent: Incumbent, random: Random) -> None:
        paper, relaxation = self.paper, self._relax()
        if (values := relaxation.solve()) is not None:
            incumbent.raise_bound(dual_bound(coarsen(paper.model, LEVELS), relaxation.prices()) * paper.unit)
        while values is not None and not self._meets_pq():
            objective = sum(factor * values[variable] for variable, factor in paper.model.objective.items())
            if paper.add_failures(self.sensors, int(objective * paper.unit)):
                relaxation = self._relax()
            elif best := self._best_sites(values):
                site = random.choice(best)
                self.sensors |= {site}
                relaxation.fix_at_one(paper.sensor[site])
            else:
                return
            values = relaxation.solve()

    def _relax(self) -> LinearProgram:
        relaxation = self.engine.backend.relax(coarsen(self.paper.model, LEVELS))
        for node in sorted(self.sensors - self.paper.subproblem.fixed):
            relaxation.fix_at_one(self.paper.sensor[node])
        return relaxation

    def _meets_pq(self) -> bool:
        subproblem = self.paper.subproblem
        if self.paper.instance.goal.minimises_flow or not subproblem.within_caps(self.sensors):
            return False
        return not self.engine.oracle.breaches(self.sensors, subproblem.limits)

    def _best_sites(self, values: Sequence[float]) -> list[int]:
        """The paper's L, among the sites that the caps leave room for."""
        sensors, caps = self.sensors, self.paper.subproblem.caps
        shares = {
            node: values[variable]
            for node, variable in self.paper.sensor.items()
            if values[variable] > TOLERANCE and node not in sensors
            if all(cap.weights.get(node, 0) <= 0 or cap.holds(sensors | {node}) for cap in caps)
        }
        largest = max(shares.values(), default=0.0)
        return [node for node, share in shares.items() if share >= largest - TOLERANCE]
