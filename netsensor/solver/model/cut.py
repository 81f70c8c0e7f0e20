"""The cut model of one target under a fixed limit.

    d[v]    1 if v has a sensor
    r[v]    1 if the attack gets past v; r[target] = 0 and r[super source] = 1
    x[u,v]  1 if the arc crosses the cut with no sensor on it

    r[u] <= r[v] + d[v] + x[u,v]       for every arc
    sum of c[u,v] x[u,v] <= limit

The paper's constraint (6) has d[u] + d[v], which counts a node twice along a path and so halves the
LP bound. An arc wider than the limit can never be left open, and gets no x.
"""

from collections.abc import Mapping

from netsensor.solver.backends.linear import Model
from netsensor.solver.model.subnet import Subnet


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
        if head in subnet.supply:
            write_arc([*ends], limit + 1 if subnet.floods(head) else subnet.supply[head])
        for tail, capacity in tails.items():
            write_arc([~past[tail], *ends], capacity)
    model.at_most(left_open, limit)
