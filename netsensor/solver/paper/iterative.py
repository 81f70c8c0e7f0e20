"""The paper's heuristics, PQIterativeBestSensor and PCIterativeBestSensor (its algorithms 1 and 2).

Solve the relaxed model, fix a sensor where d[v] is largest, and solve again. PQ stops when the true
flows meet the limits; as printed, its loop test is never true. PC stops when no d[v] is left above 0.

The paper calls its relaxation an LP, yet lists only d and cut as relaxed. With `binary_sides` the
variables a stay whole, as printed.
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


def run(engine: Engine, incumbent: Incumbent, seed: int, binary_sides: bool) -> None:
    """Rounding can use up a cap before the limits are met. The default method then has the last word."""
    rounding = _Rounding(engine, PaperModel(incumbent.instance, engine.oracle))
    try:
        rounding.run(incumbent, Random(seed), binary_sides)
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
        self.sensors = engine.oracle.sites.least
        self._chosen: list[int] = []

    def run(self, incumbent: Incumbent, random: Random, binary_sides: bool) -> None:
        paper, program = self.paper, self._relax(False)
        if (values := program.solve()) is not None:  # only an LP's bound can be checked exactly
            incumbent.raise_bound(dual_bound(coarsen(paper.model, LEVELS), program.prices()) * paper.unit)
        if binary_sides:
            values = (program := self._relax(True)).solve()
        while values is not None and not self._meets_pq():
            objective = sum(factor * values[variable] for variable, factor in paper.model.objective.items())
            if paper.add_failures(self.sensors, int(objective * paper.unit)):
                program = self._relax(binary_sides)
            elif best := self._best_sites(values):
                self._chosen.append(variable := random.choice(best))
                site = paper.choice.weighed[variable]
                self.sensors = frozenset(each for each in self.sensors if each.node != site.node) | {site}
                program.fix_at_one(variable)
            else:
                return
            values = program.solve()

    def _relax(self, binary_sides: bool) -> LinearProgram:
        model = coarsen(self.paper.model, LEVELS)
        program = self.engine.backend.relax(model, self.paper.sides if binary_sides else ())
        for variable in self._chosen:
            program.fix_at_one(variable)
        return program

    def _meets_pq(self) -> bool:
        subproblem, oracle = self.paper.subproblem, self.engine.oracle
        if self.paper.instance.goal.minimises_flow or not subproblem.within_caps(self.sensors):
            return False
        return oracle.meets(subproblem, oracle.closure(self.sensors))

    def _best_sites(self, values: Sequence[float]) -> list[int]:
        """The paper's L, among the sites that the caps leave room for."""
        sensors, caps = self.sensors, self.paper.subproblem.caps
        shares = {
            variable: values[variable]
            for variable, site in self.paper.choice.weighed.items()
            if values[variable] > TOLERANCE and site not in sensors
            if all(cap.weight(site) <= 0 or cap.holds(sensors | {site}) for cap in caps)
        }
        largest = max(shares.values(), default=0.0)
        return [variable for variable, share in shares.items() if share >= largest - TOLERANCE]
