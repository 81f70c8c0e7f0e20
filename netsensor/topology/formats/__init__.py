"""Topology files. Each reader is imported when it is needed, so a CSV file pays for no other format."""

import re
from pathlib import Path

from netsensor.errors import InputError, flatten
from netsensor.files.bulk import bulk_allocation, within_memory
from netsensor.files.table import is_workbook
from netsensor.files.text import decode, read_bytes
from netsensor.topology.formats.foreign import FORMATS_READ, seems_to_be
from netsensor.topology.model import Topology

_BY_SUFFIX = {".csv": "table", ".tsv": "table", ".yaml": "yaml", ".yml": "yaml", ".json": "json"}
_BY_SUFFIX |= {".graphml": "graphml", ".xml": "graphml", ".gml": "gml"}
_BY_CONTENT = {
    "graphml": r"\A\s*<(?:\?xml|!--|!DOCTYPE|graphml)",
    "json": r'\A\s*\{\s*"',
    "gml": r"^[ \t]*graph\s{0,80}\[",
    "yaml": r"^(?:links|nodes|topology):[ \t]*(?:$|[\[{#])",
    "repetita": r"\A\s*NODES[ \t]+\d+[ \t]*$",
}


@bulk_allocation()
def read_topology(path: Path) -> Topology:
    """Read a file in any of the FORMATS_READ."""
    with within_memory(path):
        content = read_bytes(path)
        try:
            return _parse(content, path)
        except InputError as error:
            first = flatten(error)[0]
            in_table = first.line and path.suffix.lower() in (".csv", ".tsv")  # whatever its cells say
            if in_table or not (kind := seems_to_be(content)):
                raise
            problem = f"this seems to be {kind} ({first.problem.rstrip('.')})"
            raise InputError(problem, remedy=FORMATS_READ, file=path, line=first.line) from None


def _parse(content: bytes, path: Path) -> Topology:
    text = "" if is_workbook(content) else decode(content, path)
    if not is_workbook(content) and (not text or text.isspace()):
        raise InputError("this file is empty", remedy="Save the network in it.", file=path)
    match _format(text, path):
        case "graphml":
            from netsensor.topology.formats.graphml import parse_graphml

            return parse_graphml(text, path)
        case "gml":
            from netsensor.topology.formats.gml import parse_gml

            return parse_gml(text, path)
        case "json":
            from netsensor.topology.formats.json_forms import parse_json_topology

            return parse_json_topology(text, path)
        case "yaml":
            from netsensor.topology.formats.yaml_forms import parse_yaml_topology

            return parse_yaml_topology(text, path)
        case "repetita":
            from netsensor.topology.formats.repetita import parse_repetita

            return parse_repetita(text, path)
        case _:
            from netsensor.topology.formats.link_table import parse_link_table

            return parse_link_table(text or content, path)


def _format(text: str, path: Path) -> str:
    """The content decides where it is unmistakable, as `.gml` is also used for GraphML."""
    start = text[:65536]
    by_content = next(
        (name for name, sign in _BY_CONTENT.items() if re.search(sign, start, re.MULTILINE)), None
    )
    by_suffix = _BY_SUFFIX.get(path.suffix.lower())
    if by_content in ("graphml", "json") or not text:
        return by_content or "table"
    return by_suffix or by_content or "table"
