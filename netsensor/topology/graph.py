"""Topologies as networkx graphs, and back."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from netsensor.errors import InputError
from netsensor.notes import Note
from netsensor.topology.document import edge_attributes, node_attributes, reverse_metric_attributes
from netsensor.topology.metrics import igp_field
from netsensor.topology.model import Topology
from netsensor.topology.records import EdgeRecord, GraphRecords, NodeRecord, build_topology
from netsensor.topology.speeds import speed_header
from netsensor.topology.stored import graph_attributes

if TYPE_CHECKING:
    import networkx as nx

_GIVE_DIRECTION = "Use a DiGraph, or name the edge's first node in its attribute 'from'."


def to_networkx(topology: Topology) -> "nx.MultiDiGraph[str]":
    """An edge for each direction that carries traffic; the two of one link have the same `link` number.

    `capacity_mbps` is None where the speed is unknown.
    """
    import networkx as nx

    graph: nx.MultiDiGraph[str] = nx.MultiDiGraph()
    graph.graph.update(graph_attributes(topology))
    graph.add_nodes_from((name, node_attributes(node)) for name, node in topology.nodes.items())
    for number, link in enumerate(topology.links):
        arcs = [arc for arc in (link, link.facing(link.b)) if arc.bps != 0] or [link]
        for arc in arcs:
            back = reverse_metric_attributes(arc) if len(arcs) == 1 else {}
            graph.add_edge(arc.a, arc.b, link=number, **edge_attributes(arc), **back)
    return graph


def from_networkx(graph: "nx.Graph[Any]") -> Topology:
    """An undirected edge is a full-duplex link, a directed edge one direction of a link.

    The speed is `capacity_mbps`, or any attribute that a GraphML file may use.
    """
    directed = graph.is_directed()
    nodes = [NodeRecord(str(node), data) for node, data in graph.nodes(data=True)]
    edges = [EdgeRecord(str(a), str(b), data, directed) for a, b, data in graph.edges(data=True)]
    for edge in edges:
        _check_direction(edge)
    topology = build_topology(GraphRecords(nodes, edges, graph.graph), None)
    return replace(topology, routing_notes=(*topology.routing_notes, *_note_on_metrics(edges)))


def _note_on_metrics(edges: list[EdgeRecord]) -> list[Note]:
    """networkx may have turned an undirected edge round, and its two metrics with it."""
    for edge in edges:
        metrics = {igp_field(str(key)) or "": str(value) for key, value in edge.attributes.items()}
        unequal = any(
            metrics.get(f"reverse_{kind}") not in (None, "None", metrics.get(kind))
            for kind in ("metric", "weight")
        )
        if unequal and not edge.directed and "from" not in edge.attributes:
            problem = (
                f"The edge {edge.source} -- {edge.target} has a reverse metric, but no direction to reverse"
            )
            return [Note("missing", f"{problem}. {_GIVE_DIRECTION}")]
    return []


def _check_direction(edge: EdgeRecord) -> None:
    headers = (speed_header(str(key)) for key, value in edge.attributes.items() if value is not None)
    if not edge.directed and "from" not in edge.attributes and any(h and h.reverse for h in headers):
        raise InputError(
            f"the edge {edge.source} -- {edge.target} has a reverse capacity, but no direction to reverse",
            remedy=_GIVE_DIRECTION,
        )
