"""Rechecking a saved plan by max flow alone."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from netsensor.notes import Note, some
from netsensor.planning.changes import Change
from netsensor.planning.compare import compare_deployments, compare_topologies
from netsensor.planning.coverage import open_ports, refuse_if_open
from netsensor.planning.inputs import Inputs
from netsensor.planning.plan import Difference, Plan, TargetFlows
from netsensor.planning.scenario import Scenario, quality
from netsensor.planning.sensors import Overrun, overrun, overrun_notes
from netsensor.planning.task import Task
from netsensor.solver.goal import Goal, Limits, lowest
from netsensor.solver.problem import NONE, Sensors, Site
from netsensor.topology.model import PortAccount
from netsensor.units import format_rate


@dataclass(frozen=True)
class Outlook:
    """How a plan fares on today's network."""

    inputs: Inputs
    goal: Goal
    faults: tuple[str, ...]
    baseline: int
    worst: int
    worst_case: int | None  # where ports were polled
    any_path: int | None  # where attacks follow the IGP
    open_ports: tuple[PortAccount, ...]
    overrun: Overrun | None
    differences: tuple[Difference, ...]
    notes: tuple[Note, ...]

    def quality(self, worst: int) -> Fraction:
        return quality(worst, self.baseline)


def wrong_figures(plan: Plan) -> list[str]:
    """Where the plan disagrees with its own inputs. Optimality is not rechecked: that needs a solver."""
    task = Task(plan.inputs, plan.as_held(plan.goal))
    scenario = task.scenario
    if unknown := set(plan.sensors) - scenario.network.number.keys():
        return [f"it places sensors on unknown nodes: {some(sorted(unknown))}"]
    standing = scenario.sensors_after(plan.changes)
    sensors, stated = frozenset(standing), {target.name: target for target in plan.targets}
    wrong = [
        f"the true flows to {true.name} are {format_rate(true.baseline)} with no sensors, "
        f"{format_rate(true.today)} today and {format_rate(true.after)} after"
        for true in task.target_flows(sensors)
        if not _agree(true, stated.get(true.name))
    ]
    if scenario.nodes_of(sensors) != plan.sensors:
        wrong.append("its sensors are not where its changes put them")
    if plan.overrun and plan.overrun != overrun(scenario, standing):
        wrong.append("its figures for boxes that are overrun are not the true ones")
    chosen = _as_chosen(task, sensors)
    meets = task.problem.admits(chosen) and not task.broken_caps(chosen) and not task.over_limit(sensors)
    if plan.status != "infeasible" and not meets:
        wrong.append("its sensors do not meet its goal")
    return wrong


def outlook(plan: Plan, goal: Goal, current: Inputs) -> Outlook:
    """Judge the plan's sensors by `goal`, on the current topology and under the current policy."""
    task = Task(current, plan.as_held(goal))
    scenario = task.scenario
    if goal.no_worse:
        task.limits = _no_worse_than_then(plan, task)
    standing = scenario.sensors_after(plan.changes)
    sensors, failing = frozenset(standing), overrun(scenario, standing)
    refuse_if_open(scenario, ports := open_ports(scenario, sensors, goal.survive))
    differences = [*compare_topologies(plan.inputs.topology, current.topology)]
    differences += compare_deployments(plan.inputs.boxes, current.boxes)
    if current.hashes["policy"] != plan.inputs.hashes["policy"]:
        differences.append(Difference("policy", "the file has changed; the plan is judged by today's"))
    return Outlook(
        current,
        goal,
        tuple(_faults(plan, task, sensors, failing)),
        max(scenario.baseline),
        max(task.attacks(sensors, scenario.flows)),
        None if current.topology.ports is None else max(task.attacks(sensors, scenario.worst_case)),
        max(task.attacks(sensors, scenario.any_path)) if scenario.routed else None,
        ports,
        failing,
        tuple(differences),
        (*scenario.notes(), *overrun_notes(scenario, failing)),
    )


def _no_worse_than_then(plan: Plan, task: Task) -> Limits:
    """Than on the day of the plan, not than whatever has been recorded since."""
    then, now = Scenario(plan.inputs, task.goal), task.scenario

    def attacks(survive: int) -> tuple[int | None, ...]:
        by_name = dict(zip(then.targets, then.judged.values(then.today, survive), strict=True))
        return tuple(map(by_name.get, now.targets))

    others = now.flows.limits(replace(task.goal, no_worse=False)).always
    return Limits(tuple(map(lowest, others, attacks(task.goal.survive))), attacks(0))


def _faults(plan: Plan, task: Task, sensors: Sensors, failing: Overrun | None) -> Iterator[str]:
    scenario = task.scenario
    for at, (bps, limit) in task.over_limit(sensors).items():
        yield f"{scenario.targets[at]} can receive {format_rate(bps)}, above {format_rate(limit)}"
    promised = plan.after if plan.after_failure is None else plan.after_failure
    if plan.goal.minimises_flow and (worst := max(task.attacks(sensors, scenario.flows))) > promised:
        yield f"the worst attack is {format_rate(worst)}, above the planned {format_rate(promised)}"
    if failing and not failing.by_choice and failing.worst > _overrun_as_planned(plan):
        limits = [promised if limit is None else limit for limit in task.limits.always]
        if any(bps > limit for bps, limit in zip(failing.attacks, limits, strict=True)):
            yield f"{some(failing.boxes)} can be overrun, and then {format_rate(failing.worst)} gets through"
    if gone := set(plan.sensors) - set(scenario.nodes_of(sensors)):
        yield f"these sensor nodes are gone: {some(sorted(gone))}"
    if unfit := [change.box for change in plan.standing if _is_unfit(scenario, change)]:
        yield f"these boxes no longer fit their links, so the quality above is too high: {some(unfit)}"
    elif not task.problem.admits(_as_chosen(task, sensors)):
        yield "it breaks today's placement rules or pins" + ", or the catalogue" * plan.has_catalogue


def _is_unfit(scenario: Scenario, change: Change) -> bool:
    problem, site = scenario.flows.problem, scenario.site_after(change)
    if not (problem.catalogue and site) or site.model == NONE:
        return False
    return not problem.catalogue.products[site.model].fits(problem.edges[edge].speed for edge in site.edges)


def _overrun_as_planned(plan: Plan) -> int:
    """Worked out anew, because a plan of format 1 does not hold it."""
    scenario = Scenario(plan.inputs, plan.goal)
    failing = overrun(scenario, scenario.sensors_after(plan.changes))
    return failing.worst if failing else 0


def _as_chosen(task: Task, sensors: Sensors) -> Sensors:
    """Without a catalogue, a box that the plan gives new ports was chosen as a whole node."""
    problem = task.problem
    return frozenset(
        site if problem.catalogue or site in problem.deployed else Site(site.node) for site in sensors
    )


def _agree(true: TargetFlows, stated: TargetFlows | None) -> bool:
    return stated is not None and replace(true, failed_link=None) == replace(stated, failed_link=None)
