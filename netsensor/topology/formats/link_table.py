"""Links as rows of a CSV file or a workbook."""

from dataclasses import replace
from pathlib import Path

from netsensor.errors import InputError
from netsensor.files import limits
from netsensor.files.cells import says_nothing
from netsensor.files.headers import by_spelling, header_key
from netsensor.files.table import parse_table, parse_text_table
from netsensor.files.table_model import Layout, Table
from netsensor.names import clean_name
from netsensor.notes import Note
from netsensor.topology.assembly import assemble, notes_on_doubts, unify_spellings
from netsensor.topology.formats.foreign import FORMATS_READ
from netsensor.topology.formats.leftovers import may_hold_links, notes_on_header, notes_on_port_lists
from netsensor.topology.formats.mirrors import join_mirrored_rows
from netsensor.topology.link_columns import MOST_ERRORS, LinkColumns
from netsensor.topology.metrics import igp_field, read_igp
from netsensor.topology.model import Link, Topology
from netsensor.topology.speeds import speed_header
from netsensor.topology.speeds.columns import stated_speeds, with_counts
from netsensor.topology.speeds.headers import is_unit_header
from netsensor.topology.speeds.unread import notes_on_unread
from netsensor.units import count

_SIDES = {
    "a": "a source src from local side_a a_side end_a a_end",
    "b": "b z target dst dest destination to remote peer neighbor neighbour "
    "side_b b_side side_z z_side end_b b_end end_z z_end",
}
_PARTS = {
    "": "node device router host hostname switch system endpoint node_name device_name",
    "_port": "port interface intf if int termination port_name interface_name",
}
_SPELLINGS = {
    (side + word if side_first else word + side).replace("_", ""): end + part
    for end, sides in _SIDES.items()
    for part, words in _PARTS.items()
    for side in (*sides.split(), "1" if end == "a" else "2")
    for word in words.split()
    for side_first in (True, False)
} | by_spelling(
    {
        "a": f"{_SIDES['a']} device hostname node",
        "b": _SIDES["b"],
        "a_port": "port interface side_a_name",
        "b_port": "side_b_name",
        "a_type": "side_a_type",
        "b_type": "side_b_type",
    }
)
# These count only where no column of the spellings above has the same meaning.
_RARER = {
    "a": "near near_end near_device",
    "b": "far far_end far_device",
    "a_port": "ifname iface intf port_name interface_name local_ifname local_port_id near_port a_ifname",
    "b_port": "peer_ifname remote_ifname neighbor_ifname remote_port_id far_port b_ifname",
    "description": "desc descr if_alias",
}
_SPEED_FIELDS = ("capacity", "reverse_capacity", "high_speed", "unit")


def _field_of(header: str) -> str | None:
    if speed := speed_header(header):
        return "reverse_capacity" if speed.reverse else "high_speed" if speed.of == "ifhigh" else "capacity"
    return "unit" if is_unit_header(header) else _SPELLINGS.get(header_key(header))


_LAYOUT = Layout(
    _field_of,
    (frozenset("a"), frozenset("b")),
    limits.LINKS,
    f"Start a table with a row like: a,b,capacity (or source,target,speed). {FORMATS_READ}",
    by_spelling(_RARER),
)


