"""From a problem and a goal to a placement, by any method on any backend."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from netsensor.errors import SolverError, did_you_mean
from netsensor.solver import auto, iterative, mip
from netsensor.solver.backends import open_backend
from netsensor.solver.flow import Flows
from netsensor.solver.greedy import prune, repair
from netsensor.solver.judge import Judge
from netsensor.solver.problem import Goal, Placement, Problem, Settings
from netsensor.solver.record import Record
from netsensor.solver.search import Search
from netsensor.solver.task import Task
from netsensor.solver.watch import OutOfTimeError, Watch

METHODS = ("auto", "mip", "iterative")


def solve(problem: Problem, goal: Goal, settings: Settings, flows: Flows | None = None) -> Placement:
    """At the time limit, or on Ctrl-C, the answer is the best so far with its bound."""
    if settings.method not in METHODS:
        remedy = did_you_mean(settings.method, METHODS, f"Choose one of {', '.join(METHODS)}.")
        raise SolverError(f"There is no method '{settings.method}'. {remedy}")
    with open_search(problem, settings, flows, survive=bool(goal.survive)) as search:
        task = Task.of(problem, goal, max(search.judge.baseline, default=0))
        record = Record(task, search.judge, settings.on_progress)
        with suppress(OutOfTimeError):
            _run(search, record, settings)
        if not record.fewest_changes and not record.impossible:
            with suppress(OutOfTimeError), search.watch.grace():
                _tidy(search, record, settings)
        return Placement(
            status=record.status,
            sensors=record.sensors,
            lower_bound=record.bound * task.unit if record.valid else None,
            solver=search.backend.name,
            method=settings.method,
            fewest_changes=record.fewest_changes,
            repeatable=record.repeatable,
            interrupted=search.watch.interrupted,
            seconds=search.watch.seconds,
            seconds_to_proof=record.seconds_to_proof,
        )


@contextmanager
def open_search(
    problem: Problem, settings: Settings, flows: Flows | None, *, survive: bool
) -> Iterator[Search]:
    watch = Watch(settings.time_limit)
    with watch.running(), open_backend(settings.solver, watch) as backend:
        watch.started = time.monotonic()  # loading a solver counts against the limit, but is not search time
        yield Search(Judge(flows or Flows(problem), survive, watch), backend)


def _run(search: Search, record: Record, settings: Settings) -> None:
    task, judge = record.task, search.judge
    record.offer(task.today)
    if task.goal.minimises_flow:
        record.raise_bound(max(judge.floors, default=0))
    record.begin("searching")
    if any(floor > limit for floor, limit in zip(judge.floors, task.question.limits, strict=True)):
        auto.come_closest(search, record)
    elif settings.method == "iterative":
        iterative.run(search, record, settings.seed)
    elif settings.method == "mip":
        mip.run(search, record)
    else:
        auto.run(search, record)


def _tidy(search: Search, record: Record, settings: Settings) -> None:
    """A search that was cut short may have no placement, spare sensors, or less than the hint."""
    task, judge = record.task, search.judge
    if not record.repeatable and (settings.hint or not record.valid):
        hint = task.problem.required | task.problem.allowed.intersection(settings.hint or ())
        record.offer(hint)
        record.offer(judge.strongest())
        record.offer(repair(judge, task.question, hint))
    if record.valid:
        question = task.question.under(record.rank.worst) if task.goal.minimises_flow else task.question
        record.offer(prune(judge, question, record.sensors))
