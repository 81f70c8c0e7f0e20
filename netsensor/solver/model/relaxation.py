"""The relaxation: covering rows, and cut models on only those parts of the network that attacks have used.

Flow in a subgraph never exceeds flow in the graph. So its optimum is a lower bound, and is the true
optimum as soon as its placement passes the exact check.
"""

from collections import defaultdict
from dataclasses import dataclass, replace

from netsensor.solver.backends.exact import solve_exactly
from netsensor.solver.backends.linear import Backend
from netsensor.solver.flow.flows import State
from netsensor.solver.model.covering import Cover, Pool
from netsensor.solver.model.formulation import Formulation
from netsensor.solver.model.oracle import Oracle, Violation
from netsensor.solver.model.subnet import reduce
from netsensor.solver.model.window import Window
from netsensor.solver.problem import Sensors
from netsensor.solver.subproblem import Subproblem, weigh

WORK_PER_ROW = 1e-5

Group = tuple[int, ...]  # of targets


@dataclass(frozen=True)
class Relaxed:
    bound: int
    sensors: Sensors | None  # the best found within the cutoff
    finished: bool = True  # if not, the work ran out
    whole: bool = True  # if not, `sensors` lacks the groups for which none were found


class Relaxation:
    def __init__(self, oracle: Oracle, backend: Backend) -> None:
        self.oracle, self.backend = oracle, backend
        self.windows: dict[int, Window] = {}
        self.covers = Pool()
        self._asked: Subproblem | None = None
        self._solved: dict[Group, Relaxed] = {}  # still bounds after rows are added or limits fall

    def learn(self, violation: Violation) -> None:
        (target, *_), flow = violation
        if target not in self.windows:
            self.windows[target] = Window(self.oracle, target)
        self.windows[target].widen(violation)
        if violation.state != State(target):  # no cut model may speak for it
            self.covers.add(
                Cover(target, frozenset(flow.through.keys() & self.oracle.sites.closable), flow.value)
            )

    def solve(self, subproblem: Subproblem, cutoff: int, work: float) -> Relaxed:
        """Solve each group of targets apart, unless its last answer still stands."""
        self._ask(subproblem)
        groups = self._groups(subproblem)
        floors = self._floors(groups)
        bound = weigh(subproblem.weight, subproblem.fixed) + sum(floors.values())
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
        found = [part.sensors is not None for part in parts]
        return Relaxed(
            bound,
            sensors if any(found) or not parts else None,
            all(part.finished for part in parts),
            all(found),
        )

    def _ask(self, subproblem: Subproblem) -> None:
        """Forget the results that this subproblem makes void."""
        last, self._asked = self._asked, subproblem
        if last is None or replace(last, limits=subproblem.limits) != subproblem:
            self._solved = {}
        else:
            raised = {t for t, limit in enumerate(subproblem.limits) if limit > last.limits[t]}
            self._solved = {group: part for group, part in self._solved.items() if raised.isdisjoint(group)}

    def _groups(self, subproblem: Subproblem) -> list[Group]:
        """Targets that share no host of a sensor are independent, unless a cap or a rule ties them."""
        sites = self.oracle.sites
        active = [
            t for t in self.oracle.exposed(subproblem) if t in self.windows or t in self.covers.by_target
        ]
        if subproblem.caps or subproblem.ladder or sites.couples(subproblem):
            return [tuple(active)]
        closed, hosts, served = self._closed(subproblem), dict[int, set[int]](), defaultdict(list)
        for target in active:
            vertices = self._vertices(subproblem, (target,)) - closed
            hosts[target] = {node for vertex in vertices for node in sites.hosts(vertex)}
            for node in hosts[target]:
                served[node].append(target)
        groups, seen = [], set()
        for first in active:
            if first not in seen:
                seen.add(first)
                group = [first]
                for target in group:
                    joining = {t for node in hosts[target] for t in served.pop(node, ())} - seen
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
        closure = self.oracle.closure(last.sensors | subproblem.fixed)
        plain = self.oracle.assigned(subproblem, closure)
        return not any(self.oracle.is_violated(plain, target, closure) for target in group)

    def _closed(self, subproblem: Subproblem) -> set[int]:
        """The vertices that nobody need close again. An edge's other end may back up a box that fails.

        A row that names a closed twin speaks of the open ones.
        """
        sites = (site for site in subproblem.fixed if site.whole or not self.oracle.survive)
        closed = (vertex for site in sites for vertex in self.oracle.graph.closed_by(site))
        return {vertex for vertex in closed if vertex not in self.oracle.sites.twins}

    def _vertices(self, subproblem: Subproblem, group: Group) -> set[int]:
        windows = (self.windows[target].vertices for target in group if target in self.windows)
        covers = (cover.vertices for cover in self.covers.binding(subproblem, group))
        return {
            vertex for vertex in set[int]().union(*windows, *covers) if vertex in self.oracle.sites.closable
        }

    def _optimise(
        self, subproblem: Subproblem, group: Group, floor: int, cutoff: int, work: float
    ) -> Relaxed:
        formulation = self._write(subproblem, group)
        # An optimum can fall where a window has let go of old rows about failures.
        known = 0 if self.windows and self.oracle.survive else floor
        model = replace(formulation.model, floor=known, cutoff=cutoff)
        self.oracle.deadline.work += WORK_PER_ROW * len(model.clauses)
        outcome = solve_exactly(self.backend, model, work)
        chosen = None if outcome.values is None else formulation.choice.read(outcome.values)
        if not outcome.finished:
            return Relaxed(max(floor, min(outcome.bound, cutoff)), chosen, finished=False)
        return Relaxed(cutoff + 1 if chosen is None else max(floor, weigh(subproblem.weight, chosen)), chosen)

    def _write(self, subproblem: Subproblem, group: Group) -> Formulation:
        oracle, covers = self.oracle, self.covers.binding(subproblem, group)
        fixed = oracle.closure(subproblem.fixed)
        windows = [self.windows[target] for target in group if target in self.windows]
        subnets = [each for window in windows for each in window.subnets(fixed)]
        within: dict[int, list[frozenset[int]]] = defaultdict(list)
        for cover in covers:
            for vertex in cover.vertices:
                within[vertex].append(cover.vertices)

        def as_good(guard: int, vertex: int) -> bool:
            everywhere = all(guard in vertices for vertices in within.get(vertex, ()))
            return everywhere and oracle.sites.stands_in(subproblem, guard, vertex)

        vertices = self._vertices(subproblem, group) - self._closed(subproblem)
        vertices = reduce((subnet for _, subnet in subnets), vertices, within.keys(), as_good, oracle.survive)
        formulation = Formulation(oracle, subproblem, vertices)
        for cover in covers:
            formulation.write_cover(cover)
        for violation in (each for window in windows for each in window.latest):
            if violation.state.detour is None:
                formulation.write_flow(violation)
        for state, subnet in subnets:
            oracle.deadline.check()
            formulation.write_cut(state, subnet)
        return formulation
