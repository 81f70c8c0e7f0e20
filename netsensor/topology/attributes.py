"""Nodes from the free-form attributes of a graph. Mistakes raise ValueError with a remedy."""

import json
import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from netsensor.files.cells import truth_of
from netsensor.files.headers import header_key
from netsensor.names import clean_name
from netsensor.topology.model import Node
from netsensor.units import quoted

Attributes = Mapping[Any, Any]
_AS_NUMBER = re.compile(r"(?:AS ?)?([0-9]{1,10})(?:\.0)?", re.IGNORECASE)


def fold_keys(attributes: Attributes) -> dict[str, Any]:
    return {_field(key): value for key, value in attributes.items() if value is not None}


@lru_cache(maxsize=1024)
def _field(key: object) -> str:
    return header_key(str(key))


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


def remarks_in(attributes: Attributes) -> list[str]:
    """Those of a graph's own attributes that may name the unit of its speeds."""
    return [
        f"{key}: {value}"
        for key, value in attributes.items()
        if isinstance(value, str | dict) and key not in ("notes", "routing_notes", "ports")
    ]
