"""From a problem and a goal to a placement, by any method on any backend."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from netsensor.errors import SolverError, did_you_mean
from netsensor.solver.backends import open_backend
from netsensor.solver.deadline import Deadline, OutOfTimeError
from netsensor.solver.flow.flows import Flows
from netsensor.solver.flow.oracle import Oracle
from netsensor.solver.model.instance import Instance
from netsensor.solver.paper import iterative, mip
from netsensor.solver.problem import Goal, Placement, Problem, Settings
from netsensor.solver.search import default
from netsensor.solver.search.engine import Engine
from netsensor.solver.search.greedy import prune, repair
from netsensor.solver.search.incumbent import Incumbent

METHODS = ("auto", "mip", "iterative")


def solve(problem: Problem, goal: Goal, settings: Settings, flows: Flows | None = None) -> Placement:
    """At the time limit, or on Ctrl-C, the answer is the best so far with its bound."""
    if settings.method not in METHODS:
        remedy = did_you_mean(settings.method, METHODS, f"Choose one of {', '.join(METHODS)}.")
        raise SolverError(f"There is no method '{settings.method}'. {remedy}")
    with open_engine(problem, settings, flows, survive=bool(goal.survive)) as engine:
        instance = Instance.of(problem, goal, max(engine.oracle.baseline, default=0))
        incumbent = Incumbent(instance, engine.oracle, settings.on_progress)
        with suppress(OutOfTimeError):
            _run(engine, incumbent, settings)
        if not incumbent.fewest_changes and not incumbent.impossible:
            with suppress(OutOfTimeError), engine.deadline.grace():
                _tidy(engine, incumbent, settings)
        return Placement(
            status=incumbent.status,
            sensors=incumbent.sensors,
            lower_bound=incumbent.bound * instance.unit if incumbent.valid else None,
            solver=engine.backend.name,
            method=settings.method,
            fewest_changes=incumbent.fewest_changes,
            repeatable=incumbent.repeatable,
            interrupted=engine.deadline.interrupted,
            seconds=engine.deadline.seconds,
            seconds_to_proof=incumbent.seconds_to_proof,
        )


@contextmanager
def open_engine(
    problem: Problem, settings: Settings, flows: Flows | None, *, survive: bool
) -> Iterator[Engine]:
    deadline = Deadline(settings.time_limit)
    with deadline.running(), open_backend(settings.solver, deadline) as backend:
        deadline.started = (
            time.monotonic()
        )  # loading a solver counts against the limit, but is not search time
        yield Engine(Oracle(flows or Flows(problem), survive, deadline), backend)


def _run(engine: Engine, incumbent: Incumbent, settings: Settings) -> None:
    instance, oracle = incumbent.instance, engine.oracle
    incumbent.offer(instance.today)
    if instance.goal.minimises_flow:
        incumbent.raise_bound(max(oracle.floors, default=0))
    incumbent.begin("searching")
    if any(floor > limit for floor, limit in zip(oracle.floors, instance.subproblem.limits, strict=True)):
        default.come_closest(engine, incumbent)
    elif settings.method == "iterative":
        iterative.run(engine, incumbent, settings.seed)
    elif settings.method == "mip":
        mip.run(engine, incumbent)
    else:
        default.run(engine, incumbent)


def _tidy(engine: Engine, incumbent: Incumbent, settings: Settings) -> None:
    """A search that was cut short may have no placement, spare sensors, or less than the hint."""
    instance, oracle = incumbent.instance, engine.oracle
    if not incumbent.repeatable and (settings.hint or not incumbent.valid):
        hint = instance.problem.required | instance.problem.allowed.intersection(settings.hint or ())
        incumbent.offer(hint)
        incumbent.offer(oracle.strongest())
        incumbent.offer(repair(oracle, instance.subproblem, hint))
    if incumbent.valid:
        subproblem = (
            instance.subproblem.under(incumbent.rank.worst)
            if instance.goal.minimises_flow
            else instance.subproblem
        )
        incumbent.offer(prune(oracle, subproblem, incumbent.sensors))
