"""The cut model of one state under a fixed limit.

    d[v]    1 if v is closed
    r[v]    1 if the attack gets past v; r[target] = 0 and r[super source] = 1
    x[u,v]  1 if the arc crosses the cut with no sensor on it

    r[u] <= r[v] + d[v] + x[u,v]       for every arc
    sum of c[u,v] x[u,v] <= limit

The paper's constraint (6) has d[u] + d[v], which counts a node twice along a path and so halves the
LP bound. An arc wider than the limit can never be left open, and gets no x.
"""

from collections.abc import Callable

from netsensor.solver.backends.linear import Model, Terms
from netsensor.solver.model.subnet import Subnet


def write_cut(model: Model, closers: Callable[[int], list[int]], subnet: Subnet, widest: int) -> Terms:
    """Returns the sum of c x, which the caller holds to a limit of at most `widest`."""
    model.has_cuts = True
    past = {vertex: model.variable() for vertex in subnet.tails if vertex != subnet.sink}
    left_open: dict[int, int] = {}

    def write_arc(clause: list[int], capacity: int) -> None:
        if capacity <= widest:
            clause.append(model.variable())
            left_open[clause[-1]] = capacity
        model.clauses.append(clause)

    for head, tails in subnet.tails.items():
        ends = [past[head], *closers(head)] if head in past else closers(head)
        if head in subnet.supply:
            write_arc([*ends], widest + 1 if subnet.floods(head) else subnet.supply[head])
        for tail, capacity in tails.items():
            write_arc([~past[tail], *ends], capacity)
    return left_open
