"""A graph as GraphML, GML, node-link JSON and networkx all have it: ids and edges with attributes."""

import re
from collections import Counter, defaultdict, deque
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple, get_args

from netsensor.errors import InputError
from netsensor.files import limits
from netsensor.files.json_file import parse_json
from netsensor.names import clean_name
from netsensor.notes import Note, NoteKind
from netsensor.topology.assembly import assemble, note_on, note_on_ranges
from netsensor.topology.attributes import Attributes, fold_keys, link_from, node_from, text_of
from netsensor.topology.model import Link, Node, Topology
from netsensor.units import count, quoted

FORMAT_KEY = "netsensor_format"
FORMAT = 1
_SERIAL = re.compile(r"[n\d:]*\d|[\da-f-]{32,36}")


class NodeRecord(NamedTuple):
    id: str
    attributes: Attributes
    line: int | None = None


class EdgeRecord(NamedTuple):
    source: str
    target: str
    attributes: Attributes
    directed: bool
    line: int | None = None


@dataclass(frozen=True)
class GraphRecords:
    nodes: Sequence[NodeRecord]
    edges: Sequence[EdgeRecord]
    attributes: Attributes = field(default_factory=dict)
    prefer_labels: bool = False  # otherwise labels name the nodes only where the ids are serial numbers


def build_topology(graph: GraphRecords, path: Path | None) -> Topology:
    limits.NODES.check(len(graph.nodes), path)
    limits.LINKS.check(len(graph.edges), path)
    with _located(path, None, "the graph"):
        own, notes = _is_own(graph.attributes), _stored_notes(graph.attributes.get("notes"), path)
    nodes, name_notes = _nodes(graph, path)
    links, link_notes = _links(graph, nodes, path)
    if own:  # it was checked when it was first read, and carries the notes from then
        return Topology.of(nodes.values(), links, notes)
    return assemble(list(nodes.values()), links, [*notes, *name_notes, *link_notes], path)


@contextmanager
def _located(path: Path | None, line: int | None, what: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise InputError(f"{what}: {error}", file=path, line=line) from None


def _is_own(attributes: Attributes) -> bool:
    if FORMAT_KEY in attributes and str(attributes[FORMAT_KEY]) != str(FORMAT):
        raise ValueError(f"this release reads {FORMAT_KEY} {FORMAT} only. Upgrade netsensor")
    return FORMAT_KEY in attributes


def _stored_notes(stored: Any, path: Path | None) -> list[Note]:
    """Another program's `notes` are skipped; a kind that this release does not know is a warning."""
    if isinstance(stored, str) and stored.startswith('[{"kind"'):  # GraphML has no lists
        stored = parse_json(stored, path or Path("notes"))
    return [
        Note(note["kind"] if note["kind"] in get_args(NoteKind) else "warning", str(note["message"]))
        for note in (stored if isinstance(stored, list) else ())
        if isinstance(note, dict) and {"kind", "message"} <= note.keys()
    ]


def _nodes(graph: GraphRecords, path: Path | None) -> tuple[dict[str, Node], list[Note]]:
    labelled = graph.prefer_labels or all(_SERIAL.fullmatch(record.id) for record in graph.nodes)
    nodes: dict[str, Node] = {}
    for key, attributes, line in graph.nodes:
        with _located(path, line, f"node {quoted(key)}"):
            if key in nodes or not clean_name(key):
                raise ValueError("its id is empty or used twice. Give each node an id of its own")
            label = text_of(fold_keys(attributes), "label", "name", "hostname") if labelled else None
            nodes[key] = node_from(
                label or (key if FORMAT_KEY in graph.attributes else clean_name(key)), attributes
            )
    uses = Counter(node.name for node in nodes.values())
    repeated = sorted(key for key, node in nodes.items() if uses[node.name] > 1)
    for key in repeated:
        name = f"{nodes[key].name}#{clean_name(key)}"
        while name in uses:
            name += "#"
        uses[name] += 1
        nodes[key] = replace(nodes[key], name=name)
    if not repeated:
        return nodes, []
    example = min(nodes[key].name for key in repeated)
    message = (
        f"{count(len(repeated), 'node')} with a repeated label stay apart, named with their id: {example}."
    )
    return nodes, [Note("info", message)]


def _links(graph: GraphRecords, nodes: dict[str, Node], path: Path | None) -> tuple[list[Link], list[Note]]:
    names = {key: node.name for key, node in nodes.items()}
    ids_are_names = all(key == name for key, name in names.items())
    links, arcs, ranged = [], [], []
    for number, (source, target, attributes, directed, line) in enumerate(graph.edges, 1):
        origin = "" if path is None else f"{path.name}:{line}" if line else f"{path.name}, edge {number}"
        with _located(path, line, f"the edge from {quoted(source)} to {quoted(target)}"):
            a, b = (names.get(end) or _undeclared(end, ids_are_names) for end in (source, target))
            link, from_range = link_from(
                a, b, attributes, "" if FORMAT_KEY in graph.attributes else origin, directed
            )
            if directed and link.reverse_bps == 0:
                arcs.append((link, text_of(attributes, "link")))
            else:
                links.append(link)
        if from_range:
            ranged.append(link)
    paired, one_way = _pair_arcs(arcs)
    remedy = "If traffic flows both ways, add the opposite edge or make the graph undirected."
    notes = note_on("warning", one_way, "of a directed graph read as one-way", remedy)
    return links + paired + one_way, notes + note_on_ranges(ranged)


def _undeclared(end: str, ids_are_names: bool) -> str:
    if not (ids_are_names and clean_name(end)):
        raise ValueError(f"no node has the id {quoted(end)}. Add the node, or correct the edge")
    return clean_name(end)


def _pair_arcs(arcs: list[tuple[Link, str | None]]) -> tuple[list[Link], list[Link]]:
    """Opposite arcs between the same ports, with the same `link` mark if any, are one physical link."""
    waiting: dict[Hashable, deque[Link]] = defaultdict(deque)
    paired = []
    for arc, mark in arcs:
        if opposite := waiting.get((arc.b, arc.b_port, arc.a, arc.a_port, mark)):
            paired.append(replace(opposite.popleft(), reverse_bps=arc.bps))
        else:
            waiting[arc.a, arc.a_port, arc.b, arc.b_port, mark].append(arc)
    return paired, [arc for queue in waiting.values() for arc in queue]
