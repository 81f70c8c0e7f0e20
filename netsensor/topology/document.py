"""A topology as networkx node-link data, with nothing lost. Snapshots and plans store this form."""

from pathlib import Path
from typing import Any

from netsensor.errors import InputError
from netsensor.notes import Note
from netsensor.topology.attributes import remarks_in
from netsensor.topology.model import Link, Node, Topology
from netsensor.topology.positions import by_id
from netsensor.topology.records import (
    EdgeRecord,
    GraphRecords,
    NodeRecord,
    build_topology,
)
from netsensor.topology.stored import graph_attributes
from netsensor.units import to_mbps


def to_document(topology: Topology) -> dict[str, Any]:
    """Nodes and edges are sorted, so equal topologies give equal documents."""
    return {
        "directed": False,
        "multigraph": True,
        "graph": graph_attributes(topology),
        "nodes": [{"id": name, **node_attributes(topology.nodes[name])} for name in sorted(topology.nodes)],
        "edges": [_edge(link) for link in sorted(topology.links, key=_link_order)],
    }


def from_document(document: dict[str, Any], path: Path | None = None) -> Topology:
    """Read netsensor's node-link data or anyone else's. `path` is for messages and origins."""
    directed = document.get("directed", False)
    if not isinstance(directed, bool):
        raise InputError("'directed' is neither true nor false", remedy="Write it without quotes.", file=path)
    if "edges" in document and "links" in document:
        raise InputError("there are both 'edges' and 'links'", remedy="Join them in one list.", file=path)
    key = "links" if "links" in document else "edges"
    nodes, edges = _entries(document, "nodes", (), path), _entries(document, key, ("source", "target"), path)
    has_ids = any("id" in node for node in nodes) or not all("name" in node for node in nodes)
    ids = [
        str(node["id" if has_ids else "name"])
        for node in _entries(document, "nodes", ("id",) * has_ids, path)
    ]
    ends = [(_id(edge["source"]), _id(edge["target"])) for edge in edges]
    notes: list[Note] = []
    if key == "links" or not set(ids).issuperset(end for pair in ends for end in pair):
        ends, notes = by_id(ends, ids, path.name if path else "the graph")
    graph = document.get("graph")
    records = GraphRecords(
        [NodeRecord(*pair) for pair in zip(ids, nodes, strict=True)],
        [EdgeRecord(a, b, edge, directed) for (a, b), edge in zip(ends, edges, strict=True)],
        graph if isinstance(graph, dict) else {},
        remarks=remarks_in({key: value for key, value in document.items() if key != "graph"}),
        notes=notes,
    )
    return build_topology(records, path)


def node_attributes(node: Node) -> dict[str, Any]:
    optional: dict[str, Any] = {"site": node.site, "role": node.role, "tags": list(node.tags)}
    optional |= {"asns": list(node.asns), "offline": node.offline}
    return {**{key: value for key, value in optional.items() if value}, "external": node.external}


def edge_attributes(link: Link) -> dict[str, Any]:
    """What holds for the direction from `a` to `b`."""
    optional = {
        "origin": link.origin,
        "speed_origin": link.speed_origin,
        "description": link.description,
        "metric_origin": link.metric_origin,
        "outside_igp": link.outside_igp,
    }
    return {
        "source_port": link.a_port,
        "target_port": link.b_port,
        "capacity_mbps": None if link.bps is None else to_mbps(link.bps),
        **{key: value for key, value in optional.items() if value},
        **({} if link.metric is None else {"metric": link.metric}),
    }


def reverse_metric_attributes(link: Link) -> dict[str, Any]:
    """A reverse metric that is absent equals the metric, and GraphML has no null."""
    if link.reverse_metric is not None:
        return {"reverse_metric": link.reverse_metric}
    return {} if link.metric is None else {"reverse_metric": None, "reverse_metric_unknown": True}


def _edge(link: Link) -> dict[str, Any]:
    edge = {"source": link.a, "target": link.b, **edge_attributes(link), **reverse_metric_attributes(link)}
    if link.reverse_bps != link.bps:
        unknown = {"reverse_unknown": True}
        edge |= unknown if link.reverse_bps is None else {"reverse_capacity_mbps": to_mbps(link.reverse_bps)}
    if link.reverse_bps != link.bps or link.a_port != link.b_port or link.metric != link.reverse_metric:
        edge["from"] = link.a  # an undirected networkx graph forgets which end was the source
    return edge


def _link_order(link: Link) -> tuple[Any, ...]:
    speeds = (-1 if bps is None else bps for bps in (link.bps, link.reverse_bps))
    metrics = (-1 if metric is None else metric for metric in (link.metric, link.reverse_metric))
    rest = link.description, *metrics, link.metric_origin, link.outside_igp
    ports = link.a_port or "", link.b_port or ""
    return *sorted((link.a, link.b)), link.a, *ports, *speeds, link.origin, link.speed_origin, *rest


def _id(end: Any) -> str:
    """Once D3 has laid a graph out, its links hold the nodes themselves."""
    return str(end.get("id", end.get("name")) if isinstance(end, dict) else end)


def _entries(document: dict[str, Any], key: str, needed: tuple[str, ...], path: Path | None) -> list[Any]:
    entries = document.get(key)
    remedy = "Node-link JSON has 'nodes' with an 'id' each, and 'edges' with a 'source' and a 'target' each."
    if not isinstance(entries, list):
        raise InputError(f"there is no list '{key}'", remedy=remedy, file=path)
    for number, entry in enumerate(entries, 1):
        if not isinstance(entry, dict):
            raise InputError(f"entry {number} of '{key}' is not an object", remedy=remedy, file=path)
        for name in needed:
            if entry.get(name) is None:
                raise InputError(f"entry {number} of '{key}' has no '{name}'", remedy=remedy, file=path)
    return entries
