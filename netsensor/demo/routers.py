"""Simulated routers for a topology: what each would answer over SNMP, and the inventory that polls them."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from ipaddress import IPv4Address
from typing import Any

from netsensor.topology.model import Node, Topology
from netsensor.units import MBPS

Mib = dict[str, int | bytes]  # by dotted OID

_IF, _IF_X, _LLDP = "1.3.6.1.2.1.2.2.1", "1.3.6.1.2.1.31.1.1.1", "1.0.8802.1.1.2.1"
_IP, _OSPF, _BGP = "1.3.6.1.2.1.4.20.1", "1.3.6.1.2.1.14", "1.3.6.1.2.1.15"
FIRST_IF_INDEX = 501  # apart from the LLDP port numbers, as on real routers
OWN_AS = 64496
_ROUTER_IDS, _LINK_ADDRESSES = IPv4Address("198.19.0.1"), IPv4Address("198.18.0.0")
_ETHERNET, _FULL, _ESTABLISHED = 6, 8, 6


@dataclass
class RouterPort:
    name: str
    bps: int
    description: str = ""
    up: bool = True
    peer: tuple[str, str] | None = None  # the router and port that LLDP shows
    address: IPv4Address | None = None  # in a /31
    metric: int | None = None
    far_id: IPv4Address | None = None  # the OSPF neighbour
    far_as: int | None = None  # the eBGP neighbour

    @property
    def far_address(self) -> IPv4Address:
        return IPv4Address(int(self.address or 0) ^ 1)


@dataclass
class Router:
    name: str
    ports: list[RouterPort] = field(default_factory=list)
    id: IPv4Address | None = None

    def add_port(self, bps: int, description: str = "", name: str | None = None) -> RouterPort:
        self.ports.append(RouterPort(name or f"et-0/1/{len(self.ports)}", bps, description))
        return self.ports[-1]


def routers_of(topology: Topology, *, routed: bool = False) -> dict[str, Router]:
    """External nodes get no router. Like real transit, their ports speak no LLDP and have a description.

    If `routed`, each link is a subnet, with OSPF where it has a metric and BGP to a node that has an AS.
    """
    names = (name for name, node in topology.nodes.items() if not node.external)
    routers = {name: Router(name, id=_ROUTER_IDS + at if routed else None) for at, name in enumerate(names)}
    for number, link in enumerate(topology.links):
        sides = [side for side in (link, link.facing(link.b)) if side.a in routers]
        ports = {}
        for side in sides:
            far = topology.nodes[side.b]
            description = _description(far) if far.external else f"to {far.name}"
            ports[side.a] = routers[side.a].add_port(link.bps or 0, description, side.a_port)
        for side in sides:
            port = ports[side.a]
            port.peer = (side.b, ports[side.b].name) if side.b in ports else None
            if routed:
                port.address = _LINK_ADDRESSES + 2 * number + (side.a != link.a)
                port.far_as = next(iter(topology.nodes[side.b].asns), None)
                if side.metric and side.b in routers:
                    port.metric, port.far_id = side.metric, routers[side.b].id
    return routers


def inventory_of(topology: Topology, access: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
    """`access` holds each router's own keys, such as its host."""
    outside = [node for node in topology.nodes.values() if node.external]
    return {
        "version": 1,
        "devices": [{**_attributes(topology.nodes[name]), **keys} for name, keys in access.items()],
        "nodes": [{**_attributes(node), "external": True} for node in outside],
        "external_ports": [
            {"role": node.role or "external", "description": _description(node), "name": node.name}
            for node in outside
            if not node.asns
        ],
    }


def mib_of(router: Router) -> Mib:
    mib: Mib = {
        "1.3.6.1.2.1.1.5.0": router.name.encode(),
        "1.3.6.1.2.1.2.1.0": len(router.ports),
        f"{_LLDP}.3.2.0": mac_of(router.name),
        f"{_LLDP}.3.3.0": router.name.encode(),
    }
    for number, port in enumerate(router.ports, 1):
        index, name = FIRST_IF_INDEX + number - 1, port.name.encode()
        mib |= {
            f"{_IF}.2.{index}": name,
            f"{_IF}.3.{index}": _ETHERNET,
            f"{_IF}.6.{index}": mac_of(f"{router.name} {port.name}"),
            f"{_IF}.8.{index}": 1 if port.up else 2,
            f"{_IF_X}.1.{index}": name,
            f"{_IF_X}.15.{index}": port.bps // MBPS,
            f"{_IF_X}.18.{index}": port.description.encode(),
            f"{_LLDP}.3.7.1.3.{number}": name,
        }
        if port.peer and port.up:
            peer, peer_port = port.peer
            row: list[int | bytes] = [4, mac_of(peer), 5, peer_port.encode(), b"", peer.encode()]
            mib |= {f"{_LLDP}.4.1.1.{column}.0.{number}.1": value for column, value in enumerate(row, 4)}
        if port.address:
            mib |= _layer_3(port, index)
    if router.id:
        mib |= {f"{_OSPF}.1.1.0": router.id.packed, f"{_BGP}.2.0": OWN_AS}
    return mib


def _layer_3(port: RouterPort, index: int) -> Mib:
    near, far = port.address, port.far_address
    mib: Mib = {f"{_IP}.2.{near}": index, f"{_IP}.3.{near}": IPv4Address("255.255.255.254").packed}
    if port.metric:
        mib |= {f"{_OSPF}.7.1.3.{near}.0": bytes(4), f"{_OSPF}.8.1.4.{near}.0.0": port.metric}
    if port.far_id and port.up:
        mib |= {f"{_OSPF}.10.1.3.{far}.0": port.far_id.packed, f"{_OSPF}.10.1.6.{far}.0": _FULL}
    if port.far_as and port.up:
        mib |= {f"{_BGP}.3.1.2.{far}": _ESTABLISHED, f"{_BGP}.3.1.9.{far}": port.far_as}
    return mib


def mac_of(name: str) -> bytes:
    return b"\x02" + hashlib.sha256(name.encode()).digest()[:5]


def _description(node: Node) -> str:
    return f"{(node.role or 'external').upper()}: {node.name}"


def _attributes(node: Node) -> dict[str, Any]:
    attributes = {"name": node.name, "site": node.site, "role": node.role, "tags": list(node.tags)}
    return {key: value for key, value in {**attributes, "asn": list(node.asns)}.items() if value}
