"""Every method on every backend, under every goal and rule, against trying all placements."""

import pytest

from netsensor.solver.problem import Settings
from netsensor.solver.solve import solve
from tests.solver.oracle import solved_case

BATCHES, BATCH = 8, 60


def cases(batch):
    return [(seed, solved_case(seed)) for seed in range(batch * BATCH, (batch + 1) * BATCH)]


def check_exact(truth, placement):
    if truth.valid:
        assert placement.status == "optimal"
        assert placement.sensors in truth.valid
        assert truth.rank(placement.sensors) == truth.best
        assert placement.lower_bound == truth.best[0]
        assert placement.fewest_changes and placement.repeatable
        return
    assert (placement.status, placement.lower_bound) == ("infeasible", None)
    if truth.within_caps:
        assert placement.sensors in truth.within_caps
        assert truth.worst(placement.sensors) == min(map(truth.worst, truth.within_caps))
    else:
        assert placement.sensors == truth.problem.required


def check_heuristic(truth, placement):
    if placement.status in ("optimal", "feasible"):
        assert placement.sensors in truth.valid
        assert placement.lower_bound <= truth.best[0]
        assert placement.status == "feasible" or truth.rank(placement.sensors)[0] == truth.best[0]
    elif placement.status == "infeasible":
        assert not truth.valid
    else:
        assert truth.goal.max_changes is not None or truth.goal.minimises_flow, "only a cap can trap it"


@pytest.mark.parametrize("method", ["auto", "mip", "iterative"])
@pytest.mark.parametrize("batch", range(BATCHES))
def test_agrees_with_brute_force(batch, method, solver):
    check = check_heuristic if method == "iterative" else check_exact
    for seed, truth in cases(batch)[: BATCH if method == "auto" else BATCH // 2]:
        placement = solve(truth.problem, truth.goal, Settings(solver=solver, method=method, time_limit=600))
        try:
            check(truth, placement)
        except AssertionError as error:
            error.add_note(f"seed {seed}: {truth.problem}\n{truth.goal}\n{placement}")
            raise
