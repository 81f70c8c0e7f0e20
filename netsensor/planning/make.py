"""From inputs and a goal to a plan whose every flow is recomputed."""

import math
from dataclasses import replace
from fractions import Fraction

from netsensor import clock
from netsensor.errors import InputError, SolverError
from netsensor.planning.caveats import silent_nodes
from netsensor.planning.changes import Change
from netsensor.planning.coverage import open_ports, refuse_if_open
from netsensor.planning.inputs import Inputs
from netsensor.planning.obstacle import because_held, explain_obstacle
from netsensor.planning.plan import Plan, Search
from netsensor.planning.sensors import overrun, overrun_notes
from netsensor.planning.stability import steady
from netsensor.planning.task import Task
from netsensor.planning.work_order import WorkOrder
from netsensor.solver.flow.inspection import needed_edges
from netsensor.solver.goal import Goal
from netsensor.solver.problem import Sensors
from netsensor.solver.results import Placement, Settings
from netsensor.solver.solve import solve
from netsensor.version import __version__

# A saved plan holds both as JSON numbers: finite, and within 32 bits for the scripts that read them.
_LONGEST = 1e7
_SEEDS = 2_000_000_000


def search_settings(solver: str, method: str, time_limit: float, seed: int) -> Settings:
    if not time_limit > 0:
        raise InputError("--time-limit must be above 0", remedy="Give it in seconds, such as 60.")
    return Settings(solver=solver, method=method, time_limit=min(time_limit, _LONGEST), seed=seed % _SEEDS)


def make_plan(inputs: Inputs, goal: Goal, settings: Settings, previous: Plan | None = None) -> Plan:
    task = Task(inputs, goal)
    plan, sensors = _plan(task, settings, previous)
    uncovers = any(change.uncovers for change in plan.changes)
    if uncovers and task.scenario.rules.unexplained_ports == "warn" and task.worst_case_misses(sensors):
        return _only_adding(plan, settings, previous)
    return plan


def _only_adding(free: Plan, settings: Settings, previous: Plan | None) -> Plan:
    """Plan again with today's boxes held in place: one that looks idle may guard a link that is not seen."""
    spent, limit = free.search.seconds, settings.time_limit
    left = 0.0 if free.search.interrupted else max(limit - spent, limit / 4)
    task = Task(free.inputs, replace(free.goal, keep_deployed=True))
    held, _ = _plan(task, replace(settings, time_limit=left), previous)
    search = replace(held.search, only_adds=True, time_limit=limit, seconds=spent + held.search.seconds)
    return replace(
        held, goal=free.goal, search=search, obstacle=held.obstacle and because_held(held.obstacle)
    )


def _plan(task: Task, settings: Settings, previous: Plan | None) -> tuple[Plan, Sensors]:
    scenario, goal = task.scenario, task.goal
    earlier = None
    if previous and previous.status != "infeasible":
        earlier = frozenset(scenario.sensors_after(previous.changes))
    placement = solve(task.problem, goal, replace(settings, hint=earlier), scenario.judged, task.limits)
    _check(task, placement)
    infeasible = placement.status == "infeasible"
    sensors, held_back = (scenario.today, "") if infeasible else steady(task, placement.sensors, earlier)
    proven = not infeasible and task.measure(sensors) == placement.lower_bound
    changes = _changes(task, sensors, infeasible)
    # The figures are those of the boxes as they will be recorded.
    standing = scenario.sensors_after(changes)
    sensors, overrun_after = frozenset(standing), overrun(scenario, standing)
    ports = open_ports(scenario, sensors, goal.survive)
    refuse_if_open(scenario, ports)
    unchanged = standing == scenario.deployment.sensors
    plan = Plan(
        created_at=clock.now(),
        made_by=f"netsensor {__version__}",
        inputs=scenario.inputs,
        goal=goal,
        status="infeasible" if infeasible else "optimal" if proven else "feasible",
        sensors=scenario.nodes_of(sensors),
        cost=None if task.problem.costs is None and not task.problem.catalogue else task.cost(sensors),
        targets=task.target_flows(sensors),
        changes=changes,
        search=_search(placement, settings, held_back),
        obstacle=explain_obstacle(task, placement.sensors) if infeasible else None,
        ignored=tuple(silent_nodes(scenario.network)),
        notes=(*scenario.notes(), *overrun_notes(scenario, overrun_after)),
        open_ports=ports,
        open_ports_today=open_ports(scenario, scenario.today, goal.survive),
        overrun=overrun_after,
        overrun_today=overrun_after if unchanged else overrun(scenario, scenario.deployment.sensors),
    )
    return plan, sensors


def _check(task: Task, placement: Placement) -> None:
    if placement.status == "unknown":
        raise SolverError(
            "the search stopped before it found a placement within the goal's caps, or a proof that there "
            "is none. Raise --time-limit, or loosen the goal."
        )
    if placement.status != "infeasible" and not task.is_met_by(placement.sensors):
        raise SolverError(
            f"{placement.solver} returned a placement that fails the exact check, so no plan is given. "
            "Try another --solver, and report this."
        )


def _changes(task: Task, sensors: Sensors, infeasible: bool) -> tuple[Change, ...]:
    scenario, goal = task.scenario, task.goal
    order = WorkOrder(scenario, sensors)
    if task.problem.catalogue:
        return order.of_boxes(frozenset() if infeasible else _spare(task, sensors))
    printed = dict.fromkeys([scenario.flows, scenario.worst_case, scenario.any_path])
    needed = needed_edges([flows.problem for flows in printed], sensors, goal.survive) if sensors else {}
    return order.of_nodes(
        needed, math.inf if goal.max_changes is None else goal.max_changes - task.problem.changes(sensors)
    )


def _spare(task: Task, sensors: Sensors) -> Sensors:
    """Owned boxes that the goal could do without, all at once."""
    scenario, needed = task.scenario, sensors
    pinned = {scenario.deployment.sites[box.name] for box in scenario.deployment.boxes if box.pinned}

    def is_missed(fewer: Sensors) -> bool:
        if not task.problem.required <= {site.node for site in fewer} or task.over_limit(fewer):
            return True
        if task.goal.minimises_flow and task.attacks(fewer) != task.attacks(needed):
            return True
        return scenario.rules.unexplained_ports == "warn" and task.worst_case_misses(fewer)

    for site in sorted(sensors & scenario.today - pinned, key=lambda site: (len(site.edges), site)):
        if not is_missed(needed - {site}):
            needed -= {site}
    return sensors - needed


def _search(placement: Placement, settings: Settings, held_back: str) -> Search:
    return Search(
        solver=placement.solver,
        method=placement.method,
        seed=settings.seed,
        time_limit=settings.time_limit,
        lower_bound=None if placement.lower_bound is None else Fraction(placement.lower_bound),
        fewest_changes=placement.fewest_changes,
        repeatable=placement.repeatable,
        interrupted=placement.interrupted,
        seconds=placement.seconds,
        seconds_to_proof=placement.seconds_to_proof,
        held_back=held_back,
    )
