"""`netsensor collect`, and the way to a snapshot that the other commands share."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from netsensor.cli.console import show, stderr_console, tell, warn
from netsensor.cli.options import RETAINED, AllowPartialOption, InventoryOption, RetainOption, WorkspaceOption
from netsensor.errors import IncompleteTopologyError
from netsensor.report.plain import one_line
from netsensor.units import count

if TYPE_CHECKING:
    from netsensor.collecting.snapshot import Failure, Snapshot
    from netsensor.workspace import Workspace


def collect(
    workspace: WorkspaceOption = Path(),
    inventory: InventoryOption = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Also write the topology as node-link JSON."),
    ] = None,
    allow_partial: AllowPartialOption = False,
    retain: RetainOption = RETAINED,
) -> None:
    """Poll the devices, reconcile what they say, and store a snapshot."""
    from netsensor.store.snapshots import prune_snapshots
    from netsensor.topology.formats.writers import to_json
    from netsensor.workspace import Workspace

    space = Workspace(root=workspace, inventory=inventory)
    space = replace(space, inventory=space.inventory_file)  # fail before the lock makes a folder
    with space.state.locked():
        snapshot = obtain_snapshot(space)
        prune_snapshots(space.state, retain)
    topology = snapshot.topology
    warn(topology.notes)
    if snapshot.missing and not allow_partial:
        raise IncompleteTopologyError(
            f"there is no usable data for {', '.join(snapshot.missing)}. The rest is stored as snapshot "
            f"{snapshot.id}. Mend the failures above, or accept a part of the network with --allow-partial."
        )
    external = sum(node.external for node in topology.nodes.values())
    summary = (
        f"{'Partial snapshot' if snapshot.missing else 'Snapshot'} {snapshot.id}: "
        f"{count(len(topology.nodes), 'node')} ({external:,} external), {count(len(topology.links), 'link')}."
    )
    if output:
        show(to_json(topology), output)
        tell(summary)  # the file may be standard output
    else:
        show(f"{summary}\n")


def obtain_snapshot(
    workspace: "Workspace", *, offline: bool = False, snapshot: str | None = None, store: bool = True
) -> "Snapshot":
    """A caller that polls and stores holds the workspace's lock."""
    from netsensor import clock
    from netsensor.collecting import collect as collecting
    from netsensor.collecting.snapshot import Snapshot
    from netsensor.inventory.load import load_inventory
    from netsensor.topology.formats import read_topology

    if workspace.topology:
        return Snapshot(taken_at=clock.now(), topology=read_topology(workspace.topology))
    if snapshot is not None:
        return collecting.recall(None, workspace.state, snapshot)
    inventory = load_inventory(workspace.inventory_file)
    if offline:
        return collecting.recall(inventory, workspace.state)
    with _progress_bar() as on_progress:
        collected = collecting.collect(inventory, workspace.state, on_progress=on_progress, store=store)
    if collected.failures:
        _show_failures(collected.failures)
    return collected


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
