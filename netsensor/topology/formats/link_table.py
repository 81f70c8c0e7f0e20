"""Links as rows of a CSV file or a workbook."""

from dataclasses import replace
from pathlib import Path

from netsensor.errors import InputError, raise_all
from netsensor.files import limits
from netsensor.files.headers import by_spelling, header_key
from netsensor.files.table import Layout, Table, parse_table
from netsensor.names import clean_name
from netsensor.notes import Note
from netsensor.numerals import decimal_mark, reads_two_ways
from netsensor.topology.assembly import assemble, note_on_ranges, unify_spellings
from netsensor.topology.formats.mirrors import join_mirrored_rows
from netsensor.topology.metrics import igp_field, read_igp
from netsensor.topology.model import Link, Topology
from netsensor.topology.speeds import Speed, parse_speed, speed_header
from netsensor.units import MBPS, count

_SIDES = {
    "a": "a source src from local side_a a_side end_a a_end",
    "b": "b z target dst dest destination to remote peer neighbor neighbour "
    "side_b b_side side_z z_side end_b b_end end_z z_end",
}
_PARTS = {
    "": "node device router host hostname switch system endpoint node_name device_name",
    "_port": "port interface intf if int termination port_name interface_name",
}
_FIELDS = {
    header_key(spelling): end + part
    for end, sides in _SIDES.items()
    for part, words in _PARTS.items()
    for side in (*sides.split(), "1" if end == "a" else "2")
    for word in words.split()
    for spelling in (side + word, word + side)
} | by_spelling(
    {
        "a": f"{_SIDES['a']} device hostname node",
        "b": _SIDES["b"],
        "a_port": "port interface side_a_name",
        "b_port": "side_b_name",
        "a_type": "side_a_type",
        "b_type": "side_b_type",
        "unit": "units speed_unit capacity_unit bandwidth_unit",
    }
)
_MOST_ERRORS = 20


def _field_of(header: str) -> str | None:
    if speed := speed_header(header):
        return "reverse_capacity" if speed.reverse else "capacity"
    return _FIELDS.get(header_key(header))


_LAYOUT = Layout(_field_of, (frozenset("a"), frozenset("b")), "a,b,capacity (or source,target,speed)")


def parse_link_table(content: bytes, path: Path) -> Topology:
    table = parse_table(content, path, _LAYOUT)
    limits.LINKS.check(len(table.rows), path)
    table, cable_notes = _data_cables(table)
    errors: list[InputError] = []
    ends = [_names(table, end, errors) for end in "ab"]
    forward, reverse = (_speeds(table, field, errors) for field in ("capacity", "reverse_capacity"))
    raise_all(sorted(errors, key=lambda error: error.line or 0)[:_MOST_ERRORS])
    ports = [
        [clean_name(cell) if cell else None for cell in table.column(field)] for field in ("a_port", "b_port")
    ]
    file_name = path.name
    origins = [f"{file_name}:{line}" for line, _ in table.rows]
    columns = {
        title: [row[n] for _, row in table.rows] for n, title in enumerate(table.headers) if igp_field(title)
    }
    igp = read_igp(columns, len(origins), origins.__getitem__)
    links = [
        Link(
            a, b, out.bps, (back or out).bps, a_port, b_port, origin, "", "", metric, metric_back, "", outside
        )
        for a, b, out, back, a_port, b_port, origin, metric, metric_back, outside in zip(
            *ends,
            (speed or Speed(None) for speed in forward),
            reverse,
            *ports,
            origins,
            *igp[:3],
            strict=True,
        )
    ]
    ranged = [link for link, speed in zip(links, forward, strict=True) if speed and speed.from_range]
    unified, spelling_notes = unify_spellings((), links)
    joined, mirror_notes = join_mirrored_rows(unified, [speed is not None for speed in reverse])
    table_notes = table.notes("info" if "capacity" in table.columns else "warning")
    notes = [*table_notes, *cable_notes, *note_on_ranges(ranged), *spelling_notes, *mirror_notes]
    return assemble((), joined, notes, path, igp.notes)


def _names(table: Table, end: str, errors: list[InputError]) -> list[str]:
    cells = table.column(end)
    names = {cell: "" if "\n" in cell else clean_name(cell) for cell in set(cells)}
    if not all(names.values()):
        problem = f"the column '{table.headers[table.columns[end]]}' needs the name of a node, on one line"
        lines = [line for (line, _), cell in zip(table.rows, cells, strict=True) if not names[cell]]
        remedy = "Fill it in, or remove the row."
        errors += [InputError(problem, remedy=remedy, file=table.path, line=n) for n in lines[:_MOST_ERRORS]]
    return [names[cell] for cell in cells]


def _speeds(table: Table, field: str, errors: list[InputError]) -> list[Speed | None]:
    """A speed a row; None for an empty cell."""
    if field not in table.columns:
        return [None] * len(table.rows)
    title, cells = table.headers[table.columns[field]], table.column(field)
    unit = header.unit if (header := speed_header(title)) else MBPS
    decimal = _decimal_mark(table, unit)
    if "unit" in table.columns:
        pairs = zip(cells, table.column("unit"), strict=True)
        cells = [f"{cell} {word}" if cell[-1:].isdigit() else cell for cell, word in pairs]
    speeds: dict[str, Speed | None] = {"": None}
    for (line, _), cell in zip(table.rows, cells, strict=True):
        if cell not in speeds and len(errors) < 2 * _MOST_ERRORS:
            try:
                speeds[cell] = Speed(None) if cell.isspace() else parse_speed(cell, unit, decimal)
            except ValueError as error:
                errors.append(InputError(f"{title}: {error}", file=table.path, line=line))
    return [speeds.get(cell) for cell in cells]


def _decimal_mark(table: Table, unit: int) -> str | None:
    cells = {*table.column("capacity"), *table.column("reverse_capacity")}
    if mark := decimal_mark(cells):
        return mark
    # Spreadsheets write semicolons where the comma is the decimal mark, so there 10.000 is ten thousand.
    unclear = {cell[-4] for cell in cells if reads_two_ways(cell)}
    return "," if table.delimiter == ";" and unclear == {"."} and unit <= MBPS else None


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
