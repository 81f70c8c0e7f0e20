"""A scenario and a goal, with a check of any placement that owes nothing to the solver's search."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from netsensor.planning.inputs import Inputs
from netsensor.planning.plan import TargetFlows
from netsensor.planning.routes import failed_link
from netsensor.planning.scenario import Scenario
from netsensor.solver.flow.flows import Flows
from netsensor.solver.goal import Goal, Limits, lowest
from netsensor.solver.problem import Sensors


class Task:
    def __init__(self, inputs: Inputs, goal: Goal) -> None:
        self.scenario = scenario = Scenario(inputs, goal)
        self.goal, self.problem = goal, scenario.judged.problem
        self.limits = scenario.flows.limits(goal, scenario.judged)

    def cost(self, sensors: Sensors) -> Fraction:
        return Fraction(self.problem.cost(sensors))

    def attacks(self, sensors: Sensors, flows: Flows | None = None) -> tuple[int, ...]:
        """As the goal counts them."""
        return self.scenario.attacks(sensors, self.goal.survive, flows or self.scenario.judged)

    def target_flows(self, sensors: Sensors) -> tuple[TargetFlows, ...]:
        scenario, today = self.scenario, self.scenario.today
        known, worst_case = scenario.flows, None if scenario.topology.ports is None else scenario.worst_case
        any_path, nothing = scenario.any_path if scenario.routed else None, (None,) * len(scenario.targets)

        def intact(flows: Flows | None, standing: Sensors = sensors) -> Sequence[int | None]:
            return scenario.attacks(standing, flows=flows) if flows else nothing

        def one_failed(flows: Flows | None) -> Sequence[int | None]:
            return self.attacks(sensors, flows) if flows and self.goal.survive else nothing

        columns: dict[str, Sequence[Any]] = {
            "name": scenario.targets,
            "baseline": scenario.baseline,
            "today": intact(known, today),
            "after": intact(known),
            "limit": self.limits.always if self.goal.survive else tuple(map(lowest, *self.limits)),
            "after_failure": one_failed(known),
            "worst_case": intact(worst_case),
            "worst_case_today": intact(worst_case, today),
            "worst_case_after_failure": one_failed(worst_case),
            "any_path": intact(any_path),
            "any_path_after_failure": one_failed(any_path),
            "failed_link": [failed_link(scenario, at, sensors) for at in known.targets],
        }
        return tuple(TargetFlows(**{key: each[at] for key, each in columns.items()}) for at in known.targets)

    def over_limit(
        self, sensors: Sensors, flows: Flows | None = None, limits: Limits | None = None
    ) -> dict[int, tuple[int, int]]:
        """The targets that receive too much, by position, each with its attack and its limit."""
        flows, limits = flows or self.scenario.judged, limits or self.limits
        checks = [(0, limits.intact)] * self.goal.no_worse + [(self.goal.survive, limits.always)]
        return {
            position: (bps, limit)
            for survive, most in checks
            for position, bps in enumerate(self.scenario.attacks(sensors, survive, flows))
            if (limit := most[position]) is not None and bps > limit
        }

    def worst_case_misses(self, sensors: Sensors) -> bool:
        """Where the goal is the lowest worst attack, it misses as soon as it is above that figure."""
        known, worst_case = self.scenario.flows, self.scenario.worst_case
        if worst_case is known:
            return False
        above = max(self.attacks(sensors, worst_case)) > max(self.attacks(sensors, known))
        limits = known.limits(self.goal, worst_case)  # for --no-worse, today has its worst case too
        return (self.goal.minimises_flow and above) or bool(self.over_limit(sensors, worst_case, limits))

    def broken_caps(self, sensors: Sensors) -> list[str]:
        used = {
            "sensors": len(sensors),
            "budget": self.cost(sensors),
            "max_changes": self.problem.changes(sensors),
        }
        return [
            name
            for name, value in used.items()
            if (cap := getattr(self.goal, name)) is not None and value > cap
        ]

    def is_met_by(self, sensors: Sensors) -> bool:
        return self.problem.admits(sensors) and not self.broken_caps(sensors) and not self.over_limit(sensors)

    def measure(self, sensors: Sensors) -> Fraction | int:
        return max(self.attacks(sensors)) if self.goal.minimises_flow else self.cost(sensors)

    def rank(self, sensors: Sensors) -> tuple[object, ...]:
        """Lower is better, in the order in which ties are broken."""
        ties = self.problem.changes(sensors), len(sensors)
        if not self.goal.minimises_flow:
            return self.cost(sensors), *ties
        spent = (
            len(sensors) if self.goal.budget is None and not self.problem.catalogue else self.cost(sensors)
        )
        return sorted(self.attacks(sensors), reverse=True), spent, *ties
