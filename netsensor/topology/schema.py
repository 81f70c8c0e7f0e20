"""Nodes and links as YAML files state them."""

import re
from typing import Annotated, Self

from pydantic import Field, model_validator

from netsensor.files.schema import (
    FILE_VERSION,
    ONE_OR_MANY,
    TEXT_OR_NUMBER,
    Name,
    Rate,
    Schema,
    Version,
    from_text,
)
from netsensor.names import clean_name
from netsensor.topology.metrics import parse_metric
from netsensor.topology.model import Link, Node
from netsensor.units import quoted


def _as_number(text: str) -> int:
    digits = re.fullmatch(r"(?:AS ?)?([0-9]{1,10})", text.strip(), re.IGNORECASE)
    if not digits or not 0 < int(digits[1]) < 2**32:
        raise ValueError(f"{quoted(text)} is not an AS number. Write it like 64500")
    return int(digits[1])


AsNumber = Annotated[int, from_text(_as_number), TEXT_OR_NUMBER]
Metric = Annotated[int, from_text(parse_metric), TEXT_OR_NUMBER]
Text = Annotated[str, from_text(clean_name), TEXT_OR_NUMBER]


class NodeSpec(Schema):
    """A node with attributes for policies to select by. A node without any needs no entry."""

    name: Name
    site: Name | None = None
    role: Name | None = None
    tags: Annotated[tuple[Name, ...], ONE_OR_MANY] = ()
    external: bool = False
    """Another network's node, which never hosts a sensor."""
    asns: Annotated[tuple[AsNumber, ...], ONE_OR_MANY] = Field((), alias="asn")
    """The AS of a neighbouring network; an exchange LAN may have several."""

    def to_node(self) -> Node:
        return Node(self.name, self.site, self.role, self.tags, self.external, self.asns)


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
    description: Text = ""
    metric: Metric | None = None
    """The IGP's metric from a to b, for plans with routing."""
    reverse_metric: Metric | None = None
    """From b to a, where that differs. Only the way out of a shared segment costs 0."""
    igp: bool = True
    """False for a link that carries no IGP adjacency, and so needs no metric."""

    @model_validator(mode="after")
    def _check_metrics(self) -> Self:
        given = {self.metric, self.reverse_metric} - {None}
        if given and not self.igp:
            raise ValueError("a link outside the IGP has no metric. Remove the metric, or `igp: false`")
        if given == {0}:
            raise ValueError(
                "only the way out of a shared segment costs 0. Give the way in a metric of 1 or more"
            )
        return self

    def to_link(self, origin: str) -> Link:
        return Link(
            self.a,
            self.b,
            self.capacity,
            self.capacity if self.reverse_capacity is None else self.reverse_capacity,
            self.a_port,
            self.b_port,
            origin,
            description=self.description,
            metric=self.metric,
            reverse_metric=self.metric if self.reverse_metric is None else self.reverse_metric,
            outside_igp=not self.igp,
        )


class TopologySpec(Schema):
    """A topology file in YAML."""

    version: Version = FILE_VERSION
    nodes: tuple[NodeSpec, ...] = ()
    links: tuple[LinkSpec, ...] = ()
