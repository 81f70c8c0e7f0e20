"""From inputs and a goal to a plan whose every flow is recomputed."""

from dataclasses import replace
from fractions import Fraction

from netsensor import clock
from netsensor.errors import InputError, SolverError
from netsensor.planning.changes import compare_boxes
from netsensor.planning.inputs import Inputs
from netsensor.planning.obstacle import explain_obstacle
from netsensor.planning.plan import Plan, PlanGoal, Search
from netsensor.planning.sensors import overloads
from netsensor.planning.stability import steady
from netsensor.planning.task import Task
from netsensor.solver.problem import Placement, Settings
from netsensor.solver.solve import solve
from netsensor.version import __version__

# A saved plan holds both as JSON numbers: finite, and within 32 bits for the scripts that read them.
_LONGEST = 1e7
_SEEDS = 2_000_000_000


def search_settings(solver: str, method: str, time_limit: float, seed: int) -> Settings:
    if not time_limit > 0:
        raise InputError("--time-limit must be above 0", remedy="Give it in seconds, such as 60.")
    return Settings(solver=solver, method=method, time_limit=min(time_limit, _LONGEST), seed=seed % _SEEDS)


def make_plan(inputs: Inputs, goal: PlanGoal, settings: Settings, previous: Plan | None = None) -> Plan:
    task = Task(inputs, goal)
    scenario = task.scenario
    standing = frozenset(previous.sensors) if previous and previous.status != "infeasible" else None
    hint = scenario.numbers(standing & scenario.number.keys()) if standing else None
    placement = solve(task.problem, task.goal, replace(settings, hint=hint), scenario.flows)
    found = _checked(task, placement)
    infeasible = placement.status == "infeasible"
    sensors, held_back = (scenario.today, "") if infeasible else steady(task, found, standing)

    changes = compare_boxes(scenario.boxes, scenario.unlocated, sensors, scenario.topology.nodes)
    search = _search(task, placement, settings, held_back)
    proven = not infeasible and task.rank(sensors)[0] == search.lower_bound
    return Plan(
        created_at=clock.now(),
        made_by=f"netsensor {__version__}",
        inputs=inputs,
        goal=goal,
        status="infeasible" if infeasible else "optimal" if proven else "feasible",
        sensors=tuple(sorted(sensors)),
        cost=None if task.problem.costs is None else task.cost(sensors),
        targets=task.target_flows(sensors),
        changes=changes,
        search=search,
        obstacle=explain_obstacle(task, found) if infeasible else None,
        ignored=tuple(sorted(scenario.policy.ignored)),
        notes=(*scenario.notes(), *overloads(scenario, changes)),
    )


def _checked(task: Task, placement: Placement) -> frozenset[str]:
    if placement.status == "unknown":
        raise SolverError(
            "the search stopped before it found a placement within the goal's caps, or a proof that there "
            "is none. Raise --time-limit, or loosen the goal."
        )
    found = task.scenario.named(placement.sensors)
    if placement.status != "infeasible" and not task.is_met_by(found):
        raise SolverError(
            f"{placement.solver} returned a placement that fails the exact check, so no plan is given. "
            "Try another --solver, and report this."
        )
    return found


def _search(task: Task, placement: Placement, settings: Settings, held_back: str) -> Search:
    unit = 1 if task.goal.minimises_flow else task.cost_units
    return Search(
        solver=placement.solver,
        method=placement.method,
        seed=settings.seed,
        time_limit=settings.time_limit,
        lower_bound=None if placement.lower_bound is None else Fraction(placement.lower_bound, unit),
        fewest_changes=placement.fewest_changes,
        repeatable=placement.repeatable,
        interrupted=placement.interrupted,
        seconds=placement.seconds,
        seconds_to_proof=placement.seconds_to_proof,
        held_back=held_back,
    )
