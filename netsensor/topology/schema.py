"""Nodes and links as YAML files state them."""

from typing import Annotated

from netsensor.files.schema import FILE_VERSION, ONE_OR_MANY, Name, Rate, Schema, Version
from netsensor.topology.model import Link, Node


class NodeSpec(Schema):
    """A node with attributes for policies to select by. A node without any needs no entry."""

    name: Name
    site: Name | None = None
    role: Name | None = None
    tags: Annotated[tuple[Name, ...], ONE_OR_MANY] = ()
    external: bool = False
    """Another network's node, which never hosts a sensor."""

    def to_node(self) -> Node:
        return Node(self.name, self.site, self.role, self.tags, self.external)


class LinkSpec(Schema):
    """One full-duplex link. Parallel links add up."""

    a: Name
    b: Name
    capacity: Rate | None = None
    """Like 10G or 2.5 Gbps; a bare number is Mbit/s. Without it the speed is unknown."""
    reverse_capacity: Rate | None = None
    """From b to a, where that differs; 0 makes the link one-way."""
    a_port: Name | None = None
    b_port: Name | None = None

    def to_link(self, origin: str) -> Link:
        reverse = self.capacity if self.reverse_capacity is None else self.reverse_capacity
        return Link(self.a, self.b, self.capacity, reverse, self.a_port, self.b_port, origin)


class TopologySpec(Schema):
    """A topology file in YAML."""

    version: Version = FILE_VERSION
    nodes: tuple[NodeSpec, ...] = ()
    links: tuple[LinkSpec, ...] = ()
