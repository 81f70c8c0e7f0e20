"""Linear programs on GLOP, which keeps its basis from one solve to the next; mixed ones on SCIP."""

from collections.abc import Collection, Sequence

from ortools.linear_solver.pywraplp import Solver  # type: ignore[import-untyped]

from netsensor.errors import SolverError
from netsensor.solver.backends.linear import Model, Row
from netsensor.solver.deadline import Deadline

WARM_DUAL_SIMPLEX = "use_preprocessing:false use_dual_simplex:true change_status_to_imprecise:false"
SCIP_QUIETLY = "misc/catchctrlc = FALSE"


class Glop:
    def __init__(self, model: Model, whole: Collection[int], deadline: Deadline) -> None:
        self.deadline, self.solver = deadline, Solver.CreateSolver("SCIP" if whole else "GLOP")
        self.solver.SetSolverSpecificParametersAsString(SCIP_QUIETLY if whole else WARM_DUAL_SIMPLEX)
        self.variables = [
            self.solver.NumVar(0, upper, "") for batch in deadline.in_batches(model.upper) for upper in batch
        ]
        for variable in whole:
            self.variables[variable].SetInteger(True)
        for batch in deadline.in_batches(model.all_rows()):
            for row in batch:
                self.add(row)
        for variable, factor in model.objective.items():
            self.solver.Objective().SetCoefficient(self.variables[variable], float(factor))

    def solve(self) -> Sequence[float] | None:
        status = self.deadline.run(self.solver.Solve, self.solver.InterruptSolve)
        self.deadline.check()
        if status == Solver.INFEASIBLE:
            return None
        if status != Solver.OPTIMAL:
            raise SolverError("GLOP could not solve the relaxed model. Use --method auto.")
        return [variable.solution_value() for variable in self.variables]

    def prices(self) -> Sequence[float]:
        return [row.dual_value() for row in self.solver.constraints()]

    def add(self, row: Row) -> None:
        while len(self.variables) <= max(row[0], default=-1):
            # Many at once: GLOP keeps its basis when rows are added, but not when columns are too.
            self.variables += [self.solver.NumVar(0, 1, "") for _ in range(len(self.variables) // 4 + 1)]
        constraint = self.solver.Constraint(row[1], self.solver.infinity())
        for variable, factor in row[0].items():
            constraint.SetCoefficient(self.variables[variable], factor)

    def fix_at_one(self, variable: int) -> None:
        self.variables[variable].SetLb(1)
