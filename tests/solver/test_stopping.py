"""Time limits and Ctrl-C. No test measures time: each one would hang or fail if it were not stopped."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from fractions import Fraction
from random import Random
from threading import Timer

import pytest

from benchmarks.networks import attacked, grid
from netsensor.solver import deadline as deadline_module
from netsensor.solver.backends import open_backend
from netsensor.solver.backends.linear import Model
from netsensor.solver.deadline import Deadline, OutOfTimeError
from netsensor.solver.flow.flows import Flows
from netsensor.solver.frontier import frontier
from netsensor.solver.goal import Goal
from netsensor.solver.results import Settings
from netsensor.solver.solve import METHODS, solve

PROBLEM = attacked(grid(6, 1), targets=3, sources=4, on_sources=True)
HALF = Goal(quality=Fraction(1, 2))
FOREVER = 10**6


@pytest.fixture(autouse=True)
def patient(monkeypatch):
    """A loaded machine must not use up the grace, and a background job ignores Ctrl-C."""
    monkeypatch.setattr(deadline_module, "GRACE_SECONDS", FOREVER)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    assert signal.signal(signal.SIGINT, previous) is signal.default_int_handler


def press_ctrl_c(*_):
    os.kill(os.getpid(), signal.SIGINT)


def worst(sensors):
    return max(Flows(PROBLEM).values(sensors))


def check_valid_and_minimal(placement):
    limit = HALF.limit(worst(frozenset()))
    assert placement.status == "feasible" and not placement.repeatable
    assert worst(placement.sensors) <= limit
    assert all(worst(placement.sensors - {node}) > limit for node in placement.sensors)
    assert placement.lower_bound <= solve(PROBLEM, HALF, Settings()).lower_bound


@pytest.mark.parametrize("method", METHODS)
def test_with_no_time_there_is_still_a_plan(method, solver):
    placement = solve(PROBLEM, HALF, Settings(solver, method, time_limit=0))
    check_valid_and_minimal(placement)
    assert not placement.interrupted


@pytest.mark.parametrize("method", METHODS)
def test_ctrl_c_gives_the_best_so_far(method, solver):
    placement = solve(PROBLEM, HALF, Settings(solver, method, FOREVER, on_progress=press_ctrl_c))
    check_valid_and_minimal(placement)
    assert placement.interrupted


def test_ctrl_c_ends_a_frontier(solver):
    points = frontier(Flows(PROBLEM), Settings(solver, time_limit=FOREVER, on_progress=press_ctrl_c))
    assert any(point.lower_bound < point.worst for point in points)
    assert all(point.worst == worst(point.sensors) for point in points)


def test_the_hint_is_used_when_time_runs_out():
    best = solve(PROBLEM, Goal(sensors=3), Settings())
    hurried = solve(PROBLEM, Goal(sensors=3), Settings(time_limit=0, hint=best.sensors))
    assert (hurried.status, hurried.sensors) == ("feasible", best.sensors)


def test_a_cap_and_no_time_leave_the_question_open():
    goal = Goal(quality=Fraction(1), max_changes=1)
    placement = solve(PROBLEM, goal, Settings(time_limit=0))
    assert (placement.status, placement.lower_bound) == ("unknown", None)
    assert solve(PROBLEM, goal, Settings()).status == "infeasible"


def test_solving_works_off_the_main_thread(solver):
    with ThreadPoolExecutor() as pool:
        placement = pool.submit(solve, PROBLEM, HALF, Settings(solver)).result()
    assert placement.status == "optimal"


def market_split():
    """A small model that no solver finishes (Cornuejols and Dawande)."""
    model, random = Model(), Random(0)
    variables = [model.variable() for _ in range(80)]
    for _ in range(9):
        terms = {variable: random.randrange(100) for variable in variables}
        model.at_least(terms, sum(terms.values()) // 2)
        model.at_most(terms, sum(terms.values()) // 2)
    model.objective = dict.fromkeys(variables, 1)
    return model


@pytest.mark.parametrize("work", [FOREVER, None])
def test_ctrl_c_reaches_into_a_native_search(solver, work):
    deadline = Deadline(FOREVER)
    with deadline.running(), open_backend(solver, deadline) as backend, suppress(OutOfTimeError):
        Timer(0.2, press_ctrl_c).start()
        assert not backend.solve(market_split(), work).finished
    assert deadline.interrupted


def test_the_time_limit_reaches_into_a_native_search(solver):
    deadline = Deadline(0.3)
    with deadline.running(), open_backend(solver, deadline) as backend, suppress(OutOfTimeError):
        assert not backend.solve(market_split(), FOREVER).finished
    assert deadline.expired
