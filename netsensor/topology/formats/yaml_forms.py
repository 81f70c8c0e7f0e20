"""Topologies in YAML: netsensor's own, and containerlab's."""

from pathlib import Path

from netsensor.errors import raise_all
from netsensor.files.schema import validate_file
from netsensor.files.yaml_file import YamlFile, parse_yaml
from netsensor.notes import Note
from netsensor.topology.assembly import assemble
from netsensor.topology.formats.containerlab import containerlab_topology
from netsensor.topology.model import Topology
from netsensor.topology.schema import TopologySpec
from netsensor.topology.speeds.headers import units_named
from netsensor.units import MBPS, quoted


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
    return assemble([node.to_node() for node in spec.nodes], links, _note_on_comments(file), path)


def _note_on_comments(file: YamlFile) -> list[Note]:
    """The format fixes the unit, so a comment that names another is a misunderstanding."""
    comment = next((text for text in file.comments if max(units_named(text), default=0) > MBPS), None)
    if not comment or not any(
        str(link.get("capacity"))[-1].isdigit() for link in file.data.get("links") or ()
    ):
        return []
    message = f"{file.path.name}: a bare capacity is in Mbit/s, whatever the comment {quoted(comment)} says."
    return [Note("assumed", f"{message} Write the unit, like 10G.")]
