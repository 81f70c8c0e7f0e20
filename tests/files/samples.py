"""One small network and one device list, in every format that is read."""

import codecs
import json
import unicodedata
from dataclasses import replace

from netsensor.inventory.importers import ImportSpec, import_devices
from netsensor.topology.formats import read_topology

G = 10**9
LINKS = [("NO", "Zürich", 10 * G), ("Zürich", "010", 2_500_000_000), ("010", "1e3", 100 * G)]
NAMES = ["NO", "Zürich", "010", "1e3"]

TOPOLOGIES = {
    "links.csv": "a,b,capacity\nNO,Zürich,10000\nZürich,010,2.5G\n010,1e3,100000\n",
    "links.yaml": """version: 1
nodes:
  - {name: NO, site: oslo, tags: [edge]}
links:
  - {a: NO, b: Zürich, capacity: 10000}
  - a: Zürich
    b: 010
    capacity: 2.5G
  - {a: 010, b: 1e3, capacity: 100G}
""",
    "lab.clab.yml": """name: lab
topology:
  nodes:
    NO: {kind: linux, group: edge}
    Zürich:
    010:
    1e3:
  links:
    - {endpoints: ["NO:e1", "Zürich:e1"], vars: {speed: 10G}}
    - {endpoints: ["Zürich:e2", "010:e1"], labels: {bandwidth: 2500}}
    - endpoints: [{node: 010, interface: e2}, {node: 1e3, interface: e1}]
      vars: {capacity: 100GE}
""",
    "net.graphml": """<?xml version="1.0" encoding="utf-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d0" for="node" attr.name="label"/>
  <key id="d1" for="edge" attr.name="LinkSpeedRaw"><default>1e10</default></key>
  <graph edgedefault="undirected">
    <node id="0"><data key="d0">NO</data></node>
    <node id="1"><data key="d0">Zürich</data></node>
    <node id="2"><data key="d0">010</data></node>
    <node id="3"><data key="d0">1e3</data></node>
    <edge source="0" target="1"/>
    <edge source="1" target="2"><data key="d1">2500000000.0</data></edge>
    <edge source="2" target="3"><data key="d1">1.0E11</data></edge>
  </graph>
</graphml>
""",
    "net.gml": """# drawn by hand
graph [
  node [ id 0 label "NO" Internal 0 ]
  node [ id 1 label "Zürich" graphics [ x 1.5 ] ]
  node [ id 2 label "010" ]
  node [ id 3 label "1e3" ]
  edge [ source 0 target 1 LinkLabel "10 Gb/s" ]
  edge [ source 1 target 2 LinkSpeed "2.5" LinkSpeedUnits "G" ]
  edge [ source 2 target 3 capacity 100000 ]
]
""",
    "net.json": json.dumps(
        {
            "nodes": [{"id": name} for name in NAMES],
            "links": [{"source": a, "target": b, "capacity_mbps": bps / 1e6} for a, b, bps in LINKS],
        },
        indent=1,
        ensure_ascii=False,
    ),
    "layer1.json": json.dumps(
        {
            "edges": [
                {
                    "node1": {"hostname": a, "interfaceName": "e1"},
                    "node2": {"hostname": b, "interfaceName": "e2"},
                }
                for a, b, _ in LINKS
            ]
        },
        indent=1,
        ensure_ascii=False,
    ),
}

HOSTS = {name: f"192.0.2.{number}" for number, name in enumerate(NAMES, 1)}
INVENTORIES = {
    "devices.csv": "name,host,tags\n" + "".join(f"{name},{host},core\n" for name, host in HOSTS.items()),
    "nornir.yaml": "".join(
        f"{name}:\n  hostname: {host}\n  platform: ios\n  data: {{tags: [core]}}\n"
        for name, host in HOSTS.items()
    ),
    "ansible.ini": "[core]\n"
    + "".join(f"{name} ansible_host={host}\n" for name, host in HOSTS.items())
    + "[core:vars]\nansible_network_os=ios\n[all:children]\ncore\n",
    "ansible.yml": "core:\n  vars: {ansible_user: ops}\n  hosts:\n"
    + "".join(f"    {name}: {{ansible_host: {host}}}\n" for name, host in HOSTS.items()),
    "ansible.json": json.dumps(
        {
            "_meta": {"hostvars": {name: {"ansible_host": host} for name, host in HOSTS.items()}},
            "core": {"hosts": NAMES},
        },
        indent=1,
        ensure_ascii=False,
    ),
}
SAMPLES = TOPOLOGIES | INVENTORIES

ENCODINGS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-le"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "split accents": lambda text: unicodedata.normalize("NFD", text),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "empty lines": lambda text: "\n" + text.replace("\n", "\n\n"),
    "trailing spaces": lambda text: text.replace("\n", "  \n"),
    "Markdown fence": lambda text: f"```text\n{text}\n```\n",
    "no last line end": str.rstrip,
}


def write(folder, name, content):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def read(path):
    """What the file's reader makes of it, without line numbers."""
    if path.name not in INVENTORIES:
        topology = read_topology(path)
        return dict(topology.nodes), [replace(link, origin="") for link in topology.links]
    kind = "csv" if path.stem == "devices" else path.stem
    entries, _ = import_devices(ImportSpec(**{kind: path.name}), path.parent)
    return [replace(entry, origin="") for entry in entries]


def speeds(topology):
    return sorted((link.a, link.b, link.bps) for link in topology.links)


def said(topology, kind):
    return " ".join(note.message for note in topology.notes if note.kind == kind)


def gml(*lines):
    return "graph [\n" + "\n".join(lines) + "\n]"


def graphml(body, default="undirected"):
    return f'<graphml xmlns:y="y"><graph edgedefault="{default}">\n{body}</graph></graphml>'


def caveats(topology):
    """What a plan shows."""
    return " ".join(note.message for note in topology.notes if note.kind != "info")


def rates(topology):
    return [link.bps for link in topology.links]
