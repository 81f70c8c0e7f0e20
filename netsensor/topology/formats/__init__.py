"""Topology files. Each reader is imported when it is needed, so a CSV file pays for no other format."""

import re
from pathlib import Path

from netsensor.errors import InputError
from netsensor.files.bulk import bulk_allocation
from netsensor.files.json_file import parse_json
from netsensor.files.table import is_workbook
from netsensor.files.text import decode, read_bytes
from netsensor.topology.model import Topology

_BY_SUFFIX = {".csv": "table", ".tsv": "table", ".yaml": "yaml", ".yml": "yaml", ".json": "json"}
_BY_SUFFIX |= {".graphml": "graphml", ".xml": "graphml", ".gml": "gml"}
_BY_CONTENT = {
    "graphml": re.compile(r"\A\s*<(?:\?xml|!--|!DOCTYPE|graphml)"),
    "json": re.compile(r'\A\s*\{\s*"'),
    "gml": re.compile(r"^[ \t]*graph\s{0,80}\[", re.MULTILINE),
    "yaml": re.compile(r"^(?:links|nodes|topology):[ \t]*(?:$|[\[{#])", re.MULTILINE),
}


@bulk_allocation()
def read_topology(path: Path) -> Topology:
    """Read a link table, YAML, containerlab, GraphML, GML, node-link JSON or Batfish layer-1 file."""
    content = read_bytes(path)
    text = "" if is_workbook(content) else decode(content, path)
    if not text.strip() and not is_workbook(content):
        raise InputError("this file is empty", remedy="Save the network in it.", file=path)
    match _format(text, path):
        case "graphml":
            from netsensor.topology.formats.graphml import parse_graphml

            return parse_graphml(text, path)
        case "gml":
            from netsensor.topology.formats.gml import parse_gml

            return parse_gml(text, path)
        case "json":
            from netsensor.topology.formats.json_forms import json_topology

            return json_topology(parse_json(text, path), path)
        case "yaml":
            from netsensor.topology.formats.yaml_forms import parse_yaml_topology

            return parse_yaml_topology(text, path)
        case _:
            from netsensor.topology.formats.link_table import parse_link_table

            return parse_link_table(content, path)


def _format(text: str, path: Path) -> str:
    """The content decides where it is unmistakable, as `.gml` is also used for GraphML."""
    start = text[:65536]
    by_content = next((name for name, pattern in _BY_CONTENT.items() if pattern.search(start)), None)
    by_suffix = _BY_SUFFIX.get(path.suffix.lower())
    if by_content in ("graphml", "json") or not text:
        return by_content or "table"
    return by_suffix or by_content or "table"
