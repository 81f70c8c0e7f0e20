"""Topologies in JSON: node-link data, and Batfish's layer-1 file."""

from pathlib import Path
from typing import Any

from netsensor.errors import InputError
from netsensor.files import limits
from netsensor.files.json_file import parse_json
from netsensor.topology.assembly import assemble, unify_spellings
from netsensor.topology.attributes import text_of
from netsensor.topology.document import from_document
from netsensor.topology.formats.foreign import FORMATS_READ
from netsensor.topology.formats.mirrors import join_mirrored_rows
from netsensor.topology.model import Link, Topology


def parse_json_topology(text: str, path: Path) -> Topology:
    limits.LINKS.check_early(r'"target"\s*:', text, path)
    data = parse_json(text, path)
    if isinstance(data, dict) and "nodes" in data:
        return from_document(data, path)
    edges = data.get("edges") if isinstance(data, dict) else data
    if isinstance(edges, list) and edges and isinstance(edges[0], dict) and "node1" in edges[0]:
        return _batfish(edges, path)
    remedy = (
        "Node-link JSON has 'nodes' and 'edges'; a Batfish layer-1 file has 'edges' with 'node1' and 'node2'."
    )
    raise InputError("this JSON is not a topology", remedy=f"{remedy} {FORMATS_READ}", file=path)


def _batfish(edges: list[Any], path: Path) -> Topology:
    links = []
    for number, edge in enumerate(edges, 1):
        try:
            (a, a_port), (b, b_port) = _end(edge, "node1"), _end(edge, "node2")
        except ValueError as error:
            raise InputError(f"edge {number}: {error}", file=path) from None
        links.append(Link(a, b, None, None, a_port, b_port, f"{path.name}, edge {number}"))
    unified, spelling_notes = unify_spellings((), links)
    joined = join_mirrored_rows(unified, [False] * len(links))
    return assemble((), joined.links, spelling_notes + joined.notes, path, unified=True)


def _end(edge: Any, key: str) -> tuple[str, str | None]:
    end = edge.get(key) if isinstance(edge, dict) else None
    if not isinstance(end, dict) or not (name := text_of(end, "hostname")):
        raise ValueError(f"'{key}' has no 'hostname'. Add it")
    return name, text_of(end, "interfaceName")
