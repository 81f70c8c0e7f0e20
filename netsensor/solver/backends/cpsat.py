"""OR-Tools: CP-SAT for whole numbers, GLOP for fractions.

CP-SAT is driven through its model format, because `cp_model` imports pandas, which takes longer
than most plans.
"""

from dataclasses import replace

from ortools.sat.python import cp_model_helper as sat

from netsensor.errors import SolverError
from netsensor.solver.linear import Model, Outcome, Relaxation, Terms
from netsensor.solver.watch import Watch

LARGEST = 2**62 - 1
WORK_PER_CALL = 0.002
SECOND_SHARE = 0.3

ONE_WORKER = "num_workers:1 symmetry_level:0 cp_model_probing_level:0"
BY_CORES = f"{ONE_WORKER} linearization_level:0 optimize_with_core:true"
BY_LP = f"{ONE_WORKER} linearization_level:2"
PORTFOLIO = "num_workers:8"


class OrTools:
    """One worker is repeatable, but no one tactic will do.

    Unsatisfiable cores win on meshes, where the LP bound is weak. The LP wins around hubs, where
    hundreds of links add up. Whichever got further last time goes first.
    """

    name = "ortools"
    resolution = 2**30

    def __init__(self, watch: Watch) -> None:
        self.watch = watch
        self.tactics = [BY_CORES, BY_LP]

    def solve(self, model: Model, work: float | None) -> Outcome:
        proto = self._proto(model)
        if work is None:
            return self._search(proto, PORTFOLIO)
        first = self._search(proto, f"{self.tactics[0]} max_deterministic_time:{work}")
        if first.finished or self.watch.expired:
            return first
        second = self._search(proto, f"{self.tactics[1]} max_deterministic_time:{work * SECOND_SHARE}")
        if second.finished or second.bound > first.bound:
            self.tactics.reverse()
            return second
        return replace(first, values=first.values or second.values)

    def relax(self, model: Model) -> Relaxation:
        from netsensor.solver.backends.glop import Glop

        return Glop(model, self.watch)

    def _search(self, proto: sat.CpModelProto, options: str) -> Outcome:
        parameters, solver = sat.SatParameters(), sat.SolveWrapper()
        parameters.parse_text_format(f"{options} catch_sigint_signal:false absolute_gap_limit:0")
        solver.set_parameters(parameters)
        response = self.watch.run(lambda: solver.solve(proto), solver.stop_search)
        self.watch.work += response.deterministic_time + WORK_PER_CALL
        status = response.status.name
        if status == "MODEL_INVALID":
            raise SolverError("The site costs are too large for CP-SAT. Give them in a larger unit.")
        values = list(response.solution) if status in ("OPTIMAL", "FEASIBLE") else None
        return Outcome(status in ("OPTIMAL", "INFEASIBLE"), values, response.inner_objective_lower_bound)

    def _proto(self, model: Model) -> sat.CpModelProto:
        lines = [f"variables{{domain:[0,{upper}]}}" for upper in model.upper]
        lines += [f"constraints{{bool_or{{literals:{clause}}}}}" for clause in model.clauses]
        for terms, least in model.rows:
            lines.append(f"constraints{{linear{{{_sum(terms)} domain:[{least},{LARGEST}]}}}}")
        cutoff = LARGEST if model.cutoff is None else min(model.cutoff, LARGEST)
        lines.append(f"objective{{{_sum(model.objective)} domain:[{model.floor},{cutoff}]}}")
        proto = sat.CpModelProto()
        for lines_at_once in self.watch.in_batches(lines):
            if not proto.merge_text_format("\n".join(lines_at_once)):
                raise SolverError("The site costs are too large for CP-SAT. Give them in a larger unit.")
        return proto


def _sum(terms: Terms) -> str:
    return f"vars:{list(terms)} coeffs:{list(terms.values())}"
