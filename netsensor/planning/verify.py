"""Rechecking a saved plan by max flow alone."""

from dataclasses import dataclass
from fractions import Fraction

from netsensor.notes import Note, some
from netsensor.planning.compare import compare_deployments, compare_topologies
from netsensor.planning.inputs import Inputs
from netsensor.planning.plan import Difference, Plan
from netsensor.planning.task import Task
from netsensor.units import format_rate


@dataclass(frozen=True)
class Standing:
    """How a plan fares on today's network."""

    faults: tuple[str, ...]
    quality: Fraction
    partial: bool
    differences: tuple[Difference, ...]
    notes: tuple[Note, ...]


def wrong_figures(plan: Plan) -> list[str]:
    """Where the plan disagrees with its own inputs. Optimality is not rechecked: that needs a solver."""
    task = Task(plan.inputs, plan.goal)
    sensors = frozenset(plan.sensors)
    if unknown := sensors - task.scenario.number.keys():
        return [f"it places sensors on unknown nodes: {some(sorted(unknown))}"]
    wrong = [
        f"the true flows to {true.name} are {format_rate(true.baseline)} with no sensors, "
        f"{format_rate(true.today)} today and {format_rate(true.after)} after"
        for true in task.target_flows(sensors)
        if true not in plan.targets
    ]
    if plan.status != "infeasible" and not task.is_met_by(sensors):
        wrong.append("its sensors do not meet its goal")
    return wrong


def standing_today(plan: Plan, current: Inputs) -> Standing:
    """Judge the plan's sensors by its own goal, on the current topology and under the current policy."""
    task = Task(current, plan.goal)
    scenario = task.scenario
    planned = frozenset(plan.sensors)
    sensors = frozenset(
        name for name in planned if name in scenario.number and not scenario.topology.nodes[name].external
    )
    attacks = task.attacks(sensors)
    faults = [
        f"{scenario.targets[at]} can receive {format_rate(attacks[at])}, "
        f"above {format_rate(task.limits[at] or 0)}"
        for at in task.over_limit(sensors)
    ]
    promised = plan.after if plan.after_failure is None else plan.after_failure
    if plan.goal.minimises_flow and max(attacks) > promised:
        faults.append(
            f"the worst attack is {format_rate(max(attacks))}, above the planned {format_rate(promised)}"
        )
    if planned - sensors:
        faults.append(f"these sensor nodes are gone: {some(sorted(planned - sensors))}")
    if not task.obeys_rules(sensors):
        faults.append("it breaks today's placement rules or pins")
    differences = [*compare_topologies(plan.inputs.topology, current.topology)]
    differences += compare_deployments(plan.inputs.boxes, current.boxes)
    if current.hashes["policy"] != plan.inputs.hashes["policy"]:
        differences.append(Difference("policy", "the file has changed; the plan is judged by today's"))
    return Standing(
        tuple(faults),
        scenario.quality(sensors, plan.goal.survive),
        current.partial,
        tuple(differences),
        scenario.notes(),
    )
