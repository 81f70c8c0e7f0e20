"""Telling a mistake in a box's `ports` from a port that has gone."""

from collections.abc import Iterable

from netsensor.errors import did_you_mean, raise_all
from netsensor.files.yaml_file import parse_yaml
from netsensor.names import name_key
from netsensor.notes import some
from netsensor.planning.cables import Cables
from netsensor.planning.inputs import Inputs
from netsensor.topology.equipment import Box
from netsensor.topology.model import Topology

Past = tuple[Topology, tuple[Box, ...]]  # an earlier network, and the boxes that were accepted on it


def check_ports(inputs: Inputs, past: Iterable[Past]) -> None:
    """A port that its node has never been seen to have is an error. `past` is read only as far as needed."""
    file, boxes = inputs.files.deployed_file, inputs.files.boxes
    if file is None or inputs.partial or not any(box.ports for box in boxes):
        return
    nodes = {name_key(name): name for name, node in inputs.topology.nodes.items() if not node.external}
    wanted = {
        (number, at): (nodes[name_key(box.node)], port)
        for number, box in enumerate(boxes)
        if name_key(box.node) in nodes
        for at, port in enumerate(box.ports or ())
    }
    today = _cables(inputs.topology)
    lacking = {place: port for place, port in wanted.items() if not today.has_port(*port)}
    for topology, accepted in past if lacking else ():
        cables, listed = (
            _cables(topology),
            {(name_key(box.node), port) for box in accepted for port in box.ports or ()},
        )
        lacking = {
            place: (node, port)
            for place, (node, port) in lacking.items()
            if (name_key(node), port) not in listed and not cables.has_port(node, port)
        }
        if not lacking:
            return
    located, errors = parse_yaml(file.text, file.path), []
    for (number, at), (node, port) in lacking.items():
        names = [cable.name for cable in today.at(node).values()]
        remedy = (
            f"{did_you_mean(port, names)} Its links are {some(names, 8) or 'none'}; if this one is gone, "
            f"take it out."
        )
        problem = f"{node} has no port, bundle or neighbour '{port}'"
        errors.append(located.error(("sensors", number, "ports", at), problem, remedy.strip()))
    raise_all(errors)


def _cables(topology: Topology) -> Cables:
    return Cables(topology.links, topology.ports or ())
