"""GML. networkx's reader refuses the repeated labels and parallel links of most Topology Zoo files."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from netsensor.errors import InputError
from netsensor.files import limits
from netsensor.topology.attributes import remarks_in
from netsensor.topology.model import Topology
from netsensor.topology.records import EdgeRecord, GraphRecords, NodeRecord, build_topology
from netsensor.units import quoted

_TOKEN = re.compile(r'#[^\n]*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')
_ENTITY = re.compile(r"&#?\w{1,10};")
_LIST_MARK = "_networkx_list_start"
_REMEDY = "Correct it, or export the graph again."


@dataclass
class _Block:
    line: int
    values: dict[str, list[Any]] = field(default_factory=dict)

    def blocks(self, key: str) -> list["_Block"]:
        return [value for value in self.values.get(key, ()) if isinstance(value, _Block)]

    def texts(self, key: str) -> list[str]:
        return [value for value in self.values.get(key, ()) if isinstance(value, str) and value != _LIST_MARK]

    def attributes(self) -> dict[str, Any]:
        """A repeated key is a list, as networkx writes one."""
        plain = {key: self.texts(key) for key in self.values}
        return {key: values[0] if len(values) == 1 else values for key, values in plain.items() if values}


def parse_gml(text: str, path: Path) -> Topology:
    limits.GML_BLOCKS.check(text.count("["), path)
    limits.LINKS.check_early(r"edge\s*\[", text, path)
    limits.NODES.check_early(r"node\s*\[", text, path)
    top = _parse(text, path)
    graphs = top.blocks("graph")
    if len(graphs) != 1:
        raise InputError(
            f"there are {len(graphs)} `graph [ ... ]` blocks", remedy="Keep exactly one.", file=path
        )
    graph = graphs[0]
    directed = graph.values.get("directed") == ["1"]
    nodes = [NodeRecord(_id(node, "id", path), node.attributes(), node.line) for node in graph.blocks("node")]
    by_yed = "yfiles" in str(top.values.get("Creator")).lower()
    edges = [_edge(edge, directed, by_yed, path) for edge in graph.blocks("edge")]
    remarks = [
        *remarks_in(top.attributes() | graph.attributes()),
        *re.findall(r"(?m)^[ \t]*#.*", text[:65536]),
    ]
    return build_topology(GraphRecords(nodes, edges, prefer_labels=True, remarks=remarks), path)


def _edge(block: _Block, directed: bool, by_yed: bool, path: Path) -> EdgeRecord:
    attributes = block.attributes()
    if "directed" in attributes:  # Gephi
        directed = attributes.pop("directed") == "1"
    if drawn := [text for label in block.blocks("LabelGraphics") for text in label.texts("text")]:
        attributes["label"] = drawn + [text for text in block.texts("label") if text not in drawn]
    edge = EdgeRecord(
        _id(block, "source", path), _id(block, "target", path), attributes, directed, block.line
    )
    for graphics in block.blocks("graphics"):
        arrow = "".join(graphics.texts("arrow"))
        at_source = arrow in ("first", "both") or bool(set(graphics.texts("sourceArrow")) - {"none"})
        at_target = arrow in ("last", "both") or bool(set(graphics.texts("targetArrow")) - {"none"})
        if by_yed or arrow or at_source or "targetArrow" in graphics.values:
            return edge.as_drawn(at_source, at_target)
    return edge


def _id(block: _Block, key: str, path: Path) -> str:
    values = block.values.get(key, [])
    if len(values) != 1 or not isinstance(values[0], str):
        raise InputError(f"this block needs exactly one '{key}'", remedy=_REMEDY, file=path, line=block.line)
    return values[0]


def _parse(text: str, path: Path) -> _Block:
    stack = [_Block(1)]
    tokens = _tokens(text, path)
    for line, key in tokens:
        if key == "]" and len(stack) > 1:
            stack.pop()
            continue
        _, value = next(tokens, (line, "]"))
        if not key.isidentifier() or value == "]":
            problem = f"not valid GML: a key and its value are expected at {quoted(key)}"
            raise InputError(problem, remedy=_REMEDY, file=path, line=line)
        values = stack[-1].values.setdefault(key, [])
        if value == "[":
            stack.append(_Block(line))
            values.append(stack[-1])
            limits.NESTING.check(len(stack) - 1, path, line)
        else:
            values.append(_unquoted(value))
    if len(stack) > 1:
        raise InputError("this `[` is never closed", remedy=_REMEDY, file=path, line=stack[-1].line)
    return stack[0]


def _unquoted(token: str) -> str:
    text = token.strip('"')
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text) if "&" in text else text


def _tokens(text: str, path: Path) -> Iterator[tuple[int, str]]:
    line, position = 1, 0
    for number, match in enumerate(_TOKEN.finditer(text)):
        token = match[0]
        line += text.count("\n", position, position := match.start())
        if number > limits.VALUES.most:
            raise limits.VALUES.error(path)
        if token[0] == '"' and token.count('"') == 1:
            raise InputError("this quote is never closed", remedy=_REMEDY, file=path, line=line)
        if token[0] != "#":
            yield line, token
