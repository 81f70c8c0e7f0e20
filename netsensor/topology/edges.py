"""Links from the free-form attributes of edges."""

from collections.abc import Callable, Sequence
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from netsensor.errors import InputError
from netsensor.files import limits
from netsensor.files.cells import truth_of
from netsensor.files.headers import by_spelling, header_key
from netsensor.names import clean_name
from netsensor.notes import Note
from netsensor.topology.assembly import notes_on_doubts
from netsensor.topology.attributes import Attributes
from netsensor.topology.link_columns import Columns, LinkColumns
from netsensor.topology.metrics import Igp, igp_field, read_igp
from netsensor.topology.model import Link
from netsensor.topology.speeds import speed_header
from netsensor.topology.speeds.columns import Speeds, Stated, stated_speeds, with_counts
from netsensor.topology.speeds.drawn import LABEL_BREAK, ZOO_FIELDS, drawn_speed
from netsensor.topology.speeds.headers import is_unit_header, units_named
from netsensor.topology.speeds.unread import notes_on_unread

_SINGLE = by_spelling(
    {
        "a_port": "source_port src_port source_interface",
        "b_port": "target_port dst_port target_interface",
        **dict.fromkeys(("origin", "speed_origin", "metric_origin", "from", "reverse_unknown"), ""),
    }
)
_FREE = by_spelling(
    dict.fromkeys(("label", "description", "source", "target", "link", "key", *ZOO_FIELDS), "")
)


class Edge(NamedTuple):
    a: str
    b: str
    attributes: Attributes
    one_way: bool
    origin: str


class EdgeLinks(NamedTuple):
    links: list[Link]  # one for each edge
    notes: list[Note]
    routing_notes: list[Note]


def links_from(
    edges: Sequence[Edge],
    path: Path | None,
    error: Callable[[int, str], InputError],
    remarks: Sequence[str] = (),
    checked: bool = False,
) -> EdgeLinks:
    """`error` places a problem by the edge's index. The descriptions may have been `checked` before."""
    fields, cells = _columns(edges, path, error)

    def origin(index: int) -> str:
        return edges[index].origin or f"{edges[index].a} -- {edges[index].b}"

    source = LinkColumns(path, len(edges), cells, origin, error, remarks)
    speed_titles = [title for title in cells if speed_header(title) or _holds_units(title, cells[title])]
    stated = stated_speeds(source, speed_titles, [])
    forward, labels = _with_labels(source, stated.forward, fields)
    speeds, others = with_counts(source, stated._replace(forward=forward), speed_titles)
    igp = read_igp(source)
    links = _links(edges, fields, speeds, igp)
    unread = {title: cells[title] for title in others if not igp_field(title)}
    unread |= {"label": labels, "description": () if checked else fields["description"]}
    notes = [
        *speeds.notes,
        *notes_on_doubts(links, speeds.forward, speeds.reverse),
        *notes_on_unread(unread, [link.bps for link in links], origin),
    ]
    return EdgeLinks(links, notes, igp.notes)


def _holds_units(title: str, cells: Sequence[str]) -> bool:
    """An edge's `unit` may as well be that of its length, or a Junos subinterface."""
    return is_unit_header(title) and all(not cell or units_named(f"in {cell}") for cell in set(cells))


def _links(edges: Sequence[Edge], fields: Columns, speeds: Stated, igp: Igp) -> list[Link]:
    links = []
    for edge, out, back, unknown, first, a_port, b_port, origin, *rest in zip(
        edges,
        speeds.forward,
        speeds.reverse,
        *(fields[name] for name in ("reverse_unknown", "from", "a_port", "b_port", "origin")),
        fields["speed_origin"],
        fields["description"],
        igp.metrics,
        igp.reverse_metrics,
        fields["metric_origin"],
        igp.outside,
        strict=True,
    ):
        bps = out and out.bps
        reverse = back.bps if back and back.bps is not None else 0 if edge.one_way else bps
        reverse = None if unknown and truth_of(unknown) else reverse
        # networkx turns undirected edges round at will
        a, b = (edge.b, edge.a) if first == edge.b and not edge.one_way else (edge.a, edge.b)
        links.append(Link(a, b, bps, reverse, a_port or None, b_port or None, origin or edge.origin, *rest))
    return links


def _with_labels(source: LinkColumns, stated: Speeds, fields: Columns) -> tuple[Speeds, list[str]]:
    """The speeds, from labels where none is stated; and the labels of the other edges."""
    speeds, unused = list(stated), [""] * source.size
    for index, drawn in enumerate(zip(*(fields[name] for name in ("label", *ZOO_FIELDS)), strict=True)):
        if (speed := stated[index]) and speed.bps is not None:
            unused[index] = (fields["label"][index] or fields["linklabel"][index]).replace(LABEL_BREAK, " / ")
            continue
        try:
            speeds[index] = drawn_speed(*drawn)
        except ValueError as error:
            raise source.error(index, str(error)) from None
    return speeds, unused


def _columns(
    edges: Sequence[Edge], path: Path | None, error: Callable[[int, str], InputError]
) -> tuple[Columns, Columns]:
    """The fields of a fixed meaning, and the other attributes by their own names."""
    keys = dict.fromkeys(chain.from_iterable(edge.attributes for edge in edges))
    limits.VALUES.check(len(keys) * len(edges), path)
    known = _SINGLE | _FREE
    fields: dict[str, Sequence[str]] = dict.fromkeys(known.values(), ("",) * len(edges))
    if not any(header_key(str(key)) == "linkspeedunits" for key in keys):
        del known["linkspeed"]  # it is a speed like any other
    others = {}
    for key in keys:
        title, values = str(key), [edge.attributes.get(key) for edge in edges]
        if speed_header(title) or header_key(title) in _SINGLE:
            for index in (index for index, value in enumerate(values) if isinstance(value, (dict, list))):
                raise error(index, f"'{title}' has several values. Give it one")
        field = known.get(header_key(title))
        as_text = _labels if field == "label" else str if field == "description" else _text
        cells = ["" if value is None else as_text(value) for value in values]
        if field:
            fields[field] = [first or cell for first, cell in zip(fields[field], cells, strict=True)]
        else:
            others[title] = cells
    return fields, others


def _text(value: Any) -> str:
    return clean_name(str(value))


def _labels(value: Any) -> str:
    return LABEL_BREAK.join(map(_text, value)) if isinstance(value, list) else _text(value)
