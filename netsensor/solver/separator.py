"""The lightest placement that lets nothing at all through: one minimum vertex cut."""

from netsensor.solver.judge import Judge
from netsensor.solver.network import Network
from netsensor.solver.problem import Problem, Target
from netsensor.solver.question import Question, Sensors, weigh


def separator(judge: Judge, question: Question) -> Sensors | None:
    """Part all attackers from all targets that are over their limit, as far as sensors can.

    Node v becomes an arc from 2v to 2v + 1 as wide as its weight. Links are wider than all sites together.
    """
    problem = judge.problem
    targets = [
        t
        for t, flow, limit in zip(problem.targets, judge.baseline, question.limits, strict=True)
        if flow > limit
    ]
    wide, sink = weigh(question.weights, problem.allowed) + 1, 2 * problem.size
    capacity = {(2 * tail + 1, 2 * head): wide for tail, head in problem.capacity}
    for node in range(problem.size):
        if node not in question.fixed and (
            width := question.weights[node] if node in problem.allowed else wide
        ):
            capacity[2 * node, 2 * node + 1] = width
    capacity.update({(2 * target.node + 1, sink): wide for target in targets})
    supply = {2 * node: wide for supply in problem.supplies for node, rate in supply.items() if rate}
    network = Network(Problem(sink + 1, capacity, (Target(sink, supply),), frozenset()))
    flow = network.max_flow(sink, supply, frozenset())
    cut = {
        tail // 2
        for tail, head in flow.arcs
        if head == tail + 1 and tail % 2 == 0 and head in flow.near_sink and tail not in flow.near_sink
    }
    return frozenset(cut & problem.allowed) | question.fixed
