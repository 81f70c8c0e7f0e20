"""One subproblem as a linear model: its sites, weights, caps and ladder, then any rows about flows.

On a ladder, above[t, limit] = 1 lets target t pass that rung, and only so many targets may.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Set
from itertools import pairwise
from math import gcd

from netsensor.solver.backends.linear import Model
from netsensor.solver.flow.flows import State
from netsensor.solver.model.covering import Cover
from netsensor.solver.model.cut import write_cut
from netsensor.solver.model.oracle import Oracle, Violation
from netsensor.solver.model.subnet import Subnet
from netsensor.solver.problem import Site
from netsensor.solver.subproblem import Subproblem, weigh


class Formulation:
    def __init__(self, oracle: Oracle, subproblem: Subproblem, vertices: Set[int]) -> None:
        """The objective leaves out the weight of the fixed sensors."""
        self.oracle, self.subproblem, self.model = oracle, subproblem, Model()
        self.fixed = oracle.closure(subproblem.fixed)
        self.choice = oracle.sites.write(self.model, subproblem, vertices)
        weighed = self.choice.weighed.items()
        self.model.objective = {variable: subproblem.weight(site) for variable, site in weighed}
        for weight, most in subproblem.caps:
            terms = {variable: factor for variable, site in weighed if (factor := weight(site))}
            self.model.at_most(terms, most - weigh(weight, subproblem.fixed))
        self._above: dict[int, dict[int, int]] = defaultdict(dict)  # by target, then rung from the top
        self._hit: dict[tuple[int, ...], int] = {}
        self._write_ladder()

    def write_cover(self, cover: Cover) -> None:
        cover = self._by_order(cover)
        for need, exempt in self._needs(cover):
            hits = self._hits(cover.vertices)
            if need == 1:
                self.model.clauses.append([*hits, *exempt])
            else:
                self.model.at_least(dict.fromkeys(hits, 1) | dict.fromkeys(exempt, need), need)

    def write_flow(self, violation: Violation) -> None:
        """A sensor at v takes at most f(v) from a known flow f, so

            sum of min(f(v), excess) d[v] >= excess

        The cut model implies this, but would have to search to see it. If a sensor may fail, the
        sum must hold without any one of them.
        """
        (target, _, failed), flow = violation
        if (broken := self._rung_below(target, flow.value)) is None or not flow.avoids(self.fixed.closed):
            return
        unit, closers = gcd(*flow.through.values()), self.choice.closers
        excess, takes = -((broken[0] - flow.value) // unit), Counter[int]()
        for vertex in flow.through.keys() & closers.keys():
            for variable in closers[vertex]:
                takes[variable] = min(takes[variable] + flow.through[vertex] // unit, excess)
        spare = min(takes.values(), default=0) if self.oracle.survive else 0
        self.model.at_least({**takes, **dict.fromkeys(broken[1], excess + spare)}, excess + spare)
        if failed:
            working = {each for vertex in flow.through for each in self.closers(vertex, failed)}
            self.model.at_least({v: takes[v] for v in working} | dict.fromkeys(broken[1], excess), excess)

    def write_cut(self, state: State, subnet: Subnet) -> None:
        target, widest = state.target, self.subproblem.limit(state.target, state.failed)
        left_open = write_cut(self.model, lambda v: self.closers(v, state.failed), subnet, widest)
        rungs = [widest, *(min(rung, widest) for rung in self._above[target])]
        steps = zip(self._above[target].values(), pairwise(rungs), strict=True)
        self.model.at_most({**left_open, **{above: low - high for above, (high, low) in steps}}, rungs[-1])

    def _write_ladder(self) -> None:
        ladder, oracle = self.subproblem.ladder, self.oracle
        for passing, rung in enumerate(ladder):
            if passing and rung < ladder[passing - 1]:
                at_risk = [
                    t for t, most in enumerate(self.subproblem.limits) if min(most, oracle.baseline[t]) > rung
                ]
                for target in at_risk:
                    above, higher = self.model.variable(), list(self._above[target].values())
                    self._above[target][rung] = above
                    if higher:
                        self.model.clauses.append([~higher[-1], above])
                    if oracle.floors[target] > rung:
                        self.model.clauses.append([above])
                self.model.at_most({self._above[target][rung]: 1 for target in at_risk}, passing)

    def _rung_below(self, target: int, value: int) -> tuple[int, list[int]] | None:
        """The highest limit that a flow breaks, with the variable that would excuse it."""
        if value > (limit := self.subproblem.limits[target]):
            return limit, []
        return next(((rung, [above]) for rung, above in self._above[target].items() if value > rung), None)

    def _by_order(self, cover: Cover) -> Cover:
        """Twins close in order, so a flow that needs k of them is stopped just when the k-th last closes."""
        twins = self.oracle.sites.twins
        if not (needed := Counter(twins[vertex] for vertex in cover.vertices if vertex in twins)):
            return cover
        vertices = {vertex for vertex in cover.vertices if vertex not in twins}
        for alike, count in needed.items():
            still_open = [twin for twin in alike if twin not in self.fixed.closed]
            vertices.update([still_open[-count]] if count <= len(still_open) else alike)
        return cover._replace(vertices=frozenset(vertices))

    def _needs(self, cover: Cover) -> Iterator[tuple[int, list[int]]]:
        met = len(self.fixed.closers(cover.vertices)) if self.subproblem.fixed else 0
        broken = self._rung_below(cover.target, cover.value)
        if broken and met <= self.oracle.survive:
            yield 1 + self.oracle.survive - met, broken[1]
        if not met and cover.value > self.subproblem.intact.get(cover.target, cover.value):
            yield 1, []

    def closers(self, vertex: int, failed: Site | None) -> list[int]:
        lost = failed and self.oracle.sites.unit(failed)
        return [variable for variable, unit in self.choice.closers.get(vertex, {}).items() if unit != lost]

    def _hits(self, vertices: Iterable[int]) -> list[int]:
        """One term for each sensor, so that half a box on a flow's way in and out does not stop it."""
        if not self.choice.boxes:
            return list(
                {
                    closer: None
                    for vertex in sorted(vertices)
                    for closer in self.choice.closers.get(vertex, ())
                }
            )
        by_unit: dict[Site, dict[int, None]] = defaultdict(dict)
        for vertex in sorted(vertices):
            for variable, unit in self.choice.closers.get(vertex, {}).items():
                by_unit[unit][variable] = None
        return [self._any_of(tuple(variables)) for variables in by_unit.values()]

    def _any_of(self, closers: tuple[int, ...]) -> int:
        if len(closers) == 1:
            return closers[0]
        if closers not in self._hit:
            hit = self._hit[closers] = self.model.variable()
            boxes = dict.fromkeys(box for closer in closers for box in self.choice.boxes[closer])
            self.model.clauses += [[~hit, *closers], [~hit, *boxes]]
        return self._hit[closers]
