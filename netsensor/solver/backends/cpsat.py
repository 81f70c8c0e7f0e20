"""OR-Tools: CP-SAT for whole numbers, GLOP for fractions.

CP-SAT is driven through its model format, because `cp_model` imports pandas, which takes longer
than most plans.
"""

from bisect import bisect
from collections.abc import Collection
from dataclasses import replace
from functools import partial
from itertools import accumulate

from ortools.sat.python import cp_model_helper as sat

from netsensor.errors import SolverError
from netsensor.solver.backends.linear import LinearProgram, Model, Outcome, Terms
from netsensor.solver.deadline import Deadline

LARGEST = 2**62 - 1
TOO_LARGE = "The site costs are too large for CP-SAT. Give them in a larger unit."
WORK_PER_CALL = 0.002

# In OR-Tools 9.15, presolve calls some feasible models infeasible when it compares overlapping rows.
# Lazy models are faster without presolve anyway; the paper's model keeps all but that step.
ONE_WORKER = "num_workers:1 cp_model_presolve:false symmetry_level:0 cp_model_probing_level:0"
BY_CORES = f"{ONE_WORKER} optimize_with_core:true linearization_level:0 use_sat_inprocessing:false"
BY_LP = f"{ONE_WORKER} linearization_level:2"
BY_BRANCH_AND_CUT = f"{BY_LP} add_lp_constraints_lazily:false"
PORTFOLIO = "num_workers:8 presolve_inclusion_work_limit:0"
LP_PACE = 2.5  # CP-SAT counts its work on LPs too low by about this much
SECOND_SHARE = 0.25
ROOMY = 12


class OrTools:
    name = "ortools"
    resolution = 2**24

    def __init__(self, deadline: Deadline) -> None:
        self.deadline = deadline

    def solve(self, model: Model, work: float | None) -> Outcome:
        proto = self._proto(model)
        if work is None:
            return self._search(proto, PORTFOLIO)
        if not model.has_cuts:
            return self._search(proto, BY_BRANCH_AND_CUT, work)
        likely, unlikely = _tactics(model)
        first = self._search(proto, likely, work)
        if first.finished or self.deadline.expired:
            return first
        second = self._search(proto, unlikely, work * SECOND_SHARE)
        if second.finished:
            return second
        return replace(first, values=first.values or second.values, bound=max(first.bound, second.bound))

    def relax(self, model: Model, whole: Collection[int] = ()) -> LinearProgram:
        from netsensor.solver.backends.glop import Glop

        return Glop(model, whole, self.deadline)

    def _search(self, proto: sat.CpModelProto, options: str, work: float | None = None) -> Outcome:
        pace = LP_PACE if "linearization_level:2" in options else 1
        options += "" if work is None else f" max_deterministic_time:{work / pace}"
        parameters, solver = sat.SatParameters(), sat.SolveWrapper()
        if not parameters.parse_text_format(f"{options} catch_sigint_signal:false absolute_gap_limit:0"):
            raise SolverError(
                "This release of OR-Tools does not know netsensor's settings. Upgrade netsensor."
            )
        solver.set_parameters(parameters)
        response = self.deadline.run(partial(solver.solve, proto), solver.stop_search)
        self.deadline.work += pace * response.deterministic_time + WORK_PER_CALL
        status = response.status.name
        if status == "MODEL_INVALID":
            raise SolverError(TOO_LARGE)
        values = list(response.solution) if status in ("OPTIMAL", "FEASIBLE") else None
        return Outcome(status in ("OPTIMAL", "INFEASIBLE"), values, response.inner_objective_lower_bound)

    def _proto(self, model: Model) -> sat.CpModelProto:
        if sum(model.objective.values()) > LARGEST:
            raise SolverError(TOO_LARGE)
        lines = [f"variables{{domain:[0,{upper}]}}" for upper in model.upper]
        lines += [f"constraints{{bool_or{{literals:{clause}}}}}" for clause in model.clauses]
        for terms, least in model.rows:
            lines.append(f"constraints{{linear{{{_sum(terms)} domain:[{least},{LARGEST}]}}}}")
        cutoff = LARGEST if model.cutoff is None else min(model.cutoff, LARGEST)
        lines.append(f"objective{{{_sum(model.objective)} domain:[{model.floor},{cutoff}]}}")
        proto = sat.CpModelProto()
        for batch in self.deadline.in_batches(lines):
            proto.merge_text_format("\n".join(batch))
        return proto


def _sum(terms: Terms) -> str:
    return f"vars:{list(terms)} coeffs:{list(terms.values())}"


def _tactics(model: Model) -> tuple[str, str]:
    """One worker is repeatable, but then no one tactic will do.

    Where only a few arcs fit under a limit, as on a mesh, the LP bound is weak and unsatisfiable
    cores win. Where many fit, as around a hub, clauses cannot do the adding up and the LP wins.
    """
    knapsacks = (
        (sorted(-factor for factor in terms.values()), -least) for terms, least in model.rows if least < 0
    )
    roomy = any(
        bisect(list(accumulate(sizes)), room) > ROOMY for sizes, room in knapsacks if len(set(sizes)) > 1
    )
    return (BY_LP, BY_CORES) if roomy else (BY_CORES, BY_LP)
