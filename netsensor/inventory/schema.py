"""The schema of inventory.yaml."""

from datetime import timedelta
from typing import Annotated, Any, Self

from pydantic import AfterValidator, ConfigDict, Field, model_validator

from netsensor.files.schema import FILE_VERSION, ONE_OR_MANY, Duration, Name, Rate, Schema, Version
from netsensor.inventory.importers import ImportSpec
from netsensor.inventory.registry import Registry
from netsensor.topology.schema import LinkSpec, NodeSpec

MANAGEMENT_PORTS = (
    *("mgmt", "mgmt[0-9]*", "management[0-9]*", "mgmteth*", "meth[0-9]*", "m-gigabitethernet*"),
    *("fxp0", "me0", "vme", "re[01]:mgmt-*", "oobm"),
)


def _positive(span: timedelta) -> timedelta:
    if not span:
        raise ValueError("it should be longer than 0. Write it like 5s or 2m")
    return span


def _add_collector_blocks(schema: dict[str, Any]) -> None:
    """For editors. No key of a block is required, since `defaults` and the device each give a part."""
    for name, options in Registry().device_schemas().items():
        block = options.model_json_schema()
        if "$defs" not in block:
            schema["properties"][name] = {key: value for key, value in block.items() if key != "required"}


Names = Annotated[tuple[Name, ...], ONE_OR_MANY]
Wait = Annotated[Duration, AfterValidator(_positive)]


class Defaults(Schema):
    """What a device inherits. Any other key is the block of the collector of that name, such as `snmp`."""

    model_config = ConfigDict(extra="allow", json_schema_extra=_add_collector_blocks)

    collector: Names = ()
    """snmp, napalm, a plugin's name, or a list of them. It may be left out where only one has a block."""
    site: Name | None = None
    role: Name | None = None
    tags: Names = ()
    timeout: Wait | None = None
    """How long to wait for one answer or connection. The collector has a default."""
    retries: int = Field(1, ge=0, le=10)
    """How often to repeat a request or connection that got no answer."""
    deadline: Wait = Field(default_factory=lambda: timedelta(minutes=3))
    """How long one collector may spend on the device. 3m by default."""
    management_ports: Names = MANAGEMENT_PORTS
    """Globs for ports that carry no traffic. A list here replaces the built-in one."""
    ignore_ports: Names = ()
    """Globs for more ports whose links are left out."""


class DeviceSpec(Defaults):
    """A device to poll."""

    name: Name
    """The name in plans and policies, whatever the device calls itself."""
    host: Name | None = None
    """An IPv4 or IPv6 address or a DNS name; the device's name by default."""
    aliases: Names = ()
    """Other names, addresses or chassis ids by which neighbours and files know it."""


class ExternalPorts(Schema):
    """Ports that face another network. Each becomes a link to an external node with this role."""

    role: Name
    """What a policy selects them by, such as transit or peering."""
    device: Names = ("*",)
    """Globs for the devices that the rule applies to."""
    port: Names = ()
    """Globs for the port's name."""
    description: Names = ()
    """Globs for the port's description. With `port`, both must match."""
    name: Name | None = None
    """One node for all the ports picked. By default each has its own, named DEVICE:PORT."""

    @model_validator(mode="after")
    def _picks_something(self) -> Self:
        if not self.port and not self.description:
            raise ValueError("say which ports are meant. Add `port` or `description`")
        return self


class SpeedOverride(Schema):
    """The capacity of a port, or of all links to one neighbour, whatever devices and files say."""

    device: Name
    port: Name | None = None
    """A port or a bundle."""
    neighbour: Name | None = None
    capacity: Rate
    """The total, which the links that match share equally."""

    @model_validator(mode="after")
    def _names_a_link(self) -> Self:
        if not self.port and not self.neighbour:
            raise ValueError("say which link is meant. Add `port` or `neighbour`")
        if not self.capacity:
            raise ValueError("a capacity of 0 would hide the link. Use `ignore_ports` to leave it out")
        return self


class Polling(Schema):
    """Settings for the run as a whole."""

    concurrency: int = Field(32, ge=1, le=512)
    """How many devices are polled at once."""
    max_age: Duration = Field(default_factory=lambda: timedelta(days=3))
    """How old data may be when it stands in for a failed device or serves --offline. 3d by default."""
    hold_links: Duration = Field(default_factory=lambda: timedelta(days=7))
    """How long a link still counts after a poll first missed it. 7d by default."""


class InventoryFile(Schema):
    """Where the network comes from: devices to poll, systems of record, files and manual links."""

    version: Version = FILE_VERSION
    defaults: Defaults = Field(default_factory=Defaults)
    devices: tuple[DeviceSpec, ...] = ()
    imports: Annotated[tuple[ImportSpec, ...], ONE_OR_MANY] = ()
    """Device lists kept for other tools."""
    sources: dict[str, dict[str, Any]] = Field(default_factory=dict)
    """Systems of record, such as `netbox`, by the name of their plugin."""
    files: Names = ()
    """Topology files, relative to this file."""
    links: tuple[LinkSpec, ...] = ()
    """Links that no device reports."""
    nodes: tuple[NodeSpec, ...] = ()
    """Attributes for nodes that are not polled."""
    external_ports: tuple[ExternalPorts, ...] = ()
    """Transit and peering ports. The first rule that picks a port applies."""
    speeds: tuple[SpeedOverride, ...] = ()
    polling: Polling = Field(default_factory=Polling)
