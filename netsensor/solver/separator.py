"""The lightest placement that lets nothing at all through: one minimum vertex cut."""

from netsensor.solver.judge import Judge
from netsensor.solver.network import Network
from netsensor.solver.problem import Problem, Target
from netsensor.solver.question import Question, Sensors, weigh


def separator(judge: Judge, question: Question) -> Sensors:
    """Part all attackers from all targets that need help, as far as sensors can.

    Node v becomes an arc from 2v to 2v + 1, as wide as its weight. Whatever cannot take a sensor is
    wider than all sites together.
    """
    problem, sink = judge.problem, 2 * judge.problem.size
    wide = weigh(question.weights, problem.allowed) + 1
    capacity = {(2 * tail + 1, 2 * head): wide for tail, head in problem.capacity}
    capacity |= {(2 * v, 2 * v + 1): question.weights.get(v, wide) for v in range(problem.size)}
    capacity |= {(2 * v, 2 * v + 1): 0 for v in question.fixed}
    capacity |= {(2 * problem.targets[t].node + 1, sink): wide for t in judge.exposed(question.limits)}
    supply = {2 * v: wide for supply in problem.supplies for v, rate in supply.items() if rate}
    network = Network(Problem(sink + 1, capacity, (Target(sink, supply),), frozenset()))
    inside = network.max_flow(sink, supply, frozenset()).near_sink
    cut = {v for v in problem.allowed if 2 * v + 1 in inside and 2 * v not in inside}
    return question.fixed | cut | {v for v in problem.allowed if not question.weights[v]}


def separator_is_lightest(judge: Judge, question: Question) -> bool:
    """With limits of 0 and the same attackers for all, every valid placement is such a cut."""
    problem = judge.problem
    if len(problem.supplies) > 1 or any(target.supply.get(target.node) for target in problem.targets):
        return False
    return not any(question.limits[target] for target in judge.exposed(question.limits))
