"""GraphML as networkx, yEd, Gephi and the Topology Zoo write it.

networkx's reader expands entities, knows no line numbers, and folds parallel edges that share an id.
"""

import re
from pathlib import Path
from typing import Any
from xml.sax import ContentHandler, SAXParseException
from xml.sax.xmlreader import AttributesImpl

from defusedxml import DefusedXmlException
from defusedxml.expatreader import DefusedExpatParser

from netsensor.errors import InputError
from netsensor.files import limits
from netsensor.topology.formats.foreign import FORMATS_READ
from netsensor.topology.model import Topology
from netsensor.topology.records import EdgeRecord, GraphRecords, NodeRecord, build_topology

_TEXT_TAGS = ("data", "default", "NodeLabel", "EdgeLabel", "desc")


def parse_graphml(text: str, path: Path) -> Topology:
    limits.VALUES.check(text.count("<") - text.count("</"), path)
    limits.LINKS.check_early(r"<edge\s", text, path)
    limits.NODES.check_early(r"<node\s", text, path)
    body = text.lstrip()
    reader = _Reader(path, text.count("\n", 0, len(text) - len(body)))
    try:
        reader.parser.feed(body)
        reader.parser.close()
    except DefusedXmlException:
        raise reader.error("XML entities and external DTDs are refused", "Remove the DOCTYPE.") from None
    except SAXParseException as error:
        problem, line = f"not valid XML: {error.getMessage()}", (error.getLineNumber() or 0) + reader.skipped
        raise InputError(problem, remedy="Correct it, or export it again.", file=path, line=line) from None
    remarks = [*reader.remarks, *re.findall(r"<!--([^>]*)", text[:65536])]
    return build_topology(GraphRecords(reader.nodes, reader.edges, reader.graph, True, remarks), path)


class _Reader(ContentHandler):
    def __init__(self, path: Path, skipped: int) -> None:
        super().__init__()
        self.path, self.skipped = path, skipped
        self.parser = DefusedExpatParser()
        self.parser.setContentHandler(self)
        self.nodes: list[NodeRecord] = []
        self.edges: list[EdgeRecord] = []
        self.graph: dict[str, Any] = {}
        self.remarks: list[str] = []
        self._key_names: dict[str, str] = {}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self._open: list[tuple[str, AttributesImpl, dict[str, Any]]] = []  # with the attributes it fills
        self._directed: list[bool] = []
        self._text: list[str] = []

    @property
    def line(self) -> int:
        return (self.parser.getLineNumber() or 0) + self.skipped

    def error(self, problem: str, remedy: str) -> InputError:
        return InputError(problem, remedy=remedy, file=self.path, line=self.line)

    def startElement(self, name: str, attrs: AttributesImpl) -> None:  # noqa: N802
        tag = name.rpartition(":")[2]
        if not self._open and tag != "graphml":
            raise self.error("this XML is not GraphML", FORMATS_READ)
        limits.NESTING.check(len(self._open) + 1, self.path)
        parent, _, values = self._open[-1] if self._open else ("", attrs, self.graph)
        if tag == "key":
            self._key_names[attrs.get("id", "")] = attrs.get("attr.name") or attrs.get("id", "")
        elif tag == "graph":
            self._directed.append(attrs.get("edgedefault") == "directed")
        elif tag == "hyperedge":
            raise self.error("hyperedges are not read", "Draw it as a node with a link to each member.")
        elif tag in ("node", "edge"):
            if parent != "graph":
                raise self.error(f"this <{tag}> is not directly inside a <graph>", "Move it there.")
            values = self._add(tag, attrs)
        elif tag == "Arrows" and self._in_edge(values):  # yEd
            heads = (attrs.get(end, "none") != "none" for end in ("source", "target"))
            self.edges[-1] = self.edges[-1].as_drawn(*heads)
        self._open.append((tag, attrs, values))
        if tag in _TEXT_TAGS:
            self._text.clear()

    def characters(self, content: str) -> None:
        if self._open and self._open[-1][0] in _TEXT_TAGS:
            self._text.append(content)

    def endElement(self, name: str) -> None:  # noqa: N802
        tag, attrs, values = self._open.pop()
        text = ""
        if tag in _TEXT_TAGS:
            text, self._text = "".join(self._text).strip(), []
        if tag == "data" and text:
            self._set(values, attrs.get("key", ""), text)
        elif tag == "EdgeLabel" and text and self._in_edge(values):  # yEd
            values.setdefault("label", []).append(text)
        elif tag == "NodeLabel" and text and not self._in_edge(values):
            values.setdefault("label", text)
        elif tag == "desc" and self._in_edge(values):
            values["desc"] = text
        elif tag == "desc" and values is self.graph:
            self.remarks.append(text)
        elif tag == "default":
            key_attrs = self._open[-1][1]
            for kind, defaults in self._defaults.items():
                if key_attrs.get("for", "all") in (kind, "all"):
                    defaults[key_attrs.get("attr.name") or key_attrs.get("id", "")] = text
        elif tag in self._defaults:
            limits.VALUES.check(len(self._defaults[tag]) * (len(self.nodes) + len(self.edges)), self.path)
            values.update(self._defaults[tag] | values)
        elif tag == "graph":
            self._directed.pop()

    def _set(self, values: dict[str, Any], key: str, text: str) -> None:
        name = self._key_names.get(key, key)
        if name == "label" and self._in_edge(values):
            values.setdefault(name, []).append(text)
        elif name in values and name != "label" and self._open[-1][0] in self._defaults:
            raise self.error(f"'{name}' is given twice", "Keep one.")
        else:
            values[name] = text

    def _in_edge(self, values: dict[str, Any]) -> bool:
        return bool(self.edges) and self.edges[-1].attributes is values

    def _add(self, tag: str, attrs: AttributesImpl) -> dict[str, Any]:
        values: dict[str, Any] = {}
        if tag == "node":
            self.nodes.append(NodeRecord(attrs.get("id", ""), values, self.line))
            limits.NODES.check(len(self.nodes), self.path)
        else:
            directed = attrs["directed"] in ("true", "1") if "directed" in attrs else self._directed[-1]
            ends = attrs.get("source", ""), attrs.get("target", "")
            self.edges.append(EdgeRecord(*ends, values, directed, self.line))
            limits.LINKS.check(len(self.edges), self.path)
        return values
