"""`netsensor collect`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from netsensor.cli.console import show, tell, warn
from netsensor.cli.options import RETAINED, AllowPartialOption, InventoryOption, RetainOption, WorkspaceOption
from netsensor.cli.polling import obtain_snapshot
from netsensor.cli.ports import coverage_text
from netsensor.store.state import State
from netsensor.units import count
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

    space = Workspace(root=workspace, inventory=inventory)
    space = replace(space, inventory=space.inventory_file)  # fail before the lock makes a folder
    with State.of(space).locked():
        snapshot = obtain_snapshot(space, store=True)
        prune_snapshots(State.of(space), retain)
    topology = snapshot.topology
    warn(topology.notes)
    if not allow_partial:
        snapshot.require_complete()
    external = sum(node.external for node in topology.nodes.values())
    summary = (
        f"{'Partial snapshot' if snapshot.missing else 'Snapshot'} {snapshot.id}: "
        f"{count(len(topology.nodes), 'node')} ({external:,} external), {count(len(topology.links), 'link')}."
    )
    if topology.ports is not None:
        summary += f"\n{coverage_text(topology.ports)}"
    if output:
        show(to_json(topology), output)
        tell(summary)  # the file may be standard output
    else:
        show(f"{summary}\n")
