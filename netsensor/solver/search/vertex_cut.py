"""The lightest placement that lets nothing at all through: one minimum vertex cut."""

from collections import defaultdict

from netsensor.solver.flow.network import Network
from netsensor.solver.model.oracle import Oracle
from netsensor.solver.problem import Sensors
from netsensor.solver.search.greedy import added_weight
from netsensor.solver.sites.base import Swap
from netsensor.solver.subproblem import Subproblem


def vertex_cut(oracle: Oracle, subproblem: Subproblem) -> Sensors:
    """Part all attackers from all targets that need help, as far as sensors can.

    Vertex v becomes an arc from 2v to 2v + 1, as wide as its weight. Whatever cannot be closed is
    wider than all the rest together.
    """
    problem, arcs = oracle.problem, oracle.graph.any_path.network.rows
    closure = oracle.closure(oracle.sites.least)

    def lightest(vertex: int) -> Swap | None:
        swaps = oracle.sites.additions(subproblem, closure, vertex)
        return min(swaps, key=lambda swap: added_weight(subproblem, swap), default=None)

    weights = {v: added_weight(subproblem, swap) for v in oracle.sites.closable if (swap := lightest(v))}
    weights |= dict.fromkeys(closure.closed, 0)
    wide, sink = sum(weights.values()) + 1, 2 * len(arcs)
    rows: dict[int, dict[int, int]] = defaultdict(dict)
    for head, tails in enumerate(arcs):
        rows[2 * head] = {2 * tail + 1: wide for tail in tails}
        rows[2 * head + 1] = {2 * head: weights.get(head, wide)}
    rows[sink] = {2 * problem.targets[target].node + 1: wide for target in oracle.exposed(subproblem)}
    supply = {2 * v: wide for supply in problem.supplies for v, rate in supply.items() if rate}
    _, inside = Network([rows[vertex] for vertex in range(sink + 1)]).max_flow(sink, supply, frozenset())
    for vertex in sorted(weights.keys() - closure.closed):
        if 2 * vertex + 1 in inside and 2 * vertex not in inside and (swap := lightest(vertex)):
            closure.swap(*swap)
    return frozenset(closure.sensors)


def vertex_cut_is_lightest(oracle: Oracle, subproblem: Subproblem) -> bool:
    """With limits of 0, whole nodes, any path and the same attackers, every valid placement is such a cut."""
    problem = oracle.problem
    if problem.catalogue or oracle.graph.split or oracle.graph.routes or len(problem.supplies) > 1:
        return False
    if any(target.supply.get(target.node) for target in problem.targets):
        return False
    return not any(subproblem.limits[target] for target in oracle.exposed(subproblem))
