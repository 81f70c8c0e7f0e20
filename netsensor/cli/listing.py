"""What `links` and `ports` share: a table with one line a row, however narrow the screen."""

import re
import sys
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from rich.cells import cell_len, set_cell_size

from netsensor import clock
from netsensor.cli.console import tell
from netsensor.errors import InputError, did_you_mean
from netsensor.report.plain import one_line
from netsensor.report.screen import console_for
from netsensor.units import format_duration, format_rate

if TYPE_CHECKING:
    from netsensor.collecting.snapshot import Snapshot

_LONG_PORT = re.compile(r"[A-Za-z-]{7,}[0-9][0-9/.:]*")
_GAP = "  "
_NARROWEST = 8
_ENOUGH = 30  # of free text: more of it must not shorten another column


@dataclass(frozen=True)
class Column:
    title: str
    cells: Sequence[str]
    short: Sequence[str] | None = None  # for a narrow screen
    may_cut: bool = False
    right: bool = False


def table(columns: Sequence[Column]) -> str:
    """To fit, cells are shortened and then cut. Names are never cut, so a line may still be too long."""
    room = console_for(sys.stdout).width
    shown = [_lines(each, each.cells if each.short is None else each.short) for each in columns]
    for at, column in enumerate(columns):
        longer = [*shown[:at], _lines(column, column.cells), *shown[at + 1 :]]
        if (
            _total(
                [
                    min(_width(lines), _ENOUGH if each.short is None and each.may_cut else room)
                    for each, lines in zip(columns, longer, strict=True)
                ]
            )
            <= room
        ):
            shown = longer
    widths = list(map(_width, shown))
    if (excess := _total(widths) - room) > 0:
        tell("Some text is cut to fit. A larger COLUMNS, or --format json, shows it all.")
    for _ in range(excess):
        widest = max(
            (at for at, each in enumerate(columns) if each.may_cut),
            key=lambda at: (columns[at].short is None and widths[at] > _ENOUGH, widths[at]),
        )
        widths[widest] -= widths[widest] > _NARROWEST
    fitted = (
        [_fitted(cell, width, each.right) for cell in lines]
        for each, lines, width in zip(columns, shown, widths, strict=True)
        if lines
    )
    return "".join(_GAP.join(row).rstrip() + "\n" for row in zip(*fitted, strict=True))


def _lines(column: Column, cells: Sequence[str]) -> list[str]:
    """None at all for a column that says nothing."""
    return [column.title, *map(one_line, cells)] if any(cells) else []


def _width(lines: Sequence[str]) -> int:
    return max(map(cell_len, lines), default=0)


def _total(widths: Sequence[int]) -> int:
    return sum(width + len(_GAP) for width in widths if width) - len(_GAP)


def _fitted(cell: str, width: int, right: bool) -> str:
    spare = width - cell_len(cell)
    if spare < 0:
        return set_cell_size(cell, width - 1) + "…"
    return " " * spare + cell if right else cell + " " * spare


def port_column(title: str, ends: Sequence[tuple[str, str | None]]) -> Column:
    """In short, HundredGigE0/1 is Hu0/1."""
    from netutils.interface import abbreviated_interface_name

    short = {
        port: abbreviated_interface_name(port) for _, port in set(ends) if port and _LONG_PORT.fullmatch(port)
    }
    cells = [f"{node} {port or ''}".strip() for node, port in ends]
    return Column(
        title, cells, [f"{node} {short.get(port or '', port or '')}".strip() for node, port in ends]
    )


def speed_column(speeds: Sequence[Sequence[int | None]]) -> Column:
    """A speed for each direction, where they differ."""
    cells = [
        " / ".join("unknown" if bps is None else format_rate(bps) for bps in dict.fromkeys(each))
        for each in speeds
    ]
    short = [re.sub(r" |bit/s", "", cell).replace("unknown", "?") for cell in cells]
    return Column("Speed", cells, short, right=True)


def brief(origin: str) -> str:
    """Without the devices: `lldp on a, lldp on b, links.csv:2` gives `lldp, links.csv:2`."""
    parts = (
        re.sub(r" on .*?( \(held\))?$", r"\1", part).rpartition(" by ")[2] for part in origin.split(", ")
    )
    return ", ".join(dict.fromkeys(parts))


def fitting(glob: str, names: Collection[str], noun: str, command: str) -> set[str]:
    from netsensor.topology.ports import matches

    if chosen := {name for name in names if matches(name, (glob,))}:
        return chosen
    remedy = did_you_mean(glob, names, f"`netsensor {command}` lists them all.")
    raise InputError(f"no {noun} fits '{glob}'", remedy=remedy)


def tell_age(snapshot: "Snapshot") -> None:
    if snapshot.id:
        tell(f"Snapshot {snapshot.id}, {format_duration(clock.now() - snapshot.taken_at)} old.")
