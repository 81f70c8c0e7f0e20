"""The solvers that can take a linear model. Each is imported only when chosen."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from netsensor.errors import SolverError, did_you_mean
from netsensor.solver.backends.linear import Backend
from netsensor.solver.deadline import Deadline

SOLVERS = ("auto", "gurobi", "ortools")


@contextmanager
def open_backend(name: str, deadline: Deadline) -> Iterator[Backend]:
    """`auto` takes Gurobi only with a full licence, because a limited one fails on large models."""
    if name not in SOLVERS:
        choices = f"Choose one of {', '.join(SOLVERS)}."
        raise SolverError(f"There is no solver '{name}'. {did_you_mean(name, SOLVERS, choices)}")
    with ExitStack() as stack:
        if name == "gurobi":
            yield _gurobi(deadline, stack)
        else:
            yield (name == "auto" and _licensed_gurobi(deadline, stack)) or _ortools(deadline)


def _gurobi(deadline: Deadline, stack: ExitStack, *, full_licence: bool = False) -> Backend:
    try:
        from netsensor.solver.backends.gurobi import open_gurobi
    except ImportError as error:
        raise SolverError(
            "Gurobi is not installed. Run: pip install 'netsensor[gurobi]', or use --solver ortools."
        ) from error
    gurobi = stack.enter_context(open_gurobi(deadline))
    if full_licence:
        gurobi.require_full_licence()
    return gurobi


def _licensed_gurobi(deadline: Deadline, stack: ExitStack) -> Backend | None:
    try:
        return _gurobi(deadline, stack, full_licence=True)
    except SolverError:
        return None


def _ortools(deadline: Deadline) -> Backend:
    from netsensor.solver.backends.cpsat import OrTools

    return OrTools(deadline)
