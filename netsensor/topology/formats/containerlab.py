"""A containerlab topology. A node's `group` is its role; labels and variables give the rest."""

from typing import Any

from netsensor.errors import did_you_mean
from netsensor.files.yaml_file import Location, YamlFile
from netsensor.names import clean_name, name_key
from netsensor.notes import Note
from netsensor.topology.assembly import assemble, note_on_ranges
from netsensor.topology.attributes import link_from, node_from, text_of
from netsensor.topology.model import Node, Topology
from netsensor.units import count, quoted

_OUTSIDE = frozenset({"host", "mgmt-net", "macvlan"})


def containerlab_topology(file: YamlFile) -> Topology:
    lab = file.mapping(file.data["topology"], ("topology",))
    declared = file.mapping(lab.get("nodes"), ("topology", "nodes"))
    nodes = [_node(file, name, settings) for name, settings in declared.items()]
    names = {name_key(node.name): node.name for node in nodes}
    links, ranged, outside = [], [], []
    for index, entry in enumerate(file.sequence(lab.get("links"), ("topology", "links"))):
        at = ("topology", "links", index)
        settings = file.mapping(entry, at)
        try:
            if (ends := _ends(settings, names)) is None:
                outside.append(file.origin(at))
                continue
            (a, a_port), (b, b_port) = ends
            attributes = {**_labels(file, settings, at), "a_port": a_port, "b_port": b_port}
            link, from_range = link_from(a, b, attributes, file.origin(at))
        except ValueError as error:
            raise file.error(at, str(error)) from None
        links.append(link)
        ranged += [link] if from_range else []
    notes = note_on_ranges(ranged)
    if outside:
        what = "to the lab's host, its management network or a tunnel"
        notes.append(Note("warning", f"{outside[0]}: {count(len(outside), 'link')} {what} left out."))
    return assemble(nodes, links, notes, file.path)


def _labels(file: YamlFile, settings: dict[str, Any], at: Location) -> dict[str, Any]:
    return file.mapping(settings.get("vars"), (*at, "vars")) | file.mapping(
        settings.get("labels"), (*at, "labels")
    )


def _node(file: YamlFile, name: str, entry: Any) -> Node:
    at = ("topology", "nodes", name)
    settings = file.mapping(entry, at)
    if not clean_name(name):
        raise file.error(at, "this node has no name", "Give it one.")
    try:
        return node_from(clean_name(name), {"role": settings.get("group"), **_labels(file, settings, at)})
    except ValueError as error:
        raise file.error(at, str(error)) from None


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
