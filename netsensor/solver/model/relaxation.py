"""The lazy model: the cut model of the paper, on only those parts of the network that attacks have used.

Flow in a subgraph never exceeds flow in the graph, so this is a relaxation. Its optimum is a lower
bound, and is the true optimum as soon as its placement passes the exact check.
"""

from collections import defaultdict
from dataclasses import dataclass, replace

from netsensor.solver.backends.exact import solve_exactly
from netsensor.solver.backends.linear import Backend, Model
from netsensor.solver.flow.oracle import Oracle, Violation
from netsensor.solver.model.cut import write_cut
from netsensor.solver.model.subnet import reduce
from netsensor.solver.model.subproblem import Sensors, Subproblem, weigh
from netsensor.solver.model.window import Window

WORK_PER_CLAUSE = 1e-5

Group = tuple[int, ...]  # of targets


@dataclass(frozen=True)
class Relaxed:
    bound: int
    sensors: Sensors | None  # the best found within the cutoff
    finished: bool = True  # if not, the work ran out


class Relaxation:
    def __init__(self, oracle: Oracle, backend: Backend) -> None:
        self.oracle, self.backend = oracle, backend
        self.windows: dict[int, Window] = {}
        self._asked: Subproblem | None = None
        self._solved: dict[Group, Relaxed] = {}  # still bounds after windows widen or limits fall

    def learn(self, violation: Violation) -> None:
        if violation.target not in self.windows:
            self.windows[violation.target] = Window(self.oracle, violation.target)
        self.windows[violation.target].widen(violation)

    def solve(self, subproblem: Subproblem, cutoff: int, work: float) -> Relaxed:
        """Solve each group of windows apart, unless its last answer still stands."""
        self._ask(subproblem)
        groups = self._groups(subproblem)
        floors = self._floors(groups)
        bound = weigh(subproblem.weights, subproblem.fixed) + sum(floors.values())
        for group in groups:
            if bound <= cutoff and not self._stands(subproblem, group):
                others = bound - floors[group]
                self._solved[group] = self._optimise(subproblem, group, floors[group], cutoff - others, work)
                bound = others + self._solved[group].bound
        if bound > cutoff:
            return Relaxed(bound, None)
        self._solved = {group: self._solved[group] for group in groups}
        parts = self._solved.values()
        sensors = subproblem.fixed.union(*(part.sensors or () for part in parts))
        found = any(part.sensors is not None for part in parts) or not parts
        return Relaxed(bound, sensors if found else None, all(part.finished for part in parts))

    def _ask(self, subproblem: Subproblem) -> None:
        """Forget the results that this question makes void."""
        last, self._asked = self._asked, subproblem
        if last is None or replace(last, limits=subproblem.limits) != subproblem:
            self._solved = {}
        else:
            raised = {t for t, limit in enumerate(subproblem.limits) if limit > last.limits[t]}
            self._solved = {group: part for group, part in self._solved.items() if raised.isdisjoint(group)}

    def _groups(self, subproblem: Subproblem) -> list[Group]:
        """Targets whose windows share no site are independent, unless a cap ties them together."""
        active = [target for target in self.oracle.exposed(subproblem.limits) if target in self.windows]
        if subproblem.caps:
            return [tuple(active)]
        at_site = defaultdict(list)
        for target in active:
            for node in self._sites(subproblem, (target,)):
                at_site[node].append(target)
        groups, seen = [], set()
        for first in active:
            if first not in seen:
                seen.add(first)
                group = [first]
                for target in group:
                    joining = {t for node in self.windows[target].nodes for t in at_site.pop(node, ())} - seen
                    seen |= joining
                    group += joining
                groups.append(tuple(sorted(group)))
        return sorted(groups, key=len)

    def _floors(self, groups: list[Group]) -> dict[Group, int]:
        """Groups only merge, and need at least what their independent parts needed."""
        group_of = {target: group for group in groups for target in group}
        floors, counted = dict.fromkeys(groups, 0), set[int]()
        for part in sorted(self._solved, key=len, reverse=True):
            group = group_of[part[0]] if part else ()  # caps alone make a group of no targets
            if group in floors and counted.isdisjoint(part):
                counted.update(part)
                floors[group] += self._solved[part].bound
        return floors

    def _stands(self, subproblem: Subproblem, group: Group) -> bool:
        last = self._solved.get(group)
        if last is None or last.sensors is None or not last.finished:
            return False
        sensors = last.sensors | subproblem.fixed
        return not any(self.oracle.breach(target, sensors, subproblem.limits[target]) for target in group)

    def _sites(self, subproblem: Subproblem, group: Group) -> set[int]:
        nodes = set[int]().union(*(self.windows[target].nodes for target in group))
        return {
            node for node in nodes if node in self.oracle.problem.allowed and node not in subproblem.fixed
        }

    def _optimise(
        self, subproblem: Subproblem, group: Group, floor: int, cutoff: int, work: float
    ) -> Relaxed:
        model = Model(floor=floor, cutoff=cutoff)
        sensor = self._write(model, subproblem, group)
        self.oracle.deadline.work += WORK_PER_CLAUSE * len(model.clauses)
        outcome = solve_exactly(self.backend, model, work)
        values = outcome.values
        chosen = None if values is None else frozenset(node for node in sensor if values[sensor[node]])
        if not outcome.finished:
            return Relaxed(max(floor, min(outcome.bound, cutoff)), chosen, finished=False)
        return Relaxed(cutoff + 1 if chosen is None else weigh(subproblem.weights, chosen), chosen)

    def _write(self, model: Model, subproblem: Subproblem, group: Group) -> dict[int, int]:
        subnets = {target: self.windows[target].subnets(subproblem.fixed) for target in group}
        every = [subnet for target in group for subnet in subnets[target].values()]
        sites = reduce(every, self._sites(subproblem, group), subproblem.as_good, spares=self.oracle.survive)
        sensor = subproblem.write(model, sites | subproblem.helping_caps())
        for target in group:
            limit = subproblem.limits[target]
            self.windows[target].write_covers(model, sensor, subproblem.fixed, limit)
            for failed, subnet in subnets[target].items():
                self.oracle.deadline.check()
                write_cut(model, sensor, subnet, failed, limit)
        return sensor
