"""The lightest placement that lets nothing at all through: one minimum vertex cut."""

from netsensor.solver.flow.network import Network
from netsensor.solver.flow.oracle import Oracle
from netsensor.solver.model.subproblem import Sensors, Subproblem, weigh
from netsensor.solver.problem import Problem, Target


def vertex_cut(oracle: Oracle, subproblem: Subproblem) -> Sensors:
    """Part all attackers from all targets that need help, as far as sensors can.

    Node v becomes an arc from 2v to 2v + 1, as wide as its weight. Whatever cannot take a sensor is
    wider than all sites together.
    """
    problem, sink = oracle.problem, 2 * oracle.problem.size
    wide = weigh(subproblem.weights, problem.allowed) + 1
    capacity = {(2 * tail + 1, 2 * head): wide for tail, head in problem.capacity}
    capacity |= {(2 * v, 2 * v + 1): subproblem.weights.get(v, wide) for v in range(problem.size)}
    capacity |= {(2 * v, 2 * v + 1): 0 for v in subproblem.fixed}
    capacity |= {(2 * problem.targets[t].node + 1, sink): wide for t in oracle.exposed(subproblem.limits)}
    supply = {2 * v: wide for supply in problem.supplies for v, rate in supply.items() if rate}
    network = Network(Problem(sink + 1, capacity, (Target(sink, supply),), frozenset()))
    inside = network.max_flow(sink, supply, frozenset()).near_sink
    cut = {v for v in problem.allowed if 2 * v + 1 in inside and 2 * v not in inside}
    return subproblem.fixed | cut | {v for v in problem.allowed if not subproblem.weights[v]}


def vertex_cut_is_lightest(oracle: Oracle, subproblem: Subproblem) -> bool:
    """With limits of 0 and the same attackers for all, every valid placement is such a cut."""
    problem = oracle.problem
    if len(problem.supplies) > 1 or any(target.supply.get(target.node) for target in problem.targets):
        return False
    return not any(subproblem.limits[target] for target in oracle.exposed(subproblem.limits))
