"""Gurobi. This module alone owns its environment."""

import math
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager

import gurobipy as gp
from gurobipy import GRB

from netsensor.errors import SolverError
from netsensor.solver.backends.linear import LinearProgram, Model, Outcome, Row, Terms, total
from netsensor.solver.deadline import Deadline

LIMITED_SIZE = 2000
WORK_PER_CALL = 0.002
BOUND_TOLERANCE = 1e-6
EXACT_FLOATS = 2**53


@contextmanager
def open_gurobi(deadline: Deadline) -> Iterator["Gurobi"]:
    with _plain_errors(), gp.Env(params={"OutputFlag": 0}) as environment:
        yield Gurobi(environment, deadline)


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except gp.GurobiError as error:
        if error.errno == GRB.Error.SIZE_LIMIT_EXCEEDED:
            raise SolverError(
                f"This model is too large for your size-limited Gurobi licence ({LIMITED_SIZE:,} variables "
                "and constraints). Install a full licence, or use --solver ortools."
            ) from error
        raise SolverError(
            f"Gurobi cannot run: {error}. Check its licence, or use --solver ortools."
        ) from error


class Gurobi:
    name = "gurobi"
    resolution = 2**20

    def __init__(self, environment: gp.Env, deadline: Deadline) -> None:
        self.environment, self.deadline = environment, deadline

    def require_full_licence(self) -> None:
        with _plain_errors(), gp.Model(env=self.environment) as probe:
            probe.addVars(LIMITED_SIZE + 1)
            probe.optimize()

    def solve(self, model: Model, work: float | None) -> Outcome:
        if total(model.objective, model.upper) >= EXACT_FLOATS:
            raise SolverError("The site costs are too large for Gurobi. Give them in a larger unit.")
        loaded = _Loaded(self, model, range(len(model.upper)))
        with loaded.native as native:
            native.Params.MIPGap = 0
            native.Params.IntegralityFocus = 1
            native.Params.WorkLimit = GRB.INFINITY if work is None else work
            native.Params.Cutoff = GRB.INFINITY if model.cutoff is None else model.cutoff + 0.5
            native.Params.BestObjStop = model.floor + 0.5
            values = loaded.optimise()
            self.deadline.work += native.Work + WORK_PER_CALL
            return _outcome(model, native, None if values is None else [round(value) for value in values])

    def relax(self, model: Model, whole: Collection[int] = ()) -> LinearProgram:
        return _Loaded(self, model, set(whole))


def _outcome(model: Model, native: gp.Model, values: list[int] | None) -> Outcome:
    if values is not None and model.cutoff is not None and total(model.objective, values) > model.cutoff:
        values = None
    if native.Status in (GRB.OPTIMAL, GRB.USER_OBJ_LIMIT, GRB.CUTOFF, GRB.INFEASIBLE, GRB.INF_OR_UNBD):
        return Outcome(True, values, model.floor if values is None else total(model.objective, values))
    if native.Status not in (GRB.WORK_LIMIT, GRB.INTERRUPTED):
        raise SolverError(f"Gurobi stopped with status {native.Status}. Use --solver ortools.")
    bound = max(0.0, getattr(native, "ObjBound", 0.0))  # absent if it stopped before it had one
    return Outcome(False, values, math.ceil(bound * (1 - BOUND_TOLERANCE)) if bound < EXACT_FLOATS else 0)


class _Loaded:
    def __init__(self, gurobi: Gurobi, model: Model, whole: Collection[int]) -> None:
        self.deadline, self.native = gurobi.deadline, gp.Model(env=gurobi.environment)
        self.variables = [
            self.native.addVar(ub=upper, vtype=GRB.INTEGER if variable in whole else GRB.CONTINUOUS)
            for batch in self.deadline.in_batches(enumerate(model.upper))
            for variable, upper in batch
        ]
        for batch in self.deadline.in_batches(model.all_rows()):
            for row in batch:
                self.add(row)
        self.native.setObjective(self._sum(model.objective))

    def optimise(self) -> Sequence[float] | None:
        self.deadline.run(self.native.optimize, self.native.terminate)
        return self.native.getAttr("X", self.variables) if self.native.SolCount else None

    def solve(self) -> Sequence[float] | None:
        values = self.optimise()
        self.deadline.check()
        return values if self.native.Status == GRB.OPTIMAL else None

    def prices(self) -> Sequence[float]:
        return self.native.getAttr("Pi", self.native.getConstrs())

    def add(self, row: Row) -> None:
        while len(self.variables) <= max(row[0], default=-1):
            self.variables.append(self.native.addVar(ub=1))
        self.native.addLConstr(self._sum(row[0]), GRB.GREATER_EQUAL, row[1])

    def fix_at_one(self, variable: int) -> None:
        self.variables[variable].LB = 1

    def _sum(self, terms: Terms) -> gp.LinExpr:
        return gp.LinExpr([float(factor) for factor in terms.values()], [self.variables[v] for v in terms])
