"""The schema of inventory.yaml."""

from datetime import timedelta
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field

from netsensor.files.schema import FILE_VERSION, ONE_OR_MANY, Duration, Name, Schema, Version
from netsensor.inventory.importers import ImportSpec
from netsensor.inventory.registry import Registry
from netsensor.inventory.rules import (
    AutonomousSystem,
    ExternalPorts,
    MetricOverride,
    Names,
    OtherPorts,
    SpeedOverride,
)
from netsensor.topology.observations import Igp
from netsensor.topology.schema import LinkSpec, NodeSpec

MANAGEMENT_PORTS = (
    *("mgmt*", "management*", "mgt", "mgt[0-9]*", "meth[0-9]*", "m-*ethernet*", "serviceport*"),
    *("fxp0", "me0", "vme", "re[01]:mgmt-*", "oob", "oob[0-9m]*", "out-of-band*", "outofband*", "[ab]/1"),
    *("idrac*", "ilo", "ipmi*", "bmc"),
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


class Polling(Schema):
    """Settings for the run as a whole."""

    concurrency: int = Field(32, ge=1, le=512)
    """How many devices are polled at once."""
    max_age: Duration = Field(default_factory=lambda: timedelta(days=3))
    """How old data may be when it stands in for a failed device or serves --offline. 3d by default."""
    hold_links: Duration = Field(default_factory=lambda: timedelta(days=7))
    """How long a link still counts after its port went down. 7d by default; 0 holds no link at all."""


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
    autonomous_systems: tuple[AutonomousSystem, ...] = ()
    """Names and roles for eBGP neighbours. The first entry that has the AS applies."""
    other_ports: tuple[OtherPorts, ...] = ()
    """What the ports are that nothing else explains. The first rule that fits applies."""
    speeds: tuple[SpeedOverride, ...] = ()
    metrics: tuple[MetricOverride, ...] = ()
    igp: Annotated[Igp, BeforeValidator(lambda name: str(name).lower().replace("-", ""))] | None = None
    """The IGP whose routes traffic follows, where the routers run several."""
    polling: Polling = Field(default_factory=Polling)
