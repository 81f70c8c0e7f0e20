"""`netsensor links`: every link, with where it and its speed came from."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from netsensor.cli.console import show, tell, warn
from netsensor.cli.listing import Column, brief, fitting, port_column, speed_column, table, tell_age
from netsensor.cli.options import (
    InventoryOption,
    OutputOption,
    SnapshotOption,
    TableOrJsonOption,
    TopologyOption,
    WorkspaceOption,
)
from netsensor.cli.polling import obtain_snapshot
from netsensor.workspace import Workspace

if TYPE_CHECKING:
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
    """List the links of the latest snapshot, with where each link, its speed and its metric came from."""
    from netsensor.topology.formats.writers import to_json

    space = Workspace(root=workspace, inventory=inventory, topology=topology)
    found = obtain_snapshot(space, offline=True, snapshot=snapshot)
    network = found.topology if node is None else _around(found.topology, node)
    if format == "json":
        show(to_json(network), output)
    else:
        show(_table(network.links), output)
    tell_age(found)
    for note in network.notes:
        if note.kind == "info":
            tell(note.message, "Note", "dim")
    for note in network.routing_notes:
        tell(note.message, "Routing", "dim")
    warn(network.notes)


def _around(topology: "Topology", glob: str) -> "Topology":
    """Each link is turned to start at the node that was asked for."""
    from netsensor.topology.model import Topology

    chosen = fitting(glob, topology.nodes, "node", "links")
    near = [
        link.facing(end)
        for link in topology.links
        for end in [e for e in (link.a, link.b) if e in chosen][:1]
    ]
    shown = chosen.union(link.b for link in near)
    nodes = (node for name, node in topology.nodes.items() if name in shown)
    return replace(Topology.of(nodes, near, topology.notes), routing_notes=topology.routing_notes)


def _table(links: Sequence["Link"]) -> str:
    links = sorted(links, key=lambda link: (link.a, link.b, link.a_port or ""))
    origins = [link.origin for link in links]
    speed_origins = [link.speed_origin if link.bps is not None else "" for link in links]
    routed = any(link.metric or link.reverse_metric for link in links)
    metrics = [_metric(link) if routed else ("", "") for link in links]
    columns = (
        port_column("From", [(link.a, link.a_port) for link in links]),
        port_column("To", [(link.b, link.b_port) for link in links]),
        speed_column([(link.bps, link.reverse_bps) for link in links]),
        Column("Metric", [full for full, _ in metrics], [short for _, short in metrics], may_cut=True),
        Column("Seen by", origins, list(map(brief, origins)), may_cut=True),
        Column("Speed from", speed_origins, [""] * len(links)),
        Column("Description", [link.description for link in links], may_cut=True),
    )
    return table(columns)


def _metric(link: "Link") -> tuple[str, str]:
    """With its origin, in full and in brief."""
    if link.metric is None and link.reverse_metric is None:
        return ("no IGP", "no IGP") if link.outside_igp else ("", "")
    both = "/".join(
        "?" if each is None else str(each) for each in dict.fromkeys((link.metric, link.reverse_metric))
    )
    origin = link.metric_origin or link.origin
    return f"{both} {origin}", f"{both} {brief(origin)}"
