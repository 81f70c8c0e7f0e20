"""Figures that a comparison needs, and that a saved plan does not hold."""

from dataclasses import replace

from netsensor.errors import NetsensorError
from netsensor.planning.plan import Plan, TargetFlows
from netsensor.planning.sensors import overrun
from netsensor.planning.task import Task


def with_overruns(plan: Plan) -> Plan:
    """Release 0.1.0 did not store them, and an upgrade overruns no box."""
    is_rated = any(box.throughput_bps for box in plan.inputs.boxes)
    if not (is_rated and plan.made_by.startswith("netsensor 0.1.") and (task := _task(plan))):
        return plan
    scenario = task.scenario
    after, today = scenario.sensors_after(plan.changes), scenario.deployment.sensors
    return replace(plan, overrun=overrun(scenario, after), overrun_today=overrun(scenario, today))


def in_service(plan: Plan) -> Plan:
    """As if it changed nothing: the figures that it holds only for the planned boxes become today's."""
    if not plan.work:
        return plan
    if (plan.goal.survive or plan.any_path is not None) and (task := _task(plan)):
        return replace(plan, targets=task.target_flows(task.scenario.today))
    targets = (
        TargetFlows(
            each.name, each.baseline, each.today, each.today, each.limit, worst_case=each.worst_case_today
        )
        for each in plan.targets
    )
    return replace(plan, targets=tuple(targets))


def _task(plan: Plan) -> Task | None:
    try:
        return Task(plan.inputs, plan.goal)
    except NetsensorError:  # what an earlier release took, this one may refuse
        return None
