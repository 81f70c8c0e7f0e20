"""`netsensor links`: every link, with where it and its speed came from."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from netsensor.cli.console import show, tell, warn
from netsensor.cli.options import (
    InventoryOption,
    OutputOption,
    SnapshotOption,
    TableOrJsonOption,
    TopologyOption,
    WorkspaceOption,
)
from netsensor.cli.polling import obtain_snapshot
from netsensor.errors import InputError, did_you_mean
from netsensor.report.plain import one_line
from netsensor.units import format_duration, format_rate
from netsensor.workspace import Workspace

if TYPE_CHECKING:
    from rich.table import Table

    from netsensor.topology.model import Link, Topology


def links(
    node: Annotated[str | None, typer.Argument(help="Only the links of this node; a glob works.")] = None,
    workspace: WorkspaceOption = Path(),
    inventory: InventoryOption = None,
    topology: TopologyOption = None,
    snapshot: SnapshotOption = None,
    format: TableOrJsonOption = "table",
    output: OutputOption = None,
) -> None:
    """List the links of the latest snapshot, with where each link and its speed came from."""
    from netsensor import clock
    from netsensor.topology.formats.writers import to_json

    space = Workspace(root=workspace, inventory=inventory, topology=topology)
    found = obtain_snapshot(space, offline=True, snapshot=snapshot)
    network = found.topology if node is None else _around(found.topology, node)
    if format == "json":
        show(to_json(network), output)
    else:
        show(_table(network.links), output)
    if found.id:
        tell(f"Snapshot {found.id}, {format_duration(clock.now() - found.taken_at)} old.")
    for note in network.notes:
        if note.kind == "info":
            tell(note.message, "Note", "dim")
    warn(network.notes)


def _around(topology: "Topology", glob: str) -> "Topology":
    """Each link is turned to start at the node that was asked for."""
    from netsensor.topology.model import Topology
    from netsensor.topology.ports import matches

    chosen = {name for name in topology.nodes if matches(name, (glob,))}
    if not chosen:
        remedy = did_you_mean(glob, topology.nodes, "`netsensor links` lists them all.")
        raise InputError(f"no node fits '{glob}'", remedy=remedy)
    near = [
        link.facing(end)
        for link in topology.links
        for end in [e for e in (link.a, link.b) if e in chosen][:1]
    ]
    shown = chosen.union(link.b for link in near)
    return Topology.of((node for name, node in topology.nodes.items() if name in shown), near, topology.notes)


def _table(listed: Sequence["Link"]) -> "Table":
    from rich import box
    from rich.table import Column, Table

    table = Table(
        *(Column(title, overflow="fold") for title in ("From", "To")),
        Column("Speed", justify="right", no_wrap=True),
        *(Column(title, overflow="fold") for title in ("Link from", "Speed from")),
        box=box.SIMPLE_HEAD,
        pad_edge=False,
        show_edge=False,
        collapse_padding=True,
    )
    for link in sorted(listed, key=lambda link: (link.a, link.b, link.a_port or "")):
        ends = (f"{link.a} {link.a_port or ''}".strip(), f"{link.b} {link.b_port or ''}".strip())
        origins = (link.origin, "" if link.bps is None else link.speed_origin or link.origin)
        table.add_row(*map(one_line, ends), _speed(link), *map(one_line, origins))
    return table


def _speed(link: "Link") -> str:
    there, back = ("unknown" if bps is None else format_rate(bps) for bps in (link.bps, link.reverse_bps))
    return there if there == back else f"{there}\nback {back}"
