"""What stands around a link table, or in its port cells, and may be more links."""

import re
from collections.abc import Sequence

from netsensor.files.rows import Row
from netsensor.files.table_model import Table
from netsensor.names import name_key
from netsensor.notes import Note
from netsensor.topology.assembly import note_on
from netsensor.topology.model import Link, Topology
from netsensor.topology.speeds import speed_header
from netsensor.topology.speeds.headers import units_named
from netsensor.topology.speeds.terms import MARK, split_terms
from netsensor.units import MBPS, quoted

_FAR_END = r"(?i)(?:^|[\W_])(?:b|z|to|far|remote|peer|neighbou?r|target|dst|destination)(?:$|[\W_])|[a-z] ?2$"
_PORT_LIST = re.compile(
    r"\d ?(?:[,;+&\n]|\.\.| and | to ) ?\S*\d|[/\[{]\d+ ?- ?\d+[\]}]?$|\d ?\(?x ?\d$|^\d ?x"
)


def may_hold_links(rows: list[Row], topology: Topology) -> bool:
    """Whether another sheet joins nodes, has the header of a far end, or speaks of speeds."""
    nodes = set(map(name_key, topology.nodes))
    header = next((cells for _, cells in rows if sum(map(bool, cells)) > 1), [])
    cells = {cell for _, cells in rows for cell in cells if cell}
    return (
        any(len(nodes.intersection(map(name_key, cells))) > 1 for _, cells in rows)
        or any(re.search(_FAR_END, title) for title in header if len(title) < 20)
        or any(speed_header(cell) or _is_speed(cell) or units_named(cell) - {MBPS} for cell in cells)
    )


def notes_on_header(table: Table, topology: Topology, has_speeds: bool) -> list[Note]:
    """Rows above the header may be links, and so may a header that names nothing but two ends."""
    line, titles = table.header
    nodes = set(map(name_key, topology.nodes)) if table.above or not has_speeds else set()
    like_links = [
        number
        for number, cells in table.above
        if sum(map(bool, cells)) > 1
        and not cells[0].startswith("#")
        and (
            nodes.intersection(map(name_key, cells))
            or any(map(_is_speed, cells[2:]))
            or (not has_speeds and all(cells) and len(cells) == len(titles))
        )
    ]
    name, header = table.path.name, quoted(", ".join(titles))
    remedy = "Start the table with a row like a,b,capacity."
    if like_links:
        message = f"{name}:{like_links[0]}: a row above the header {header} was left out, but may be a link."
    elif not has_speeds and nodes.intersection(name_key(table.title(end)) for end in "ab"):
        message = f"{name}:{line}: {header} was taken as the header, but may be a link."
    else:
        return []
    return [Note("warning", f"{message} {remedy}")]


def notes_on_port_lists(links: Sequence[Link]) -> list[Note]:
    ports = {link.a_port for link in links} | {link.b_port for link in links}
    lists = {port for port in ports if port and _PORT_LIST.search(port)}
    return note_on(
        "assumed",
        [link for link in links if link.a_port in lists or link.b_port in lists] if lists else [],
        "with several ports at one end, taken to have the stated speed in all",
        "If each port has that speed, add a column 'count'.",
    )


def _is_speed(cell: str) -> bool:
    try:
        return split_terms(cell)[1] == MARK
    except ValueError:
        return True
