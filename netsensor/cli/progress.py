"""A live line for a long search. It shows only on a terminal, and only once there is a wait."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from netsensor.cli.console import stderr_console
from netsensor.solver.problem import Price
from netsensor.solver.results import Progress

_PATIENCE = 1.0


@contextmanager
def search_progress(
    limit: float, unit: Callable[[Price], str]
) -> Iterator[Callable[[Progress], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from rich.live import Live

    started, state = time.monotonic(), "preparing"

    def update(progress: Progress) -> None:
        nonlocal state
        figures = (
            "" if progress.best is None else f": best {unit(progress.best)}, bound {unit(progress.bound)}"
        )
        state = progress.stage + figures

    def line() -> str:
        elapsed = time.monotonic() - started
        return f"{elapsed:.0f}/{limit:g} s  {state}  (Ctrl-C: stop here)" if elapsed > _PATIENCE else ""

    with Live(console=stderr_console(), get_renderable=line, transient=True, redirect_stdout=False):
        yield update
