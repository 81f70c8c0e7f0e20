"""What a change review asks about a plan, worked out from the plan's own inputs."""

from collections.abc import Mapping
from dataclasses import dataclass

from netsensor.planning.curve import Curve, quality_curve
from netsensor.planning.plan import OpenLink, Plan
from netsensor.planning.rollout import Step, rollout
from netsensor.planning.routes import Route, open_links, open_routes
from netsensor.planning.scenario import Scenario
from netsensor.planning.sensors import Duty, duties
from netsensor.solver.problem import Settings

_CURVE_REACH = 3  # sensors either side of the chosen count
_CURVE_SECONDS = 5.0


@dataclass(frozen=True)
class Review:
    plan: Plan
    scenario: Scenario
    links: Mapping[str, list[OpenLink]]  # by target, after the plan
    routes: Mapping[str, list[Route]]
    duties: list[Duty]
    steps: list[Step]
    curve: Curve


def review_plan(plan: Plan) -> Review:
    scenario, sensors = Scenario(plan.inputs, plan.goal.keep_deployed), frozenset(plan.sensors)
    attacks = {name: scenario.attack(name, sensors) for name in scenario.targets}
    settings = Settings(time_limit=min(_CURVE_SECONDS, plan.search.time_limit), seed=plan.search.seed)
    start, up_to = max(len(sensors) - _CURVE_REACH, 0), len(sensors) + _CURVE_REACH
    return Review(
        plan=plan,
        scenario=scenario,
        links={name: open_links(scenario, attack.flow) for name, attack in attacks.items()},
        routes={name: open_routes(scenario, name, attack) for name, attack in attacks.items()},
        duties=duties(scenario, plan.changes),
        steps=rollout(scenario, plan.work),
        curve=quality_curve(scenario, settings, start, up_to),
    )
