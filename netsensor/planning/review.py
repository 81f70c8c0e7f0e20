"""What a change review asks about a plan, worked out from the plan's own inputs."""

from collections.abc import Mapping
from dataclasses import dataclass

from netsensor.planning.curve import Curve, quality_curve
from netsensor.planning.plan import OpenLink, Plan
from netsensor.planning.rollout import Step, rollout
from netsensor.planning.routes import Route, open_links, open_routes
from netsensor.planning.scenario import Scenario
from netsensor.planning.sensors import Duty, duties
from netsensor.solver.problem import Price
from netsensor.solver.results import Settings

_CURVE_REACH = 3  # sensors, or dearest boxes, either side of the plan
_CURVE_SECONDS = 3.0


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
    scenario = Scenario(plan.inputs, plan.as_held(plan.goal))
    standing = scenario.sensors_after(plan.changes)
    flows = scenario.flows.knowing(standing)
    attacks = [flows.attack(target, standing) for target in flows.targets]
    settings = Settings(time_limit=min(_CURVE_SECONDS, plan.search.time_limit), seed=plan.search.seed)
    spent: Price = len(standing)
    reach: Price = _CURVE_REACH
    if models := scenario.rules.catalogue:
        spent, reach = plan.cost or 0, _CURVE_REACH * max(spec.price for spec in models)
    return Review(
        plan=plan,
        scenario=scenario,
        links={scenario.targets[at]: open_links(scenario, attack.flow) for at, attack in enumerate(attacks)},
        routes={scenario.targets[at]: open_routes(scenario, at, attack) for at, attack in enumerate(attacks)},
        duties=duties(scenario, standing),
        steps=rollout(scenario, plan.work),
        curve=quality_curve(scenario, settings, max(spent - reach, 0), spent + reach),
    )
