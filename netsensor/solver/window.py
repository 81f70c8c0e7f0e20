"""One target's part of the lazy model: the nodes that attacks on it have used, and the arcs among them.

    d[v]    1 if v has a sensor
    r[v]    1 if the attack gets past v; r[target] = 0, and r[super source] = 1
    x[u,v]  1 if the arc is left open across the cut

    r[u] <= r[v] + d[v] + x[u,v]       for every arc
    sum of c[u,v] x[u,v] <= limit

The paper's constraint (6) has d[u] + d[v], which counts a node twice along a path and so halves the
LP bound. An arc wider than the limit can never be left open, and gets no x.
"""

from collections.abc import Mapping, Set

from netsensor.solver.judge import Judge, Threat
from netsensor.solver.linear import Model
from netsensor.solver.subnet import Subnet

COVERS = 30
CONN = 1

Subnets = dict[int | None, Subnet]  # by the sensor that has failed


class Window:
    def __init__(self, judge: Judge, index: int) -> None:
        self.judge, self.target = judge, judge.problem.targets[index]
        self.nodes = {self.target.node}
        self.failures: list[int | None] = [None]
        self.threats: list[Threat] = []

    def widen(self, threat: Threat) -> None:
        if threat not in self.threats:
            self.threats = [threat, *self.threats[: COVERS - 1]]
        self.nodes.update(threat.flow.through)

    def guard_against(self, failed: int | None) -> None:
        if failed not in self.failures:
            self.failures.append(failed)

    def subnets(self, fixed: Set[int]) -> Subnets:
        sink, tails = self.target.node, self.judge.flows.network.tails
        return {
            failed: Subnet(tails, nodes, sink, self.target.supply)
            for failed in self.failures
            if sink in (nodes := {node for node in self.nodes if node not in fixed or node == failed})
        }

    def write_covers(self, model: Model, sensor: Mapping[int, int], fixed: Set[int], limit: int) -> None:
        """A sensor takes at most f(v) from a known flow f: sum of min(f(v), excess) d[v] >= excess.

        The cut model implies these rows, but would have to search to see it. Where a sensor may
        fail, one that takes the whole excess is still not enough.
        """
        for threat in self.threats:
            through, excess = threat.flow.through, threat.flow.value - limit
            if excess > 0 and through.keys().isdisjoint(fixed):
                terms = {sensor[node]: min(rate, excess) for node, rate in through.items() if node in sensor}
                model.at_least(terms, excess + (min(terms.values(), default=0) if self.judge.survive else 0))
                if self.judge.survive:
                    model.at_least(dict.fromkeys(terms, 1), 2)


def write_cut(
    model: Model, sensor: Mapping[int, int], subnet: Subnet, failed: int | None, limit: int
) -> None:
    past = {node: model.variable() for node in subnet.tails if node != subnet.sink}
    left_open: dict[int, int] = {}

    def write_arc(clause: list[int], capacity: int) -> None:
        if capacity <= limit:
            clause.append(model.variable())
            left_open[clause[-1]] = capacity
        model.clauses.append(clause)

    for head, tails in subnet.tails.items():
        ends = [past[head]] if head in past else []
        if head in sensor and head != failed:
            ends.append(sensor[head])
        if len(ends) == 2 and CONN:
            model.clauses.append([~end for end in ends])  # nothing gets past a sensor
        if head in subnet.supply:
            write_arc([*ends], limit + 1 if subnet.floods(head) else subnet.supply[head])
        for tail, capacity in tails.items():
            write_arc([~past[tail], *ends], capacity)
    model.at_most(left_open, limit)
