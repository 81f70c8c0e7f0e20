import pytest


@pytest.fixture(params=["ortools", "gurobi"])
def solver(request):
    if request.param == "gurobi":
        pytest.importorskip("gurobipy")
    return request.param
