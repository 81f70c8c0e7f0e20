"""Quality against the number of sensors."""

from dataclasses import dataclass
from fractions import Fraction

from netsensor.errors import SolverError
from netsensor.notes import Note
from netsensor.planning.scenario import Scenario, quality
from netsensor.solver.frontier import frontier
from netsensor.solver.problem import Settings


@dataclass(frozen=True)
class Point:
    count: int  # at most this many sensors
    sensors: tuple[str, ...]
    worst: int
    lower_bound: int

    @property
    def proven(self) -> bool:
        return self.worst == self.lower_bound


@dataclass(frozen=True)
class Curve:
    baseline: int
    points: tuple[Point, ...]
    today_count: int
    today: int
    notes: tuple[Note, ...]

    def quality(self, worst: int) -> Fraction:
        return quality(worst, self.baseline)


def quality_curve(scenario: Scenario, settings: Settings, start: int = 0, up_to: int | None = None) -> Curve:
    problem, points = scenario.problem, []
    for found in frontier(problem, settings, start=start, up_to=up_to, flows=scenario.flows):
        sensors = scenario.named(found.sensors)
        worst = max(scenario.attacks(sensors))
        within_rules = problem.required <= found.sensors <= problem.allowed and len(sensors) <= found.budget
        if not within_rules or found.lower_bound > worst:
            raise SolverError(
                f"the point for {found.budget} sensors fails the exact check. Please report this."
            )
        points.append(Point(found.budget, tuple(sorted(sensors)), worst, found.lower_bound))
    today = max(scenario.attacks(scenario.today))
    return Curve(max(scenario.baseline), tuple(points), len(scenario.today), today, scenario.notes())
