"""What one device says about itself, before anything is matched or merged."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True, kw_only=True)
class Port:
    name: str
    bps: int | None = None  # None is unknown
    speed_origin: str = ""  # "ifHighSpeed", "configured bandwidth"
    speed_doubt: str = ""  # why the speed may be wrong; shown if a link takes its speed from this port
    description: str = ""  # the operator's free text
    up: bool | None = None
    mac: str | None = None
    aliases: tuple[str, ...] = ()  # what else a neighbour may call it: ifDescr, its LLDP port id
    index: int | None = None  # ifIndex, which some devices advertise as the port id
    bundle: str | None = None  # the name of the LAG that it is a member of


@dataclass(frozen=True, slots=True, kw_only=True)
class Neighbour:
    """One row of a neighbour table. Rows are not cables: the core merges them."""

    local_port: str  # the `name` of a Port where the collector could tell, else the device's own words
    protocol: str = "lldp"
    name: str = ""
    chassis_id: str = ""
    port: str = ""
    port_description: str = ""
    addresses: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class DeviceReport:
    """A complete answer. A collector that could read only a part raises CollectorError instead."""

    names: tuple[str, ...] = ()  # the name it advertises first, then sysName or its FQDN
    chassis_ids: tuple[str, ...] = ()
    addresses: tuple[str, ...] = ()
    ports: tuple[Port, ...] = ()
    neighbours: tuple[Neighbour, ...] = ()
    warnings: tuple[str, ...] = ()
