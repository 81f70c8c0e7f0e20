"""`netsensor export`: the topology as a file for other tools."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from netsensor.cli.collect import obtain_snapshot
from netsensor.cli.console import show, warn
from netsensor.cli.options import (
    AllowPartialOption,
    InventoryOption,
    OutputOption,
    SnapshotOption,
    TopologyOption,
    WorkspaceOption,
)
from netsensor.errors import IncompleteTopologyError, InputError


class GraphFormat(StrEnum):
    GRAPHML = "graphml"
    JSON = "json"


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
    from netsensor.workspace import Workspace

    write = to_graphml if (form or _format_of(output)) is GraphFormat.GRAPHML else to_json
    if output and topology and output.resolve() == topology.resolve():
        raise InputError("this is the file being read", remedy="Give --output another name.", file=output)
    space = Workspace(root=workspace, inventory=inventory, topology=topology)
    found = obtain_snapshot(space, offline=True, snapshot=snapshot)
    warn(found.topology.notes)
    if found.missing and not allow_partial:
        raise IncompleteTopologyError(
            f"there is no usable data for {', '.join(found.missing)}. "
            "Run `netsensor collect`, or export a part of the network with --allow-partial."
        )
    show(write(found.topology), output)


def _format_of(output: Path | None) -> GraphFormat:
    suffix = output.suffix.lower() if output else ""
    if suffix not in ("", ".json", ".graphml", ".xml"):
        remedy = "End the name in .graphml or .json, or give --format."
        raise InputError(f"export does not write {suffix} files", remedy=remedy, file=output)
    return GraphFormat.GRAPHML if suffix in (".graphml", ".xml") else GraphFormat.JSON
