"""A containerlab topology. A node's `group` is its role; labels and variables give the rest."""

from typing import Any

from netsensor.errors import did_you_mean
from netsensor.files.yaml_file import Location, YamlFile
from netsensor.names import clean_name, name_key
from netsensor.notes import Note
from netsensor.topology.assembly import assemble
from netsensor.topology.attributes import node_from, text_of
from netsensor.topology.edges import Edge, links_from
from netsensor.topology.model import Node, Topology
from netsensor.units import count, quoted

_OUTSIDE = frozenset({"host", "mgmt-net", "macvlan"})
_LINK_KEYS = frozenset({"endpoints", "vars", "labels", "type", "ipv4", "ipv6"})


def containerlab_topology(file: YamlFile) -> Topology:
    lab = file.mapping(file.data["topology"], ("topology",))
    nodes = [_node(file, lab, name) for name in file.mapping(lab.get("nodes"), ("topology", "nodes"))]
    names = {name_key(node.name): node.name for node in nodes}
    edges, places, outside = [], [], []
    for index, entry in enumerate(file.sequence(lab.get("links"), ("topology", "links"))):
        at = ("topology", "links", index)
        settings = file.mapping(entry, at)
        try:
            ends = _ends(settings, names)
        except ValueError as error:
            raise file.error(at, str(error)) from None
        if ends is None:
            outside.append(file.origin(at))
            continue
        (a, a_port), (b, b_port) = ends
        attributes = {**_link_labels(file, settings, at), "a_port": a_port, "b_port": b_port}
        edges.append(Edge(a, b, attributes, False, file.origin(at)))
        places.append(at)
    links, notes, routing_notes = links_from(
        edges, file.path, lambda index, problem: file.error(places[index], problem), file.comments
    )
    if outside:
        what = "to the lab's host, its management network or a tunnel"
        notes.append(Note("warning", f"{outside[0]}: {count(len(outside), 'link')} {what} left out."))
    return assemble(nodes, links, notes, file.path, routing_notes)


def _labels(file: YamlFile, settings: dict[str, Any], at: Location) -> dict[str, Any]:
    return file.mapping(settings.get("vars"), (*at, "vars")) | file.mapping(
        settings.get("labels"), (*at, "labels")
    )


def _link_labels(file: YamlFile, settings: dict[str, Any], at: Location) -> dict[str, Any]:
    """What gives way to a label, or stands elsewhere in the entry, is kept under another name."""
    labels = _labels(file, settings, at)
    others = {f"{key} (beside vars)": value for key, value in settings.items() if key not in _LINK_KEYS}
    variables = file.mapping(settings.get("vars"), at).items()
    others |= {f"{key} in vars": value for key, value in variables if labels[key] != value}
    for number, end in enumerate(settings["endpoints"], 1):
        if isinstance(end, dict):
            others |= {f"{key} (end {number})": value for key, value in _labels(file, end, at).items()}
    return others | labels


def _node(file: YamlFile, lab: dict[str, Any], name: str) -> Node:
    """A node inherits from its group, then from its kind, then from the defaults."""

    def layer(*at: str) -> tuple[dict[str, Any], Location]:
        settings = lab
        for depth, key in enumerate(at, 1):
            settings = file.mapping(settings.get(key), ("topology", *at[:depth]))
        return settings, ("topology", *at)

    own, defaults = layer("nodes", name), layer("defaults")
    if not clean_name(name):
        raise file.error(own[1], "this node has no name", "Give it one.")
    try:
        group_name = text_of(own[0], "group") or text_of(defaults[0], "group")
        group = layer("groups", group_name or "")
        kind = layer("kinds", text_of(defaults[0] | group[0] | own[0], "kind") or "")
        labels = {"role": text_of(defaults[0] | kind[0] | own[0], "group")}
        for settings, at in (defaults, kind, layer("groups", labels["role"] or ""), own):
            labels |= _labels(file, settings, at)
        return node_from(clean_name(name), labels)
    except ValueError as error:
        raise file.error(own[1], str(error)) from None


def _ends(settings: dict[str, Any], names: dict[str, str]) -> list[tuple[str, str | None]] | None:
    """The node and port at both ends, or None for a link that leaves the lab."""
    endpoints = settings.get("endpoints")
    if endpoints is None and "endpoint" in settings:
        return None
    if not isinstance(endpoints, list) or len(endpoints) != 2:
        raise ValueError('a link has two endpoints. Write endpoints: ["r1:eth1", "r2:eth1"]')
    ends = []
    for end in endpoints:
        fields = (
            end
            if isinstance(end, dict)
            else dict(zip(("node", "interface"), str(end).split(":", 1), strict=False))
        )
        node = text_of(fields, "node") or ""
        if name_key(node) not in names:
            if node in _OUTSIDE:
                return None
            hint = did_you_mean(node, names.values(), "Add it there.")
            raise ValueError(f"{quoted(node)} is not under topology.nodes. {hint}")
        ends.append((node, text_of(fields, "interface")))
    return ends
