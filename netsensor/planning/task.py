"""A scenario and a goal, as the solver takes them, with an independent judge of any placement."""

from collections.abc import Set
from fractions import Fraction

from netsensor.errors import InputError
from netsensor.planning.inputs import Inputs
from netsensor.planning.plan import PlanGoal, TargetFlows
from netsensor.planning.scenario import Scenario
from netsensor.policy.goal import GoalSpec
from netsensor.policy.schema import Policy
from netsensor.policy.transform import COST_UNITS
from netsensor.solver.problem import Goal


def choose_goal(asked: GoalSpec, policy: Policy) -> PlanGoal:
    goal = asked.over(policy.rules.goal)
    if not goal.measures and all(target.limit is None for target in policy.rules.targets):
        remedy = f"Give --quality 0.8, --max-flow 10G or --sensors 5, or put `goal:` in {policy.file.path}."
        raise InputError("there is no goal", remedy=remedy)
    return PlanGoal(**dict(goal))


class Task:
    def __init__(self, inputs: Inputs, goal: PlanGoal) -> None:
        self.scenario = scenario = Scenario(inputs, goal.keep_deployed)
        self.problem = scenario.problem
        self.cost_units = 1 if self.problem.costs is None else COST_UNITS
        self.goal = Goal(
            quality=goal.quality,
            max_flow=goal.max_flow,
            sensors=goal.sensors,
            budget=None if goal.budget is None else int(goal.budget * self.cost_units),
            max_changes=goal.max_changes,
            survive=goal.survive,
        )
        common = self.goal.limit(max(scenario.baseline))
        self.limits = tuple(
            min((limit for limit in (common, target.limit) if limit is not None), default=None)
            for target in self.problem.targets
        )

    def cost(self, sensors: Set[str]) -> Fraction:
        return Fraction(self.problem.cost(self.scenario.numbers(sensors)), self.cost_units)

    def changes(self, sensors: Set[str]) -> int:
        return self.problem.changes(self.scenario.numbers(sensors))

    def attacks(self, sensors: Set[str]) -> tuple[int, ...]:
        return self.scenario.attacks(sensors, self.goal.survive)

    def target_flows(self, sensors: Set[str]) -> tuple[TargetFlows, ...]:
        scenario = self.scenario
        today, after = scenario.attacks(scenario.today), scenario.attacks(sensors)
        failed = self.attacks(sensors) if self.goal.survive else (None,) * len(after)
        return tuple(map(TargetFlows, scenario.targets, scenario.baseline, today, after, self.limits, failed))

    def over_limit(self, sensors: Set[str]) -> list[int]:
        """The positions of the targets that receive too much."""
        pairs = enumerate(zip(self.attacks(sensors), self.limits, strict=True))
        return [position for position, (bps, limit) in pairs if limit is not None and bps > limit]

    def broken_caps(self, sensors: Set[str]) -> list[str]:
        used = {
            "sensors": len(sensors),
            "budget": self.cost(sensors) * self.cost_units,
            "max_changes": self.changes(sensors),
        }
        return [
            name
            for name, value in used.items()
            if (cap := getattr(self.goal, name)) is not None and value > cap
        ]

    def obeys_rules(self, sensors: Set[str]) -> bool:
        if not sensors <= self.scenario.number.keys():
            return False
        return self.problem.required <= self.scenario.numbers(sensors) <= self.problem.allowed

    def is_met_by(self, sensors: Set[str]) -> bool:
        return self.obeys_rules(sensors) and not self.broken_caps(sensors) and not self.over_limit(sensors)

    def rank(self, sensors: Set[str]) -> tuple[Fraction | int, ...]:
        """Lower is better, in the order in which ties are broken."""
        if not self.goal.minimises_flow:
            return self.cost(sensors), self.changes(sensors), len(sensors)
        spent = len(sensors) if self.goal.budget is None else self.cost(sensors)
        return max(self.attacks(sensors)), spent, self.changes(sensors), len(sensors)
