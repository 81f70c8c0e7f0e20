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
from netsensor.topology.assembly import assemble, note_on
from netsensor.topology.attributes import Attributes, fold_keys, node_from, remarks_in, text_of
from netsensor.topology.directions import metrics_from_both, note_on_disputed_metrics
from netsensor.topology.edges import Edge, links_from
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

    def as_drawn(self, arrow_at_source: bool, arrow_at_target: bool) -> "EdgeRecord":
        """Drawing programs call every graph directed. A line with no arrowhead, or two, goes both ways."""
        if arrow_at_source == arrow_at_target:
            return self._replace(directed=False)
        return (
            self._replace(source=self.target, target=self.source)
            if arrow_at_source and self.directed
            else self
        )


@dataclass(frozen=True)
class GraphRecords:
    nodes: Sequence[NodeRecord]
    edges: Sequence[EdgeRecord]
    attributes: Attributes = field(default_factory=dict)
    prefer_labels: bool = False  # otherwise labels name the nodes only where the ids are serial numbers
    remarks: Sequence[str] = ()  # descriptions and comments, which may name the unit of speeds
    notes: Sequence[Note] = ()


def build_topology(graph: GraphRecords, path: Path | None) -> Topology:
    limits.NODES.check(len(graph.nodes), path)
    limits.LINKS.check(len(graph.edges), path)
    with _located(path, None, "the graph"):
        own, notes = is_own(graph.attributes), stored_notes(graph.attributes.get("notes"), path)
        ports = stored_ports(graph.attributes.get("ports"), path) if own else None
    nodes, name_notes = _nodes(graph, path)
    edges = _edges(graph, nodes, path)

    def error(index: int, problem: str) -> InputError:
        edge = graph.edges[index]
        return InputError(f"{_named(edge)}: {problem}", file=path, line=edge.line)

    read = links_from(edges, path, error, [*graph.remarks, *remarks_in(graph.attributes)], checked=own)
    links, arc_notes, pair_notes = _pair_arcs(read.links, graph.edges)
    stored = stored_notes(graph.attributes.get("routing_notes"), path)
    routing_notes = (*stored, *read.routing_notes, *pair_notes)
    if own:  # it was checked when it was first read, and carries the notes from then
        return replace(
            Topology.of(nodes.values(), links, (*notes, *read.notes)),
            ports=ports,
            routing_notes=routing_notes,
        )
    all_notes = [*notes, *graph.notes, *name_notes, *_note_on_strays(links, nodes), *arc_notes, *read.notes]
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


def _edges(graph: GraphRecords, nodes: dict[str, Node], path: Path | None) -> list[Edge]:
    names = {key: node.name for key, node in nodes.items()}
    ids_are_names = all(key == name for key, name in names.items())
    file = "" if path is None or FORMAT_KEY in graph.attributes else path.name

    def name(edge: EdgeRecord, end: str) -> str:
        if not (ids_are_names and clean_name(end)):
            problem = f"{_named(edge)}: no node has the id {quoted(end)}"
            raise InputError(problem, remedy="Add the node, or correct the edge.", file=path, line=edge.line)
        return clean_name(end)

    return [
        Edge(
            names.get(edge.source) or name(edge, edge.source),
            names.get(edge.target) or name(edge, edge.target),
            edge.attributes,
            edge.directed,
            file and (f"{file}:{edge.line}" if edge.line else f"{file}, edge {number}"),
        )
        for number, edge in enumerate(graph.edges, 1)
    ]


def _named(edge: EdgeRecord) -> str:
    return f"the edge from {quoted(edge.source)} to {quoted(edge.target)}"


def _note_on_strays(links: Sequence[Link], nodes: dict[str, Node]) -> list[Note]:
    """A misspelt end takes the link away from its node. A graph may leave all its nodes to its edges."""
    names = {node.name for node in nodes.values()}
    strays = [link for link in links if link.a not in names or link.b not in names] if names else []
    return note_on("warning", strays, "with an end that is not among the nodes", "Check its spelling.")


def _pair_arcs(
    links: Sequence[Link], edges: Sequence[EdgeRecord]
) -> tuple[list[Link], list[Note], list[Note]]:
    """Opposite arcs between the same ports, with the same `link` mark if any, are one physical link.

    Returns the links, the notes and the routing notes.
    """
    waiting: dict[Hashable, deque[Link]] = defaultdict(deque)
    whole, pairs = [], []
    for link, edge in zip(links, edges, strict=True):
        if not edge.directed or link.reverse_bps != 0:
            whole.append(link)
            continue
        mark = str(edge.attributes.get("link"))
        if opposite := waiting.get((link.b, link.b_port, link.a, link.a_port, mark)):
            pairs.append((opposite.popleft(), link))
        else:
            waiting[link.a, link.a_port, link.b, link.b_port, mark].append(link)
    whole += [replace(one, reverse_bps=other.bps, **metrics_from_both(one, other)) for one, other in pairs]
    one_way = [arc for queue in waiting.values() for arc in queue]
    remedy = "If traffic flows both ways, add the opposite edge or make the graph undirected."
    notes = note_on("warning", one_way, "of a directed graph read as one-way", remedy)
    return whole + one_way, notes, note_on_disputed_metrics(pairs)
