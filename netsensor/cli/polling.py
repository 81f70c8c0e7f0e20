"""Getting a snapshot for a command, with a progress bar and a table of failures."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from netsensor.cli.console import stderr_console
from netsensor.report.plain import one_line
from netsensor.workspace import Workspace

if TYPE_CHECKING:
    from netsensor.collecting.snapshot import Failure, Snapshot


def obtain_snapshot(
    workspace: Workspace, *, offline: bool = False, snapshot: str | None = None, store: bool = False
) -> "Snapshot":
    from netsensor.network import obtain

    with _progress_bar() as on_progress:
        found = obtain(workspace, offline=offline, reference=snapshot, store=store, on_progress=on_progress)
    if found.failures and not (offline or snapshot):
        _show_failures(found.failures)
    return found


@contextmanager
def _progress_bar() -> Iterator[Callable[[int, int], None] | None]:
    console = stderr_console()
    if not console.is_terminal:
        yield None
        return
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    columns = ("Polling", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", visible=False)
        yield lambda done, total: bar.update(task, completed=done, total=total, visible=True)


def _show_failures(failures: Sequence["Failure"]) -> None:
    """Devices that failed alike share a row."""
    from rich import box
    from rich.table import Column, Table

    alike: dict[tuple[str, str], list[str]] = {}
    for failure in failures:
        alike.setdefault((failure.problem, failure.likely_cause), []).append(failure.device)
    widest = min(max(len(failure.device) for failure in failures), 32)
    table = Table(
        Column("Failed", overflow="fold", min_width=widest, max_width=max(widest, 20), style="bold red"),
        *(Column(title, overflow="fold") for title in ("Problem", "Likely cause")),
        box=box.SIMPLE_HEAD,
        pad_edge=False,
    )
    for texts, devices in alike.items():
        table.add_row(*map(one_line, (", ".join(devices), *texts)))
    stderr_console().print(table)
