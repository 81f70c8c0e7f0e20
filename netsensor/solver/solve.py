"""From a problem and a goal to a placement, by any method on any backend."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from netsensor.errors import SolverError, did_you_mean
from netsensor.solver.backends import open_backend
from netsensor.solver.deadline import Deadline, OutOfTimeError
from netsensor.solver.flow.flows import Flows
from netsensor.solver.goal import Goal, Limits
from netsensor.solver.model.oracle import Oracle
from netsensor.solver.paper import iterative, mip
from netsensor.solver.problem import Problem
from netsensor.solver.results import Placement, Settings
from netsensor.solver.search import default
from netsensor.solver.search.engine import Engine
from netsensor.solver.search.greedy import prune, repair
from netsensor.solver.search.incumbent import Incumbent
from netsensor.solver.search.instance import Instance
from netsensor.solver.search.ladder import LadderSearch

METHODS = ("auto", "mip", "iterative", "iterative-mip")


def solve(
    problem: Problem, goal: Goal, settings: Settings, flows: Flows | None = None, limits: Limits | None = None
) -> Placement:
    """At the time limit, or on Ctrl-C, the answer is the best so far with its bound.

    `limits` replace those that the goal gives on these flows.
    """
    if settings.method not in METHODS:
        remedy = did_you_mean(settings.method, METHODS, f"Choose one of {', '.join(METHODS)}.")
        raise SolverError(f"There is no method '{settings.method}'. {remedy}")
    if settings.method != "auto" and problem.catalogue:
        raise SolverError(
            f"--method {settings.method} is the paper's, which puts sensors on nodes and knows no catalogue. "
            "Leave out --method, or plan with a policy that has no `catalogue`."
        )
    flows = flows or Flows(problem)
    with open_engine(flows, settings, survive=bool(goal.survive)) as engine:
        instance = Instance.of(engine.oracle, goal, limits or flows.limits(goal))
        incumbent = Incumbent(instance, engine.oracle, settings.on_progress)
        with suppress(OutOfTimeError):
            _run(engine, incumbent, settings)
        if not incumbent.impossible and (not incumbent.repeatable or settings.method.startswith("iterative")):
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
def open_engine(flows: Flows, settings: Settings, *, survive: bool) -> Iterator[Engine]:
    deadline = Deadline(settings.time_limit)
    with deadline.running(), open_backend(settings.solver, deadline) as backend:
        deadline.started = (
            time.monotonic()
        )  # loading a solver counts against the limit, but is no search time
        yield Engine(Oracle(flows, survive, deadline), backend)


def _run(engine: Engine, incumbent: Incumbent, settings: Settings) -> None:
    instance, oracle = incumbent.instance, engine.oracle
    incumbent.offer(oracle.sites.today)
    if instance.goal.minimises_flow:
        incumbent.raise_bound(max(oracle.floors, default=0))
    incumbent.begin("searching")
    if not oracle.is_reachable(instance.subproblem):
        default.come_closest(engine, incumbent)
    elif settings.method.startswith("iterative"):
        iterative.run(engine, incumbent, settings.seed, binary_sides=settings.method == "iterative-mip")
    elif settings.method == "mip":
        mip.run(engine, incumbent)
    else:
        default.run(engine, incumbent)


def _tidy(engine: Engine, incumbent: Incumbent, settings: Settings) -> None:
    """A search that was cut short may have no placement, spare or unspent sensors, or less than the hint."""
    instance, oracle = incumbent.instance, engine.oracle
    subproblem, is_pc = instance.subproblem, instance.goal.minimises_flow
    if not incumbent.repeatable and (settings.hint or not incumbent.valid):
        hint = settings.hint if settings.hint and oracle.problem.admits(settings.hint) else oracle.sites.least
        incumbent.offer(hint)
        incumbent.offer(oracle.strongest(subproblem))
        incumbent.offer(repair(oracle, subproblem, hint))
    if incumbent.valid and is_pc and not incumbent.repeatable:
        incumbent.offer(LadderSearch(engine, subproblem, instance.most).spread(incumbent.sensors))
    if incumbent.valid:
        held = subproblem.on_ladder(incumbent.rank.ladder) if is_pc else subproblem
        incumbent.offer(prune(oracle, held, incumbent.sensors))
