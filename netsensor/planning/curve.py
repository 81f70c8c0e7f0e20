"""Quality against the number of sensors, or against price under a catalogue."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from netsensor.errors import SolverError
from netsensor.notes import Note
from netsensor.planning.scenario import Scenario, quality
from netsensor.policy.goal import format_cost
from netsensor.solver.frontier import frontier
from netsensor.solver.problem import Price, Sensors
from netsensor.solver.results import Settings


@dataclass(frozen=True)
class Point:
    count: Price  # at most this many sensors, or this price
    sensors: tuple[str, ...]  # their nodes
    boxes: int
    worst: int
    lower_bound: int
    protected: int  # the targets that get less than with no sensors
    any_path: int | None = None  # where attacks follow the IGP
    worst_case: int | None = None  # where ports are unexplained

    @property
    def proven(self) -> bool:
        return self.worst == self.lower_bound


@dataclass(frozen=True)
class Curve:
    unit: Literal["sensors", "price"]
    baseline: int
    targets: int
    points: tuple[Point, ...]
    now: Point  # what is deployed; it has no bound
    notes: tuple[Note, ...]

    def quality(self, worst: int) -> Fraction:
        return quality(worst, self.baseline)

    def label(self, count: Price) -> str:
        return format_cost(count)


def quality_curve(
    scenario: Scenario, settings: Settings, start: Price = 0, up_to: Price | None = None
) -> Curve:
    flows, problem, points = scenario.judged, scenario.judged.problem, []

    def spent(sensors: Sensors) -> Price:
        return problem.cost(sensors) if problem.catalogue else len(sensors)

    def point(count: Price, sensors: Sensors, bound: int) -> Point:
        attacks = flows.values(sensors)
        return Point(
            count,
            scenario.nodes_of(sensors),
            len(sensors),
            max(attacks),
            bound,
            sum(bps < baseline for bps, baseline in zip(attacks, flows.baseline, strict=True)),
            max(scenario.any_path.values(sensors)) if scenario.routed else None,
            max(scenario.worst_case.values(sensors)) if scenario.worst_case is not flows else None,
        )

    for found in frontier(flows, settings, start, up_to):
        points.append(point(found.budget, found.sensors, found.lower_bound))
        within_rules = problem.admits(found.sensors) and spent(found.sensors) <= found.budget
        if not within_rules or found.lower_bound > points[-1].worst:
            raise SolverError(f"the point at {found.budget} fails the exact check. Please report this.")
    now = point(spent(scenario.today), scenario.today, 0)
    unit: Literal["sensors", "price"] = "price" if problem.catalogue else "sensors"
    return Curve(unit, max(scenario.baseline), len(scenario.targets), tuple(points), now, scenario.notes())
