"""Every method on every backend, under every goal and rule, against trying all placements."""

from importlib.util import find_spec
from itertools import product

import pytest

from netsensor.solver.problem import Site
from netsensor.solver.results import Settings
from netsensor.solver.search import engine
from netsensor.solver.solve import solve
from tests.solver.oracle import KINDS, solved_case

BATCH = 40
BACKENDS = ["ortools", "gurobi"] if find_spec("gurobipy") else ["ortools"]


def check_exact(truth, placement):
    if truth.valid:
        assert placement.status == "optimal"
        assert truth.problem.admits(placement.sensors) and truth.fits(placement.sensors)
        assert truth.meets_limits(placement.sensors)
        assert truth.rank(placement.sensors) == truth.best
        assert placement.lower_bound == truth.best[0]
        assert placement.fewest_changes and placement.repeatable
        return
    assert (placement.status, placement.lower_bound) == ("infeasible", None)
    if truth.within_caps:
        assert truth.problem.admits(placement.sensors) and truth.fits(placement.sensors)
        assert truth.worst(placement.sensors) == min(map(truth.worst, truth.within_caps))
    else:
        assert {site.node for site in placement.sensors} >= truth.problem.required


def check_heuristic(truth, placement):
    if placement.status in ("optimal", "feasible"):
        assert placement.sensors in truth.valid
        assert placement.lower_bound <= truth.best[0]
        assert placement.status == "feasible" or truth.rank(placement.sensors)[0] == truth.best[0]
    elif placement.status == "infeasible":
        assert not truth.valid
    else:
        assert truth.goal.max_changes is not None or truth.goal.minimises_flow, "only a cap can trap it"


def check_all(seeds, kind, settings):
    check = check_heuristic if settings.method.startswith("iterative") else check_exact
    for seed in seeds:
        truth = solved_case(seed, kind)
        placement = solve(truth.problem, truth.goal, settings)
        try:
            check(truth, placement)
        except AssertionError as error:
            error.add_note(f"{kind} {seed}: {truth.problem}\n{truth.goal}\n{placement}")
            raise


@pytest.mark.parametrize(
    ("kind", "batch"), [*product(["nodes"], range(6)), *product(["routed", "boxes"], range(2))]
)
def test_the_default_method_agrees_with_brute_force(kind, batch):
    """Both backends in one test, since the brute force costs more than they do."""
    for solver in BACKENDS:
        check_all(range(batch * BATCH, (batch + 1) * BATCH), kind, Settings(solver, time_limit=600))


@pytest.mark.parametrize("kind", KINDS)
def test_covering_rows_alone_agree_with_brute_force(kind, solver, monkeypatch):
    monkeypatch.setattr(engine, "ByCuts", engine.ByCovers)
    check_all(range(BATCH), kind, Settings(solver, time_limit=600))


@pytest.mark.parametrize("method", ["mip", "iterative", "iterative-mip"])
@pytest.mark.parametrize(("kind", "cases"), [("nodes", 2 * BATCH), ("routed", BATCH // 2)])
def test_the_papers_methods_agree_with_brute_force(kind, cases, method, solver):
    check_all(range(cases), kind, Settings(solver, method, time_limit=600))


def test_the_rules_admit_just_what_can_be_built():
    for seed in range(BATCH):
        for truth in solved_case(seed, "boxes"), solved_case(seed):
            assert all(map(truth.problem.admits, truth.every[:200]))
    box = solved_case(0, "boxes").problem
    node = min(box.allowed)
    one = Site(node, False, tuple(box.edges_at[node][:1]), 0)
    assert not box.admits(frozenset({one, one._replace(model=1)}))
