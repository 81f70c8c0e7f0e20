import subprocess
import sys
from fractions import Fraction
from itertools import product
from random import Random

import pytest

from benchmarks.networks import attacked, grid
from netsensor.errors import SolverError
from netsensor.solver.backends import open_backend
from netsensor.solver.backends.exact import dual_bound, solve_exactly
from netsensor.solver.backends.linear import Model, total
from netsensor.solver.deadline import Deadline
from netsensor.solver.goal import Goal
from netsensor.solver.results import Settings
from netsensor.solver.solve import solve
from tests.solver.oracle import problem_of

CHAIN = problem_of({(0, 1): 5, (1, 2): 5}, [2], [0])
ALL = Goal(quality=Fraction(1))


def near_ties(seed):
    """Rows that only their last digits decide."""
    model, random = Model(), Random(seed)
    variables = [model.variable() for _ in range(7)]
    for _ in range(3):
        terms = {v: random.choice([1, 1, -1]) * 10**18 + random.randint(-2, 2) for v in variables}
        model.at_least(terms, random.randint(0, 2) * 10**18 + random.randint(-2, 2))
    model.objective = {variable: random.randint(1, 9) for variable in variables}
    return model


def test_rows_of_any_size_are_met_exactly(solver):
    deadline = Deadline(600)
    with deadline.running(), open_backend(solver, deadline) as backend:
        for model in map(near_ties, range(40)):
            valid = [
                x
                for x in product([0, 1], repeat=7)
                if all(total(row, x) >= least for row, least in model.rows)
            ]
            values = solve_exactly(backend, model, 600).values
            if valid:
                assert tuple(values) in valid
                assert total(model.objective, values) == min(total(model.objective, x) for x in valid)
            else:
                assert values is None


def test_a_dual_bound_holds_whatever_the_prices():
    triangle = Model([1, 1, 1], [[0, 1], [1, 2], [0, 2]], objective={0: 1, 1: 1, 2: 1})
    assert dual_bound(triangle, [0.5, 0.5, 0.5]) == 2
    assert max(dual_bound(triangle, prices) for prices in product([-1, 0, 0.4, 0.7, 9], repeat=3)) == 2


@pytest.fixture
def limited_licence():
    pytest.importorskip("gurobipy")
    with open_backend("gurobi", Deadline(600)) as gurobi:
        try:
            gurobi.require_full_licence()
        except SolverError:
            return
    pytest.skip("this Gurobi licence is a full one")


def test_auto_passes_over_a_limited_licence(limited_licence):
    assert solve(CHAIN, ALL, Settings()).solver == "ortools"


def test_auto_takes_gurobi_if_its_licence_passes_the_probe(monkeypatch):
    pytest.importorskip("gurobipy")
    monkeypatch.setattr("netsensor.solver.backends.gurobi.LIMITED_SIZE", 10)
    assert solve(CHAIN, ALL, Settings()).solver == "gurobi"


@pytest.mark.parametrize("method", ["mip", "iterative"])
def test_a_model_beyond_the_licence_names_the_remedy(limited_licence, method):
    with pytest.raises(SolverError, match=r"size-limited Gurobi licence.*--solver ortools"):
        solve(attacked(grid(10, 0), 10, 40), Goal(sensors=3), Settings("gurobi", method))


def test_without_gurobipy(monkeypatch):
    monkeypatch.setitem(sys.modules, "gurobipy", None)
    monkeypatch.delitem(sys.modules, "netsensor.solver.backends.gurobi", raising=False)
    assert solve(CHAIN, ALL, Settings()).solver == "ortools"
    with pytest.raises(SolverError, match=r"netsensor\[gurobi\]"):
        solve(CHAIN, ALL, Settings("gurobi"))


@pytest.mark.parametrize(
    ("settings", "hint"),
    [(Settings(solver="gurobbi"), "'gurobi'"), (Settings(method="lp"), "mip, iterative")],
)
def test_unknown_names_are_refused(settings, hint):
    with pytest.raises(SolverError, match=hint):
        solve(CHAIN, ALL, settings)


def test_costs_beyond_the_solver_are_refused(solver):
    arcs = {(0, 1): 5, (0, 2): 5, (1, 3): 5, (2, 3): 5}
    with pytest.raises(SolverError, match="larger unit"):
        solve(problem_of(arcs, [3], [0], costs={1: 2**63, 2: 2**63 + 1}), ALL, Settings(solver))


def test_solving_prints_nothing_and_leaves_pandas_alone(solver, request):
    script = f"""
import sys
from benchmarks.networks import attacked, grid
from netsensor.solver.solve import METHODS, Goal, Settings, solve
for method in METHODS:
    solve(attacked(grid(4, 0), 2, None), Goal(sensors=2), Settings("{solver}", method))
sys.exit("pandas" in sys.modules)
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, cwd=request.config.rootpath)
    assert (run.returncode, run.stdout, run.stderr) == (0, b"", b"")
