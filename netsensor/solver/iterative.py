"""The paper's heuristics, PQIterativeBestSensor and PCIterativeBestSensor (its algorithms 1 and 2).

Solve the relaxed model, fix a sensor where d[v] is largest, and solve again. PQ stops when the true
flows meet the limits; as printed, its loop test is never true. PC stops when no d[v] is left above 0.
"""

from collections.abc import Sequence
from random import Random

from netsensor.solver import auto
from netsensor.solver.exact import coarsen, dual_bound
from netsensor.solver.greedy import repair
from netsensor.solver.linear import Relaxation
from netsensor.solver.paper import LEVELS, PaperModel
from netsensor.solver.record import Record
from netsensor.solver.search import Search

TOLERANCE = 1e-6


def run(search: Search, record: Record, seed: int) -> None:
    """Rounding can use up a cap before the limits are met. The default method then has the last word."""
    rounding = _Rounding(search, PaperModel(record.task, search.judge))
    try:
        rounding.run(record, Random(seed))
    finally:
        record.offer(rounding.sensors)
    if not record.valid:
        record.offer(repair(search.judge, record.task.question, rounding.sensors))
    if record.valid:
        record.repeatable = True
    else:
        auto.run(search, record)


class _Rounding:
    def __init__(self, search: Search, paper: PaperModel) -> None:
        self.search, self.paper = search, paper
        self.sensors = paper.question.fixed

    def run(self, record: Record, random: Random) -> None:
        paper, relaxation = self.paper, self._relax()
        if (values := relaxation.solve()) is not None:
            record.raise_bound(dual_bound(coarsen(paper.model, LEVELS), relaxation.prices()) * paper.unit)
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

    def _relax(self) -> Relaxation:
        relaxation = self.search.backend.relax(coarsen(self.paper.model, LEVELS))
        for node in sorted(self.sensors - self.paper.question.fixed):
            relaxation.fix_at_one(self.paper.sensor[node])
        return relaxation

    def _meets_pq(self) -> bool:
        question = self.paper.question
        if self.paper.task.goal.minimises_flow or not question.within_caps(self.sensors):
            return False
        return not self.search.judge.breaches(self.sensors, question.limits)

    def _best_sites(self, values: Sequence[float]) -> list[int]:
        """The paper's L, among the sites that the caps leave room for."""
        sensors, caps = self.sensors, self.paper.question.caps
        shares = {
            node: values[variable]
            for node, variable in self.paper.sensor.items()
            if values[variable] > TOLERANCE and node not in sensors
            if all(cap.weights.get(node, 0) <= 0 or cap.holds(sensors | {node}) for cap in caps)
        }
        largest = max(shares.values(), default=0.0)
        return [node for node, share in shares.items() if share >= largest - TOLERANCE]
