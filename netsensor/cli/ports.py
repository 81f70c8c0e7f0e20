"""`netsensor ports`: what became of every port that is up."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, get_args

import typer

from netsensor.cli.console import show, tell, warn
from netsensor.cli.listing import Column, brief, fitting, port_column, speed_column, table, tell_age
from netsensor.cli.options import (
    InventoryOption,
    OutputOption,
    SnapshotOption,
    TopologyOption,
    WorkspaceOption,
)
from netsensor.cli.polling import obtain_snapshot
from netsensor.errors import InputError
from netsensor.units import count, format_rate, to_mbps
from netsensor.workspace import Workspace

if TYPE_CHECKING:
    from netsensor.topology.model import PortAccount, Topology

_FIELDS = ("device", "port", "state", "reason", "speed_mbps", "description", "neighbour", "bundle", "held")


def ports(
    device: Annotated[str | None, typer.Argument(help="Only the ports of this device; a glob works.")] = None,
    unexplained: Annotated[bool, typer.Option("--unexplained", help="Only the unexplained ports.")] = False,
    suggest: Annotated[
        bool, typer.Option("--suggest", help="Print inventory rules that settle the unexplained ports.")
    ] = False,
    workspace: WorkspaceOption = Path(),
    inventory: InventoryOption = None,
    topology: TopologyOption = None,
    snapshot: SnapshotOption = None,
    format: Annotated[
        Literal["table", "json", "csv"], typer.Option(help="The form of the result.")
    ] = "table",
    output: OutputOption = None,
) -> None:
    """List the ports of the latest snapshot: each is a link, external, ignored or unexplained."""
    if suggest and format != "table":
        raise InputError("--suggest writes YAML", remedy="Leave out --format.")
    space = Workspace(root=workspace, inventory=inventory, topology=topology)
    found = obtain_snapshot(space, offline=True, snapshot=snapshot)
    listed = sorted(found.topology.ports or (), key=_order)
    if device is not None:
        chosen = fitting(device, {port.device for port in listed}, "device with ports", "ports")
        listed = [port for port in listed if port.device in chosen]
    shown = [port for port in listed if port.state == "unexplained" or not (unexplained or suggest)]
    if suggest:
        _suggest(found.topology, shown, space, output)
    else:
        show(_text(shown, format), output)
    tell_age(found)
    warn(note for note in found.topology.notes if note.kind == "missing")
    if found.topology.ports is None:
        tell(
            "This topology lists no ports. Only polled devices and sources give them: "
            "run `netsensor collect`."
        )
    else:
        tell(coverage_text(listed, advise=not suggest))


def coverage_text(listed: Sequence["PortAccount"], advise: bool = True) -> str:
    from netsensor.topology.model import PortState

    states = Counter(port.state for port in listed)
    summary = (
        f"{count(len(listed), 'port')}: "
        f"{', '.join(f'{states[each]:,} {each}' for each in get_args(PortState))}"
    )
    speeds = [port.bps for port in listed if port.state == "unexplained"]
    if not speeds:
        return f"{summary}."
    total = sum(filter(None, speeds))
    rates = [format_rate(total)] * bool(total) + [f"{speeds.count(None):,} of unknown speed"] * (
        None in speeds
    )
    return f"{summary} ({', '.join(rates) or 0}).{' Settle them with `netsensor ports --suggest`.' * advise}"


def _suggest(
    topology: "Topology", shown: Sequence["PortAccount"], space: Workspace, output: Path | None
) -> None:
    from netsensor.cli.suggested_rules import rules_text
    from netsensor.collecting.suggest import suggestions
    from netsensor.files.yaml_file import read_yaml

    path = space.inventory_file if space.has_network and not space.topology else None
    if path and output and output.resolve() == path.resolve():
        raise InputError("--output would replace the inventory", remedy=f"Append to it with `>> {path}`.")
    found = suggestions(topology, shown)
    show(rules_text(found, read_yaml(path) if path else None) if found else "", output)


def _text(shown: Sequence["PortAccount"], format: str) -> str:
    from netsensor.report.data import csv_text, json_text

    if format == "json":
        return json_text({"ports": [dict(zip(_FIELDS, _row(port), strict=True)) for port in shown]})
    if format == "csv":
        return csv_text(_FIELDS, ([*row, str(held).lower()] for *row, held in map(_row, shown)))
    reasons = [port.reason for port in shown]
    columns = (
        port_column("Port", [(port.device, port.port) for port in shown]),
        Column("State", [f"{port.state}{', held' * port.held}" for port in shown]),
        speed_column([[port.bps] for port in shown]),
        Column("Neighbour", [port.neighbour or "" for port in shown], may_cut=True),
        Column(
            "Reason",
            reasons,
            [brief(port.reason) if port.state in ("link", "external") else port.reason for port in shown],
            may_cut=True,
        ),
        Column("Description", [port.description for port in shown], may_cut=True),
    )
    return table(columns) if shown else ""


def _row(port: "PortAccount") -> tuple[Any, ...]:
    speed = None if port.bps is None else to_mbps(port.bps)
    return (
        port.device,
        port.port,
        port.state,
        port.reason,
        speed,
        port.description,
        port.neighbour,
        port.bundle,
        port.held,
    )


def _order(port: "PortAccount") -> tuple[str, str]:
    """Port 2 comes before port 10."""
    return port.device, re.sub(r"[0-9]+", lambda digits: digits[0].zfill(10), port.port)
