"""The file of IPS boxes in service."""

from pathlib import Path
from typing import Annotated

from netsensor.errors import raise_all
from netsensor.files.schema import ONE_OR_MANY, Name, Rate, Schema, Version, validate_file
from netsensor.files.yaml_file import parse_yaml
from netsensor.names import name_key
from netsensor.topology.equipment import Box


class BoxSpec(Schema):
    name: Name
    node: Name
    """The device that it stands at."""
    model: Name | None = None
    throughput: Rate | None = None
    """Its rating; a plan warns when more than this can reach it."""
    pinned: bool = False
    """A pinned box never moves or goes."""
    ports: Annotated[tuple[Name, ...], ONE_OR_MANY] | None = None
    """The links that it is inline on: local ports, bundles or neighbours. Without it, all of the node's."""


class DeployedFile(Schema):
    version: Version = 1
    sensors: tuple[BoxSpec, ...] = ()


def parse_deployed(text: str, path: Path) -> tuple[Box, ...]:
    file = parse_yaml(text, path)
    specs = validate_file(DeployedFile, file).sensors
    first = {name_key(spec.name): position for position, spec in reversed(list(enumerate(specs)))}
    raise_all(
        [
            file.error(("sensors", position), f"two boxes are named '{spec.name}'", "Give each its own name.")
            for position, spec in enumerate(specs)
            if first[name_key(spec.name)] != position
        ]
    )
    return tuple(
        Box(
            name=spec.name,
            node=spec.node,
            model=spec.model,
            throughput_bps=spec.throughput,
            pinned=spec.pinned,
            ports=spec.ports,
        )
        for spec in specs
    )
