"""Networks too large for brute force, and the parts of the search that only hard ones reach."""

from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

from benchmarks.carriers import CATALOGUE, carrier
from benchmarks.networks import attacked, grid, hubs
from netsensor.solver.backends import cpsat
from netsensor.solver.flow.flows import Flows
from netsensor.solver.goal import Goal
from netsensor.solver.model import oracle
from netsensor.solver.results import Settings
from netsensor.solver.search import bisection, engine, ties
from netsensor.solver.solve import solve
from tests.solver.oracle import on, problem_of, solved_case
from tests.solver.test_brute_force import check_exact

PATIENT = Settings(time_limit=600)


def middling(seed):
    random = Random(seed)
    network = grid(6, seed) if seed % 2 else hubs(35, seed)
    problem = attacked(network, 3, random.choice([None, 4]), (seed, seed), on_sources=True)
    return problem, random.choice([Goal(sensors=3), Goal(quality=Fraction(6, 10))])


@pytest.mark.parametrize("seed", range(10))
def test_both_tactics_prove_what_the_papers_model_does(seed, solver, monkeypatch):
    problem, goal = middling(seed)
    optima = [solve(problem, goal, replace(PATIENT, solver=solver, method="mip"))]
    for tactic in cpsat.BY_CORES, cpsat.BY_LP:
        monkeypatch.setattr(cpsat, "_tactics", lambda _, tactic=tactic: (tactic, tactic))
        optima.append(solve(problem, goal, replace(PATIENT, solver="ortools")))
    assert {(each.status, each.lower_bound) for each in optima} == {("optimal", optima[0].lower_bound)}


def test_small_problems_stay_exact_when_taken_for_hard_ones(solver, monkeypatch):
    for module in engine, bisection:
        monkeypatch.setattr(module, "FIRST_WORK", 1e-8)
    monkeypatch.setattr(oracle, "LONG_ATTACK", 0)
    for truth in [*map(solved_case, range(120)), *(solved_case(seed, "boxes") for seed in range(20))]:
        check_exact(truth, solve(truth.problem, truth.goal, replace(PATIENT, solver=solver)))


@pytest.mark.parametrize("seed", range(6))
def test_hints_seeds_and_earlier_flows_do_not_change_the_placement(seed, solver):
    problem, goal = middling(seed)
    first = solve(problem, goal, replace(PATIENT, solver=solver))
    flows, random = Flows(problem), Random(seed)
    for _ in range(3):
        hint = on(*random.sample(sorted(problem.allowed), 3))
        flows.values(hint)
        again = solve(problem, goal, replace(PATIENT, solver=solver, hint=hint, seed=seed + 1), flows)
        assert (again.sensors, again.repeatable) == (first.sensors, True)


@pytest.mark.parametrize("seed", range(6))
def test_an_optimal_deployment_comes_back_unchanged(seed, solver):
    problem, goal = middling(seed)
    best = solve(problem, goal, PATIENT).sensors
    deployed = replace(problem, deployed=dict.fromkeys(best, 1))
    assert solve(deployed, goal, replace(PATIENT, solver=solver)).sensors == best


def test_progress_only_improves_and_ends_at_the_optimum():
    seen = []
    placement = solve(attacked(grid(8, 0), 5, 6), Goal(sensors=4), replace(PATIENT, on_progress=seen.append))
    bests, bounds = [step.best for step in seen], [step.bound for step in seen]
    assert bests == sorted(bests, reverse=True) and bounds == sorted(bounds)
    assert bests[0] > bests[-1] == bounds[-1] == placement.lower_bound
    assert placement.seconds_to_proof <= placement.seconds


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("variant", ["plain", "survive", "routed", "boxes"])
def test_covering_rows_and_cut_models_prove_the_same_on_carriers(seed, variant, solver, monkeypatch):
    extras = {"routed": {"link_failures": 1}, "boxes": {"catalogue": CATALOGUE}}.get(variant, {})
    problem = replace(carrier(5, seed), **extras)
    goal, found = Goal(quality=Fraction(9, 10), survive=int(variant == "survive")), set()
    monkeypatch.setattr(ties, "QUALITY_WORK", 0)
    for way, other in ("ByCuts", "ByCovers"), ("ByCovers", "ByCuts"):
        with monkeypatch.context() as patch:
            patch.setattr(engine, other, getattr(engine, way))
            placement = solve(problem, goal, replace(PATIENT, solver=solver))
        found.add((placement.status, placement.lower_bound))
    assert len(found) == 1 and placement.status == "optimal"


def test_spare_sensors_guard_equal_targets_one_by_one(solver):
    arcs = {arc: 10 for gateway in range(1, 21) for arc in ((0, gateway), (gateway, gateway + 20))}
    problem = problem_of(arcs, range(21, 41), [0])
    placement = solve(problem, Goal(sensors=8), replace(PATIENT, solver=solver))
    assert Flows(problem).values(placement.sensors).count(0) == 8


@pytest.mark.parametrize("work", [0.001, 0.02])
@pytest.mark.parametrize("seed", range(4))
def test_a_tie_break_that_runs_out_of_work_still_ends_where_it_did(seed, work, monkeypatch):
    monkeypatch.setattr(ties, "LIGHT_WORK", work)
    problem, goal = attacked(grid(9, seed), 12, None), Goal(sensors=5)
    problem = replace(
        problem, deployed=dict.fromkeys(on(*Random(seed).sample(sorted(problem.allowed), 4)), 1)
    )
    carried_out = solve(problem, goal, PATIENT).sensors
    assert (
        solve(replace(problem, deployed=dict.fromkeys(carried_out, 1)), goal, PATIENT).sensors == carried_out
    )
