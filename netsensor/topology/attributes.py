"""Nodes and links from the free-form attributes of a graph. Mistakes raise ValueError with a remedy."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain
from typing import Any

from netsensor.files.cells import truth_of
from netsensor.files.headers import by_spelling, header_key
from netsensor.names import clean_name
from netsensor.notes import Note
from netsensor.topology.metrics import igp_field, read_igp
from netsensor.topology.model import Link, Node
from netsensor.topology.speeds import Speed, find_speed, parse_speed, speed_header
from netsensor.units import quoted

Attributes = Mapping[Any, Any]
_PORTS = {
    "a_port": "source_port src_port source_interface",
    "b_port": "target_port dst_port target_interface",
}
_FIELDS = by_spelling(_PORTS)
_NOT_A_SPEED = re.compile(r"\b[eEtT]-?[13]\b|(?<=\d) ?m\b")  # in any label, e1 is a name and 3m a length
_AS_NUMBER = re.compile(r"(?:AS ?)?([0-9]{1,10})(?:\.0)?", re.IGNORECASE)
_ROUNDING = 1.01  # STM-1 is 155.52 Mbit/s, and its figure 155


def fold_keys(attributes: Attributes) -> dict[str, Any]:
    return {_field(key): value for key, value in attributes.items() if value is not None}


@lru_cache(maxsize=1024)
def _field(key: object) -> str:
    folded = header_key(str(key))
    return _FIELDS.get(folded, folded)


def text_of(fields: Attributes, *keys: str) -> str | None:
    """The first of `keys` that has a value."""
    for key in keys:
        if isinstance(value := fields.get(key), (dict, list)):
            raise ValueError(f"'{key}' has several values. Give it one")
        if value is not None and (text := clean_name(str(value))):
            return text
    return None


def flag_of(fields: Attributes, key: str) -> bool | None:
    if (text := text_of(fields, key)) is None:
        return None
    if (truth := truth_of(text)) is None:
        raise ValueError(f"'{key}' is {quoted(text)}. Write true or false")
    return truth


def split_tags(value: Any) -> tuple[str, ...]:
    """Tags from a list, a JSON list in a string, or text with commas or semicolons."""
    if isinstance(value, str) and re.fullmatch(r'\[(\s*"([^"\\]|\\.)*",?)*\s*\]', value):
        value = json.loads(value)
    if isinstance(value, (set, frozenset)):
        value = sorted(map(str, value))
    items = (
        value if isinstance(value, (list, tuple)) else re.split("[,;]", "" if value is None else str(value))
    )
    return tuple(filter(None, (clean_name(str(item)) for item in items if item is not None)))


def node_from(name: str, attributes: Attributes) -> Node:
    fields = fold_keys(attributes)
    junction = ("hyperedge",) if flag_of(fields, "hyperedge") else ()
    return Node(
        name,
        site=text_of(fields, "site"),
        role=text_of(fields, "role"),
        tags=split_tags(fields.get("tags")) + junction,
        external=bool(flag_of(fields, "external")) or flag_of(fields, "internal") is False,
        asns=_asns(fields.get("asns", fields.get("asn"))),
        offline=bool(truth_of(str(fields.get("offline")))),
    )


def _asns(value: Any) -> tuple[int, ...]:
    """Other programs' graphs have all sorts under this name, and what is no AS number is passed over."""
    matches = (_AS_NUMBER.fullmatch(item.strip("[ ]")) for item in split_tags(value))
    return tuple(int(match[1]) for match in matches if match)


def link_from(
    a: str, b: str, attributes: Attributes, origin: str, one_way: bool = False
) -> tuple[Link, bool]:
    """The link, and whether its speed is the upper end of a range."""
    fields = fold_keys(attributes)
    forward = _stated_speed(attributes, reverse=False) or _drawn_speed(fields)
    reverse = _stated_speed(attributes, reverse=True) or (Speed(0) if one_way else forward)
    if flag_of(fields, "reverseunknown"):
        reverse = Speed(None)
    if not one_way and text_of(fields, "from") == b:  # networkx turns undirected edges round at will
        a, b = b, a
    ports = text_of(fields, "a_port"), text_of(fields, "b_port")
    origins = text_of(fields, "origin") or origin, text_of(fields, "speedorigin") or ""
    description = text if isinstance(text := fields.get("description"), str) else ""
    link = Link(
        a,
        b,
        forward.bps,
        reverse.bps,
        *ports,
        *origins,
        description=str(description),
        metric_origin=text_of(fields, "metricorigin") or "",
    )
    return link, forward.from_range or reverse.from_range


def with_igp(links: Sequence[Link], attributes: Sequence[Attributes]) -> tuple[Sequence[Link], list[Note]]:
    """The links with what their attributes say about the IGP, and the routing notes."""
    titles = [key for key in dict.fromkeys(chain.from_iterable(attributes)) if igp_field(str(key))]
    if not titles:
        return links, []
    columns = {
        str(key): ["" if (value := each.get(key)) is None else str(value).strip() for each in attributes]
        for key in titles
    }
    *values, notes = read_igp(columns, len(links), lambda index: links[index].origin or links[index].label)
    return [
        replace(link, metric=metric, reverse_metric=reverse, outside_igp=outside)
        for link, metric, reverse, outside in zip(links, *values, strict=True)
    ], notes


def _stated_speed(attributes: Attributes, reverse: bool) -> Speed | None:
    """The highest of `capacity`, `speed`, `bandwidth_gbps` and the like."""
    speeds = [
        parse_speed(text_of(attributes, key) or "", header.unit, ".")
        for key in attributes
        if isinstance(key, str) and (header := speed_header(key)) and header.reverse == reverse
        if key != "LinkSpeed" or "LinkSpeedUnits" not in attributes
    ]
    return max((speed for speed in speeds if speed.bps is not None), default=None)


def _drawn_speed(fields: Attributes) -> Speed:
    """The Topology Zoo's figure can be one end of the label's range, or one of its several circuits."""
    figure = parse_speed(text_of(fields, "linkspeedraw") or "", 1, ".")
    if figure.bps is None and (units := text_of(fields, "linkspeedunits")):
        figure = find_speed(f"{text_of(fields, 'linkspeed')} {units}")
    label = find_speed(text_of(fields, "linklabel") or _NOT_A_SPEED.sub("", text_of(fields, "label") or ""))
    if figure.bps and (label.bps or 0) < figure.bps * _ROUNDING:
        return Speed(figure.bps, label.from_range)
    return label
