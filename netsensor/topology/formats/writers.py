"""A topology as GraphML or node-link JSON. Both read back as the same topology."""

import json
from typing import Any
from xml.etree import ElementTree

from netsensor.names import clean_name
from netsensor.topology.document import to_document
from netsensor.topology.model import Topology
from netsensor.topology.stored import FORMAT_KEY

_TYPES = {bool: "boolean", int: "double", float: "double"}
_WHOLE = {FORMAT_KEY: "int", "metric": "long", "reverse_metric": "long"}


def to_json(topology: Topology) -> str:
    return json.dumps(to_document(topology), indent=2) + "\n"


def to_graphml(topology: Topology) -> str:
    document = to_document(topology)
    root = ElementTree.Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    graph = ElementTree.Element("graph", edgedefault="undirected")
    keys: dict[str, dict[str, str]] = {}

    def fill(element: ElementTree.Element, attributes: dict[str, Any]) -> None:
        for name, value in attributes.items():
            if value is not None and name not in element.attrib:
                kind = _WHOLE.get(name) or _TYPES.get(type(value), "string")
                keys[name] = {"id": name, "for": element.tag, "attr.name": name, "attr.type": kind}
                text = clean_name(value) if isinstance(value, str) else json.dumps(value)
                ElementTree.SubElement(element, "data", key=name).text = text

    fill(graph, document["graph"])
    for node in document["nodes"]:
        fill(ElementTree.SubElement(graph, "node", id=clean_name(node["id"])), {**node, "label": node["id"]})
    for edge in document["edges"]:
        ends = {end: clean_name(edge[end]) for end in ("source", "target")}
        fill(ElementTree.SubElement(graph, "edge", ends), edge)
    root.extend([*(ElementTree.Element("key", key) for key in keys.values()), graph])
    ElementTree.indent(root)
    # Character references keep the file sound whatever encoding the terminal or a redirection uses.
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "us-ascii").decode()}\n'
