"""The lowest worst flow for each number of sensors."""

from dataclasses import replace

from netsensor.solver.flow import Flows
from netsensor.solver.problem import FrontierPoint, Goal, Problem, Settings
from netsensor.solver.solve import solve


def frontier(
    problem: Problem, settings: Settings, up_to: int | None = None, flows: Flows | None = None, start: int = 0
) -> list[FrontierPoint]:
    flows = flows or Flows(problem)
    plain = replace(problem, targets=tuple(replace(target, limit=None) for target in problem.targets))
    floor, points = max(flows.values(problem.allowed)), []
    for budget in range(max(start, len(problem.required)), 1 + (problem.size if up_to is None else up_to)):
        sensors = solve(plain, Goal(sensors=budget), settings).sensors
        worst = max(flows.values(sensors))
        points.append(FrontierPoint(budget, sensors, worst, worst))
        if worst == floor:
            break
    return points
