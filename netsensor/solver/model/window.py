"""What the relaxation knows of one target: the attacks seen on it, and the vertices that they used."""

from collections import Counter
from collections.abc import Iterator

from netsensor.solver.flow.closure import Closure
from netsensor.solver.flow.flows import State
from netsensor.solver.model.oracle import Oracle, Violation
from netsensor.solver.model.subnet import Subnet

LATEST = 30  # attacks get a row each
REPEATS = 3  # a failure that let this many attacks through gets a cut model of its own


class Window:
    def __init__(self, oracle: Oracle, target: int) -> None:
        self.oracle, self.target = oracle, target
        self.vertices = {oracle.problem.targets[target].node}
        self.latest: list[Violation] = []
        self.seen = Counter({State(target): REPEATS})

    def widen(self, violation: Violation) -> None:
        state = violation.state
        self.vertices.update(violation.flow.through)
        if violation not in self.latest:
            self.latest = [violation, *self.latest[: LATEST - 1]]
        self.seen[state] += 1

    def subnets(self, fixed: Closure) -> Iterator[tuple[State, Subnet]]:
        """The window with all arcs among its vertices, once for each state that has earned a copy."""
        target, paths = self.oracle.problem.targets[self.target], self.oracle.flows.paths[self.target]
        copies = {
            state._replace(failed=state.failed and self.oracle.sites.unit(state.failed)): state
            for state, times in self.seen.items()
            if times >= REPEATS or state.failed in fixed.sensors
        }
        for state in copies.values():
            lost = [site for site in fixed.closers(self.vertices) if state.failed and site == state.failed]
            closed = fixed.without(lost[0]) if lost else fixed.closed
            if target.node not in closed:
                changed, rows = paths.changed(state.detour), paths.network.rows
                within = {v: changed.get(v, rows[v]) for v in sorted(self.vertices) if v not in closed}
                yield state, Subnet(within, target.node, target.supply)
