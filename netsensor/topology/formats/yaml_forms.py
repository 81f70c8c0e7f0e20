"""Topologies in YAML: netsensor's own, and containerlab's."""

from pathlib import Path

from netsensor.errors import raise_all
from netsensor.files.schema import validate_file
from netsensor.files.yaml_file import parse_yaml
from netsensor.topology.assembly import assemble
from netsensor.topology.formats.containerlab import containerlab_topology
from netsensor.topology.model import Topology
from netsensor.topology.schema import TopologySpec


def parse_yaml_topology(text: str, path: Path) -> Topology:
    file = parse_yaml(text, path)
    if isinstance(file.data, dict) and "topology" in file.data:
        return containerlab_topology(file)
    spec = validate_file(TopologySpec, file)
    first: dict[str, int] = {}
    raise_all(
        [
            file.error(("nodes", index), f"the node '{node.name}' is listed twice", "Keep one entry.")
            for index, node in enumerate(spec.nodes)
            if first.setdefault(node.name, index) != index
        ]
    )
    links = [link.to_link(file.origin(("links", index))) for index, link in enumerate(spec.links)]
    return assemble([node.to_node() for node in spec.nodes], links, (), path)
