"""Find a placement, by adding a covering cut for every attack that the last one let through."""

import time

from netsensor.solver.flow import Flows
from netsensor.solver.problem import Goal, Placement, Problem, Settings


def solve(problem: Problem, goal: Goal, settings: Settings, flows: Flows | None = None) -> Placement:
    started, flows = time.monotonic(), flows or Flows(problem)
    baseline = max(flows.values(frozenset()))
    limit = baseline if goal.minimises_flow or goal.limit(baseline) is None else goal.limit(baseline)
    assert limit is not None
    best, worst = None, 0
    while limit >= 0 and (found := _cheapest(flows, goal, limit)) is not None:
        failures = [found, *(found - {node} for node in found if goal.survive)]
        best, worst = found, max(max(flows.values(left)) for left in failures)
        limit = worst - 1 if goal.minimises_flow else -1
    if best is None:
        return Placement("infeasible", problem.allowed, None, "ortools", settings.method)
    bound, seconds = worst if goal.minimises_flow else problem.cost(best), time.monotonic() - started
    return Placement("optimal", best, bound, "ortools", settings.method, True, True, False, seconds, seconds)


def _cheapest(flows: Flows, goal: Goal, limit: int) -> frozenset[int] | None:
    from ortools.sat.python import cp_model

    problem, model, solver = flows.problem, cp_model.CpModel(), cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    d = {v: model.new_int_var(int(v in problem.required), 1, "") for v in sorted(problem.allowed)}
    count, cost = sum(d.values()), sum(problem.cost({v}) * d[v] for v in d)
    changes = model.new_int_var(0, 10**6, "")
    model.add(changes >= sum(d[v] for v in d if v not in problem.deployed))
    model.add(changes >= sum(boxes * (1 - d.get(v, 0)) for v, boxes in problem.deployed.items()))
    for measure, cap in (count, goal.sensors), (cost, goal.budget), (changes, goal.max_changes):
        if cap is not None:
            model.add(measure <= cap)
    first = count if goal.minimises_flow and goal.budget is None else cost
    model.minimize(10**6 * first + 10**3 * changes + count)
    while solver.solve(model) == cp_model.OPTIMAL:
        sensors, met = frozenset(v for v in d if solver.value(d[v])), True
        for failed in [None, *(sensors if goal.survive else ())]:
            for index, target in enumerate(problem.targets):
                flow = flows.flow(index, sensors - {failed})
                excess = flow.value - (limit if target.limit is None else min(limit, target.limit))
                if excess > 0:
                    sites = [v for v in flow.through if v in d and v != failed]
                    model.add(sum(min(flow.through[v], excess) * d[v] for v in sites) >= excess)
                    met = False
        if met:
            return sensors
    return None
