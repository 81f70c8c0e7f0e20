"""`netsensor export`: the topology as a file for other tools."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from netsensor.cli.console import show, warn
from netsensor.cli.options import (
    AllowPartialOption,
    InventoryOption,
    OutputOption,
    SnapshotOption,
    TopologyOption,
    WorkspaceOption,
)
from netsensor.cli.polling import obtain_snapshot
from netsensor.errors import InputError
from netsensor.workspace import Workspace

GraphFormat = Literal["graphml", "json"]


def export(
    workspace: WorkspaceOption = Path(),
    inventory: InventoryOption = None,
    topology: TopologyOption = None,
    snapshot: SnapshotOption = None,
    form: Annotated[
        GraphFormat | None, typer.Option("--format", help="By default the suffix of --output, else json.")
    ] = None,
    output: OutputOption = None,
    allow_partial: AllowPartialOption = False,
) -> None:
    """Write the topology as GraphML or node-link JSON, without polling."""
    from netsensor.topology.formats.writers import to_graphml, to_json

    write = to_graphml if (form or _format_of(output)) == "graphml" else to_json
    if output and topology and output.resolve() == topology.resolve():
        raise InputError("this is the file being read", remedy="Give --output another name.", file=output)
    space = Workspace(root=workspace, inventory=inventory, topology=topology)
    found = obtain_snapshot(space, offline=True, snapshot=snapshot)
    warn(found.topology.notes)
    if not allow_partial:
        found.require_complete()
    show(write(found.topology), output)


def _format_of(output: Path | None) -> GraphFormat:
    suffix = output.suffix.lower() if output else ""
    if suffix not in ("", ".json", ".graphml", ".xml"):
        remedy = "End the name in .graphml or .json, or give --format."
        raise InputError(f"export does not write {suffix} files", remedy=remedy, file=output)
    return "graphml" if suffix in (".graphml", ".xml") else "json"
