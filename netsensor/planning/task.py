"""A scenario and a goal, with a check of any placement that owes nothing to the solver's search."""

from fractions import Fraction

from netsensor.planning.inputs import Inputs
from netsensor.planning.plan import TargetFlows
from netsensor.planning.routes import failed_link
from netsensor.planning.scenario import Scenario
from netsensor.solver.flow.flows import Flows
from netsensor.solver.goal import Goal, lowest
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
        polled, nothing = scenario.topology.ports is not None, (None,) * len(scenario.targets)
        columns = (
            scenario.targets,
            scenario.baseline,
            scenario.attacks(today),
            scenario.attacks(sensors),
            self.limits.always if self.goal.survive else tuple(map(lowest, *self.limits)),
            self.attacks(sensors, scenario.flows) if self.goal.survive else nothing,
            scenario.attacks(sensors, flows=scenario.worst_case) if polled else nothing,
            scenario.attacks(today, flows=scenario.worst_case) if polled else nothing,
            scenario.attacks(sensors, flows=scenario.any_path) if scenario.routed else nothing,
            [failed_link(scenario, at, sensors) for at in scenario.flows.targets]
            if scenario.routed
            else nothing,
        )
        return tuple(TargetFlows(*row) for row in zip(*columns, strict=True))

    def over_limit(self, sensors: Sensors, flows: Flows | None = None) -> dict[int, tuple[int, int]]:
        """The targets that receive too much, by position, each with its attack and its limit."""
        checks = [(self.attacks(sensors, flows), self.limits.always)]
        if self.goal.no_worse:
            checks.insert(
                0, (self.scenario.attacks(sensors, 0, flows or self.scenario.judged), self.limits.intact)
            )
        return {
            position: (bps, limit)
            for attacks, limits in checks
            for position, (bps, limit) in enumerate(zip(attacks, limits, strict=True))
            if limit is not None and bps > limit
        }

    def worst_case_misses(self, sensors: Sensors) -> bool:
        """Under a goal with no limit: is the worst case above the figure?"""
        scenario = self.scenario
        if scenario.worst_case is scenario.flows:
            return False
        worst, known = (max(self.attacks(sensors, flows)) for flows in (scenario.worst_case, scenario.flows))
        limits = self.limits
        if self.goal.no_worse:  # today has its worst case too
            limits = scenario.flows.limits(self.goal, scenario.worst_case)
        pairs = zip(self.attacks(sensors, scenario.worst_case), limits.always, strict=True)
        return (self.goal.minimises_flow and worst > known) or any(
            most is not None and bps > most for bps, most in pairs
        )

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
