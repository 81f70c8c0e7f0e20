"""A graph as GraphML, GML, node-link JSON and networkx all have it: ids and edges with attributes."""

import re
from collections import Counter, defaultdict, deque
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from netsensor.errors import InputError
from netsensor.files import limits
from netsensor.names import clean_name
from netsensor.notes import Note
from netsensor.topology.assembly import assemble, note_on, note_on_ranges
from netsensor.topology.attributes import Attributes, fold_keys, link_from, node_from, text_of, with_igp
from netsensor.topology.model import Link, Node, Topology
from netsensor.topology.stored import FORMAT_KEY, is_own, stored_notes, stored_ports
from netsensor.units import count, quoted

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
        own, notes = is_own(graph.attributes), stored_notes(graph.attributes.get("notes"), path)
        ports = stored_ports(graph.attributes.get("ports"), path) if own else None
    nodes, name_notes = _nodes(graph, path)
    edges, speed_notes = _links(graph, nodes, path)
    routed, igp_notes = with_igp(edges, [edge.attributes for edge in graph.edges])
    links, arc_notes = _pair_arcs(routed, graph.edges)
    routing_notes = (*stored_notes(graph.attributes.get("routing_notes"), path), *igp_notes)
    if own:  # it was checked when it was first read, and carries the notes from then
        return replace(Topology.of(nodes.values(), links, notes), ports=ports, routing_notes=routing_notes)
    all_notes = [*notes, *name_notes, *arc_notes, *speed_notes]
    return assemble(list(nodes.values()), links, all_notes, path, routing_notes)


@contextmanager
def _located(path: Path | None, line: int | None, what: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise InputError(f"{what}: {error}", file=path, line=line) from None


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
    """A link for each edge."""
    names = {key: node.name for key, node in nodes.items()}
    ids_are_names = all(key == name for key, name in names.items())
    links, ranged = [], []
    for number, (source, target, attributes, directed, line) in enumerate(graph.edges, 1):
        origin = "" if path is None else f"{path.name}:{line}" if line else f"{path.name}, edge {number}"
        with _located(path, line, f"the edge from {quoted(source)} to {quoted(target)}"):
            a, b = (names.get(end) or _undeclared(end, ids_are_names) for end in (source, target))
            link, from_range = link_from(
                a, b, attributes, "" if FORMAT_KEY in graph.attributes else origin, directed
            )
        links.append(link)
        if from_range:
            ranged.append(link)
    return links, note_on_ranges(ranged)


def _undeclared(end: str, ids_are_names: bool) -> str:
    if not (ids_are_names and clean_name(end)):
        raise ValueError(f"no node has the id {quoted(end)}. Add the node, or correct the edge")
    return clean_name(end)


def _pair_arcs(links: Sequence[Link], edges: Sequence[EdgeRecord]) -> tuple[list[Link], list[Note]]:
    """Opposite arcs between the same ports, with the same `link` mark if any, are one physical link."""
    waiting: dict[Hashable, deque[Link]] = defaultdict(deque)
    whole, paired = [], []
    for link, edge in zip(links, edges, strict=True):
        if not edge.directed or link.reverse_bps != 0:
            whole.append(link)
            continue
        mark = str(edge.attributes.get("link"))
        if opposite := waiting.get((link.b, link.b_port, link.a, link.a_port, mark)):
            first = opposite.popleft()
            outside = first.outside_igp or link.outside_igp
            paired.append(
                replace(first, reverse_bps=link.bps, reverse_metric=link.metric, outside_igp=outside)
            )
        else:
            waiting[link.a, link.a_port, link.b, link.b_port, mark].append(link)
    one_way = [arc for queue in waiting.values() for arc in queue]
    remedy = "If traffic flows both ways, add the opposite edge or make the graph undirected."
    return whole + paired + one_way, note_on(
        "warning", one_way, "of a directed graph read as one-way", remedy
    )
