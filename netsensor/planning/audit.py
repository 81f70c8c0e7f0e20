"""What the boxes in service achieve today."""

from dataclasses import dataclass
from fractions import Fraction

from netsensor.notes import Note
from netsensor.planning.changes import compare_boxes
from netsensor.planning.inputs import Inputs
from netsensor.planning.routes import Route, open_routes
from netsensor.planning.scenario import Scenario, quality
from netsensor.planning.sensors import Duty, duties, overload_warnings


@dataclass(frozen=True)
class AuditedTarget:
    name: str
    baseline: int
    today: int
    limit: int | None
    routes: list[Route]

    @property
    def over_limit(self) -> bool:
        return self.limit is not None and self.today > self.limit


@dataclass(frozen=True)
class Audit:
    inputs: Inputs
    floor: Fraction | None
    baseline: int
    today: int
    targets: tuple[AuditedTarget, ...]
    duties: list[Duty]
    notes: tuple[Note, ...]

    @property
    def worst_failure(self) -> Duty | None:
        def harm(duty: Duty) -> tuple[int, int]:
            return duty.worst_without, sum(each.unguarded - each.guarded for each in duty.exposures)

        return max(self.duties, key=harm, default=None)

    @property
    def passes(self) -> bool:
        return self.floor is None or self.quality(self.today) >= self.floor

    def quality(self, worst: int) -> Fraction:
        return quality(worst, self.baseline)


def audit_deployment(inputs: Inputs, floor: Fraction | None = None) -> Audit:
    scenario = Scenario(inputs)
    today = scenario.attacks(scenario.today)
    as_is = compare_boxes(scenario.boxes, scenario.unlocated, scenario.today, scenario.topology.nodes)
    targets = tuple(
        AuditedTarget(
            target.name,
            scenario.baseline[at],
            today[at],
            target.limit,
            open_routes(scenario, target.name, scenario.attack(target.name, scenario.today)),
        )
        for at, target in enumerate(scenario.policy.targets)
    )
    on_duty = duties(scenario, as_is)
    notes = (*scenario.notes(), *(Note("warning", message) for message in overload_warnings(on_duty)))
    return Audit(inputs, floor, max(scenario.baseline), max(today), targets, on_duty, notes)
