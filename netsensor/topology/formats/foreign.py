"""Files that are not read, and what they seem to be."""

import re

FORMATS_READ = (
    "netsensor reads link tables (CSV, xlsx), its own YAML, GraphML, GML, node-link JSON, "
    "containerlab topologies, Batfish layer-1 files and REPETITA graphs."
)
_SIGNS = {  # the first match counts
    "a PDF document": rb"\A%PDF",
    "a picture": rb"\A(?:\x89PNG|\xff\xd8\xff|GIF8)|<svg\b",
    "a compressed file": rb"\A(?:\x1f\x8b|BZh\d|\xfd7zXZ|7z\xbc\xaf|\x28\xb5\x2f\xfd)",
    "an OpenDocument file": rb"\APK.{0,200}vnd\.oasis\.opendocument",
    "a Visio drawing": rb"\APK.*visio/|<VisioDocument",
    "a Word or PowerPoint document": rb"\APK.*(?:word/document|ppt/slides)",
    "an SNDlib network": rb"\A\s*\?SNDlib|sndlib\.zib\.de",
    "a GEXF graph": rb"<gexf\b",
    "a draw.io diagram": rb"<(?:mxfile|mxGraphModel)\b",
    "an EVE-NG lab": rb"<lab\b.*<topology",
    "an Excel 2003 XML spreadsheet": rb"<Workbook\b",
    "a web page": rb"(?i:<!doctype html|<html\b)",
    "a Graphviz DOT graph": rb'^[ \t]*(?:strict +)?(?:di)?graph(?: +(?:\w+|"[^"\n]*"))?\s{0,80}\{',
    "a Mermaid diagram": rb"^[ \t]*(?:graph|flowchart) (?:TD|TB|BT|LR|RL)\b",
    "a PlantUML diagram": rb"^@startuml",
    "a Pajek network": rb"(?i:^\*vertices)",
    "an answer of the LibreNMS API": rb'"local_(?:device|port)_id"',
    "an answer of the NetBox API": rb'"results"\s*:.*/api/(?:dcim|circuits)/',
    "a GNS3 project": rb'"(?:project_id|compute_id)"',
    "a Cytoscape graph": rb'"elements"\s*:',
    "a networkx graph in adjacency form": rb'"adjacency"\s*:',
    "a Cisco Modeling Labs topology": rb"^[ -]*node_definition:",
    "a netlab topology": rb"^(?:provider|module|defaults\.device):|^links:\s*(?:\[|- ) *\w+-\w+ *(?:[,\]]|$)",
    "an inventory, which belongs under --inventory or `imports:`": rb"^(?:devices|imports):|ansible_host",
    "a policy, which belongs under --policy": rb"^targets:",
    "a device's configuration": rb"^(?:interface \S+$|set interfaces |interfaces \{)",
    "the output of a show command": rb"(?i:^capability codes|local intr?f)",
}


def seems_to_be(content: bytes) -> str | None:
    start = content[:32768].replace(b"\r", b"") + content[32768:][-4096:]  # a zip file's list is at its end
    return next(
        (name for name, sign in _SIGNS.items() if re.search(sign, start, re.MULTILINE | re.DOTALL)), None
    )
