"""The LP over covering rows, which gains rows at its fractional points while they are worth it."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import permutations

from netsensor.solver.backends.exact import coarsen, dual_bound
from netsensor.solver.backends.linear import Backend, Model
from netsensor.solver.model.covering import Cover, Rebates, Separation
from netsensor.solver.model.formulation import Formulation
from netsensor.solver.model.oracle import Oracle
from netsensor.solver.subproblem import Subproblem, weigh

TOLERANCE = 1e-6
TAIL, TAIL_GAIN = 10, 0.01  # it ends when so many rounds have gained less than this share
RESOLUTION = 2**16
WORK_PER_TERM = 3e-7
WORK_PER_COLUMN = 1e-5


class CuttingPlanes:
    def __init__(
        self, oracle: Oracle, backend: Backend, subproblem: Subproblem, known: Iterable[Cover]
    ) -> None:
        self.oracle, self.subproblem = oracle, subproblem
        self.bound = 0
        self.converged = False
        self.point: dict[int, float] = {}
        self._objectives: list[float] = []
        self._formulation = Formulation(oracle, subproblem, oracle.sites.closable)
        self._model = Model(self._formulation.model.upper, objective=self._formulation.model.objective)
        self._lp, self._terms = backend.relax(self._model), 0
        self._fixed = Counter(vertex for site in subproblem.fixed for vertex in oracle.graph.closed_by(site))
        self._closes: dict[int, list[int]] = defaultdict(list)
        for vertex, closers in self._formulation.choice.closers.items():
            for variable in closers:
                self._closes[variable].append(vertex)
        oracle.deadline.work += WORK_PER_COLUMN * len(self._model.upper)
        self._add(known)

    def round(self, cutoff: int) -> list[Cover]:
        """Solve, and return the new rows. An LP with no solution is left to the exact solver to confirm."""
        values, subproblem = self._lp.solve(), self.subproblem
        self.oracle.deadline.work += WORK_PER_TERM * (self._terms + 10 * len(self._model.upper))
        if values is None:
            self.converged = True
            return []
        fixed = weigh(subproblem.weight, subproblem.fixed)
        objective = sum(factor * values[variable] for variable, factor in self._model.objective.items())
        self._objectives.append(objective)
        if math.ceil(objective - TOLERANCE) + fixed > self.bound:
            self.bound = max(self.bound, dual_bound(self._model, self._lp.prices()) + fixed)
        if self.bound > cutoff:
            return []
        self.point = dict(self._fixed)
        for variable, vertices in self._closes.items():
            if values[variable] > TOLERANCE:
                for vertex in vertices:
                    self.point[vertex] = self.point.get(vertex, 0) + values[variable]
        separation, targets = (
            Separation(self.oracle, self.point, self._rebates(values)),
            self.oracle.exposed(subproblem),
        )
        found = [cover for t in targets for cover in separation.violated(t, subproblem.limits[t])]
        self._add(found)
        recent = self._objectives[-TAIL:]
        self.converged = not found or (len(recent) == TAIL and 0 < recent[0] > (1 - TAIL_GAIN) * objective)
        return found

    def _add(self, covers: Iterable[Cover]) -> None:
        """Move all that the formulation has written into the LP."""
        written = self._formulation.model
        for cover in covers:
            self._formulation.write_cover(cover)
        for batch in self.oracle.deadline.in_batches(coarsen(written, RESOLUTION).all_rows()):
            for row in batch:
                self._model.rows.append(row)
                self._lp.add(row)
                self._terms += len(row[0])
                self.oracle.deadline.work += 8 * WORK_PER_TERM * len(row[0])
        written.clauses.clear()
        written.rows.clear()

    def _rebates(self, values: Sequence[float]) -> Rebates:
        """By how much two edges at a node cost less than their sum, where one box takes both."""
        boxes, rebates = self._formulation.choice.boxes, defaultdict[tuple[int, int], dict[int, float]](dict)
        by_unit = defaultdict(list)
        for vertex in self.point if boxes else ():
            for closer, unit in self._formulation.choice.closers.get(vertex, {}).items():
                if values[closer] > TOLERANCE and closer in boxes:
                    by_unit[unit].append((vertex, closer))
        for unit, closers in by_unit.items():
            for (onward, first), (back, second) in permutations(closers, 2):
                present = sum(values[box] for box in {*boxes[first], *boxes[second]})
                if (rebate := values[first] + values[second] - min(present, 1)) > TOLERANCE:
                    rebates[unit.node, onward][back] = rebates[unit.node, onward].get(back, 0) + rebate
        return dict(rebates)
