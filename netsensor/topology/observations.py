"""What one device says about itself, before anything is matched or merged."""

from dataclasses import dataclass
from typing import Literal

# "logical" is a unit, sub-interface or VLAN; "virtual" a tunnel, loopback or inner one. Empty is unknown.
PortKind = Literal["", "physical", "bundle", "logical", "virtual"]
Igp = Literal["ospf", "ospfv3", "isis"]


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
    kind: PortKind = ""
    lower: tuple[str, ...] = ()  # the ports right below a logical one, where the device says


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
class InterfaceAddress:
    interface: str  # the `name` of a Port
    address: str  # IPv4 or IPv6
    prefix_length: int | None = None
    vrf: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Adjacency:
    """An OSPF or IS-IS neighbour that is up."""

    protocol: Igp
    interface: str = ""  # the `name` of a Port; where empty, the core finds it from `addresses`
    router_id: str = ""  # OSPF's, dotted, or the IS-IS system id as 0000.0000.0001
    addresses: tuple[str, ...] = ()  # the neighbour's
    name: str = ""  # its host name, where the protocol tells


@dataclass(frozen=True, slots=True, kw_only=True)
class IgpInterface:
    """An interface that runs an IGP, once for each area or level."""

    protocol: Igp
    interface: str  # the `name` of a Port
    metric: int | None = None  # outwards
    area: str = ""  # "0.0.0.0", or "level 1" or "level 2"
    metric_origin: str = ""  # "router LSA", "ospfIfMetricValue"
    metric_doubt: str = ""  # why it may be wrong, such as two tables that disagree


@dataclass(frozen=True, slots=True, kw_only=True)
class BgpPeer:
    address: str
    remote_as: int | None = None  # None where the device hides a four-byte AS
    local_as: int | None = None
    local_address: str = ""
    established: bool = True
    router_id: str = ""
    description: str = ""
    vrf: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class DeviceReport:
    """A complete answer. A collector that could read only a part raises CollectorError instead."""

    names: tuple[str, ...] = ()  # the name it advertises first, then sysName or its FQDN
    chassis_ids: tuple[str, ...] = ()
    addresses: tuple[str, ...] = ()
    ports: tuple[Port, ...] = ()
    neighbours: tuple[Neighbour, ...] = ()
    warnings: tuple[str, ...] = ()
    interface_addresses: tuple[InterfaceAddress, ...] = ()
    router_ids: tuple[str, ...] = ()  # its own OSPF and BGP ids, and its IS-IS system id
    adjacencies: tuple[Adjacency, ...] = ()
    igp_interfaces: tuple[IgpInterface, ...] = ()
    bgp_peers: tuple[BgpPeer, ...] = ()
    overloaded: bool = False  # the IS-IS overload bit, or OSPF's stub router state
