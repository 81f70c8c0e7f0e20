"""What the boxes in service achieve today."""

from dataclasses import dataclass
from fractions import Fraction

from netsensor.notes import Note
from netsensor.planning.caveats import silent_nodes
from netsensor.planning.coverage import open_ports, refuse_if_open
from netsensor.planning.inputs import Inputs
from netsensor.planning.routes import Route, failed_link, open_routes
from netsensor.planning.scenario import Scenario, quality
from netsensor.planning.sensors import Duty, Overrun, duties, overrun, overrun_notes
from netsensor.solver.goal import Goal
from netsensor.topology.model import PortAccount


@dataclass(frozen=True)
class AuditedTarget:
    name: str
    baseline: int
    today: int
    limit: int | None
    routes: list[Route]
    worst_case: int | None  # where ports were polled
    any_path: int | None  # where attacks follow the IGP
    failed_link: str | None

    @property
    def over_limit(self) -> bool:
        return self.limit is not None and self.today > self.limit


@dataclass(frozen=True)
class Audit:
    inputs: Inputs
    goal: Goal  # its quality is the floor
    targets: tuple[AuditedTarget, ...]
    duties: list[Duty]
    notes: tuple[Note, ...]
    open_ports: tuple[PortAccount, ...]
    overrun: Overrun | None
    silent: dict[str, int]

    @property
    def baseline(self) -> int:
        return max(target.baseline for target in self.targets)

    @property
    def today(self) -> int:
        return max(target.today for target in self.targets)

    @property
    def worst_case(self) -> int | None:
        return (
            None if self.inputs.topology.ports is None else max(each.worst_case or 0 for each in self.targets)
        )

    @property
    def any_path(self) -> int | None:
        return None if self.goal.routing == "any" else max(each.any_path or 0 for each in self.targets)

    @property
    def worst_failure(self) -> Duty | None:
        def harm(duty: Duty) -> tuple[int, int]:
            return duty.worst_without, sum(each.unguarded - each.guarded for each in duty.exposures)

        return max(self.duties, key=harm, default=None)

    @property
    def shortfall(self) -> str | None:
        """When quality is below the floor: "" for as things are. None if it is not."""
        cases = {"": self.today}
        if self.inputs.files.policy.rules.unexplained_ports == "attack":
            cases["in the worst case"] = self.worst_case or 0
        if self.overrun and not self.overrun.by_choice:
            cases["once the overrun boxes fail open"] = self.overrun.worst
        floor = self.goal.quality or 0
        return next((case for case, worst in cases.items() if self.quality(worst) < floor), None)

    @property
    def passes(self) -> bool:
        return self.shortfall is None

    def quality(self, worst: int) -> Fraction:
        return quality(worst, self.baseline)


def audit_deployment(inputs: Inputs, goal: Goal) -> Audit:
    scenario = Scenario(inputs, goal)
    sensors, standing = scenario.today, scenario.deployment.sensors
    refuse_if_open(scenario, ports := open_ports(scenario, sensors))
    today, worst, any_path = (
        each.values(sensors) for each in (scenario.flows, scenario.worst_case, scenario.any_path)
    )
    targets = tuple(
        AuditedTarget(
            target.name,
            scenario.baseline[at],
            today[at],
            target.limit,
            open_routes(scenario, at, scenario.attack(at, sensors)),
            None if inputs.topology.ports is None else worst[at],
            any_path[at] if scenario.routed else None,
            failed_link(scenario, at, sensors),
        )
        for at, target in enumerate(scenario.policy.targets)
    )
    failing = overrun(scenario, standing)
    notes = (*scenario.notes(), *overrun_notes(scenario, failing))
    return Audit(
        inputs,
        goal,
        targets,
        duties(scenario, standing),
        notes,
        ports,
        failing,
        silent_nodes(scenario.network),
    )