def parse_link_table(content: bytes | str, path: Path) -> Topology:
    table, cable_notes = _data_cables(
        parse_text_table(content, path, _LAYOUT)
        if isinstance(content, str)
        else parse_table(content, path, _LAYOUT)
    )
    source = _link_columns(table)
    speed_titles = [table.title(field) for field in _SPEED_FIELDS if field in table.columns]
    errors: list[InputError] = []
    ends = [_names(table, end, errors) for end in "ab"]
    speeds, others = with_counts(source, stated_speeds(source, speed_titles, errors), speed_titles)
    igp = read_igp(source)
    forward = [speed and speed.bps for speed in speeds.forward]
    links = list(
        map(
            Link,
            *ends,
            forward,
            [back.bps if back else out for out, back in zip(forward, speeds.reverse, strict=True)],
            _ports(table, "a_port"),
            _ports(table, "b_port"),
            map(source.origin, range(source.size)),
            [""] * source.size,
            [cell and clean_name(cell) for cell in table.column("description")],
            igp.metrics,
            igp.reverse_metrics,
            [""] * source.size,
            igp.outside,
        )
    )
    unified, spelling_notes = unify_spellings((), links)
    joined = join_mirrored_rows(unified, [speed is not None for speed in speeds.reverse])
    topology = assemble((), joined.links, (), path, igp.notes + joined.routing_notes, unified=True)
    others = [title for title in others if not igp_field(title)]
    described = table.title("description") if "description" in table.columns else None
    unread = [title for title in others if title != described]
    has_speeds = not table.columns.keys().isdisjoint(("capacity", "high_speed"))
    notes = (
        *table.notes(
            unread, lambda rows: may_hold_links(rows, topology), "info" if has_speeds else "warning"
        ),
        *notes_on_header(table, topology, has_speeds),
        *cable_notes,
        *speeds.notes,
        *notes_on_doubts(links, speeds.forward, speeds.reverse),
        *notes_on_unread({title: source.cells[title] for title in others}, forward, source.origin),
        *(notes_on_port_lists(links) if table.columns.keys() & {"a_port", "b_port"} else ()),
        *spelling_notes,
        *joined.notes,
        *topology.notes,
    )
    return replace(topology, notes=tuple(dict.fromkeys(notes)))


def _link_columns(table: Table) -> LinkColumns:
    others = table.other_columns()
    fields = (field for field in (*_SPEED_FIELDS, "description") if field in table.columns)
    name, rows = table.path.name, table.rows
    return LinkColumns(
        table.path,
        len(rows),
        {table.title(field): table.column(field) for field in fields} | others,
        lambda index: f"{name}:{rows[index][0]}",
        lambda index, problem: InputError(problem, file=table.path, line=rows[index][0]),
        [*table.remarks, *(title for title, cells in others.items() if not any(cells))],
        table.delimiter,
    )


def _names(table: Table, end: str, errors: list[InputError]) -> list[str]:
    cells = table.column(end)
    names = {cell: "" if "\n" in cell else clean_name(cell) for cell in set(cells)}
    if not all(names.values()):
        problem = f"the column '{table.title(end)}' needs the name of a node, on one line"
        lines = [line for (line, _), cell in zip(table.rows, cells, strict=True) if not names[cell]]
        remedy = "Fill it in, or remove the row."
        errors += [InputError(problem, remedy=remedy, file=table.path, line=n) for n in lines[:MOST_ERRORS]]
    return list(map(names.__getitem__, cells))


def _ports(table: Table, field: str) -> list[str | None]:
    if field not in table.columns:
        return [None] * len(table.rows)
    cells = table.column(field)
    return list(map({cell: clean_name(cell) for cell in set(cells) if not says_nothing(cell)}.get, cells))


def _data_cables(table: Table) -> tuple[Table, list[Note]]:
    """NetBox's cable list names the kind of each end, and only interfaces are ends of links."""
    if table.columns.keys().isdisjoint(("a_type", "b_type")):
        return table, []
    kinds = [
        header_key(f"{a} {b}") for a, b in zip(table.column("a_type"), table.column("b_type"), strict=True)
    ]
    rows = list(zip(table.rows, kinds, strict=True))
    if passive := [
        row[0] for row, kind in rows if any(w in kind for w in ("frontport", "rearport", "circuit"))
    ]:
        raise InputError(
            f"{count(len(passive), 'cable')} of {len(rows):,} end on a patch panel or a circuit, and "
            "the file lacks the mapping of front ports to rear ports that says where they lead",
            remedy="Read NetBox itself (sources: netbox), which traces them, or list the links end to end.",
            file=table.path,
            line=passive[0],
        )
    kept = [row for row, kind in rows if "dcimpower" not in kind and "dcimconsole" not in kind]
    message = f"{table.path.name}: {count(len(rows) - len(kept), 'power or console cable')} left out."
    return replace(table, rows=kept), [Note("info", message)] if len(kept) < len(rows) else []
