"""Linear programs on GLOP, which keeps its basis from one solve to the next."""

from collections.abc import Sequence

from ortools.linear_solver.pywraplp import Solver  # type: ignore[import-untyped]

from netsensor.errors import SolverError
from netsensor.solver.backends.linear import Model
from netsensor.solver.deadline import Deadline

WARM_DUAL_SIMPLEX = "use_preprocessing:false use_dual_simplex:true change_status_to_imprecise:false"


class Glop:
    def __init__(self, model: Model, deadline: Deadline) -> None:
        self.deadline, self.solver = deadline, Solver.CreateSolver("GLOP")
        self.solver.SetSolverSpecificParametersAsString(WARM_DUAL_SIMPLEX)
        self.variables = [
            self.solver.NumVar(0, upper, "") for batch in deadline.in_batches(model.upper) for upper in batch
        ]
        for batch in deadline.in_batches(model.all_rows()):
            for terms, least in batch:
                row = self.solver.Constraint(least, self.solver.infinity())
                for variable, factor in terms.items():
                    row.SetCoefficient(self.variables[variable], factor)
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

    def fix_at_one(self, variable: int) -> None:
        self.variables[variable].SetLb(1)
