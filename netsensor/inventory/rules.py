"""The inventory's rules, which say what devices cannot: whose a port is, and its true speed or metric."""

from functools import cached_property
from typing import Annotated, Self

from pydantic import Field, model_validator

from netsensor.files.schema import ONE_OR_MANY, Name, Rate, Schema
from netsensor.names import name_key
from netsensor.topology.observations import Port
from netsensor.topology.ports import matches, port_key, port_matches
from netsensor.topology.schema import AsNumber, Metric

Names = Annotated[tuple[Name, ...], ONE_OR_MANY]


def describes(globs: tuple[str, ...], description: str) -> bool:
    """Brackets stand for themselves, as in `[TRANSIT] *`."""
    return matches(description, tuple(glob.replace("[", "[[]") for glob in globs))


class PortRule(Schema):
    device: Names = ("*",)
    """Globs for the devices that the rule applies to."""
    port: Names = ()
    """Globs for the port's name."""
    description: Names = ()
    """Globs for the port's description. With `port`, both must match."""
    ports: dict[Name, Names] = Field(default_factory=dict)
    """Ports one by one, by device."""
    name: Name | None = None
    """One node for all the ports picked. By default each has its own, named DEVICE:PORT."""

    @model_validator(mode="after")
    def _picks_something(self) -> Self:
        if not self.port and not self.description and not self.ports:
            raise ValueError(
                "say which ports are meant. Add `port` or `description`, or list them under `ports`"
            )
        return self

    @cached_property
    def _listed(self) -> set[tuple[str, str]]:
        return {(name_key(device), port_key(name)) for device, names in self.ports.items() for name in names}

    def fits(self, device: str, port: Port) -> bool:
        if self.ports and (name_key(device), port_key(port.name)) not in self._listed:
            return False
        return (
            matches(device, self.device)
            and (not self.description or describes(self.description, port.description))
            and (not self.port or port_matches(port, self.port))
        )


class ExternalPorts(PortRule):
    """Ports that face another network. Each becomes a link to an external node with this role."""

    role: Name
    """What a policy selects them by, such as transit or peering."""


class OtherPorts(PortRule):
    """Ports that are up, and that no neighbour, link or other rule explains."""

    role: Name | None = None
    """Each becomes a link to an external node with this role."""
    neighbour: Name | None = None
    """Each becomes a link to this node."""
    ignore: bool = False
    """No attack enters or passes there."""

    @model_validator(mode="after")
    def _says_one_thing(self) -> Self:
        if sum(map(bool, (self.role, self.neighbour, self.ignore))) != 1:
            raise ValueError("say what these ports are. Give one of `role`, `neighbour` and `ignore: true`")
        if self.name and not self.role:
            raise ValueError("`name` names an external node. Give it with `role`, or remove it")
        return self


class AutonomousSystem(Schema):
    """What eBGP neighbours are to you."""

    asn: Annotated[tuple[AsNumber, ...], ONE_OR_MANY]
    """One AS, or a list."""
    name: Name | None = None
    """The node's name, instead of one like AS64500."""
    role: Name | None = None
    """What a policy selects it by, such as transit, peering or customer."""

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if not self.name and not self.role:
            raise ValueError("say what this AS is. Add `name` or `role`")
        return self


class LinkRule(Schema):
    device: Name
    port: Name | None = None
    """A port or a bundle."""
    neighbour: Name | None = None

    @model_validator(mode="after")
    def _names_a_link(self) -> Self:
        if not self.port and not self.neighbour:
            raise ValueError("say which link is meant. Add `port` or `neighbour`")
        return self


class SpeedOverride(LinkRule):
    """The capacity of a port, or of all links to one neighbour, whatever devices and files say."""

    capacity: Rate
    """The total, which the links that match share equally."""

    @model_validator(mode="after")
    def _hides_nothing(self) -> Self:
        if not self.capacity:
            raise ValueError("a capacity of 0 would hide the link. Use `ignore_ports` to leave it out")
        return self


class MetricOverride(LinkRule):
    """The IGP metric of a port, or of all links to one neighbour, whatever devices and files say."""

    metric: Metric | None = None
    """Out of the device; also back, where nothing else gives that."""
    reverse_metric: Metric | None = None
    """Back to the device. Only the way out of a shared segment costs 0."""
    igp: bool = True
    """False for a link that carries no IGP adjacency, and so needs no metric."""

    @model_validator(mode="after")
    def _says_one_thing(self) -> Self:
        if self.igp != bool(self.metric) or (self.reverse_metric is not None and not self.igp):
            raise ValueError("give either a `metric` of 1 or more, or `igp: false`")
        return self
