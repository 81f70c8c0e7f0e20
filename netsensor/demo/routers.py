"""Simulated routers for a topology: what each would answer over SNMP, and the inventory that polls them."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from netsensor.topology.model import Node, Topology
from netsensor.units import MBPS

Mib = dict[str, int | bytes]  # by dotted OID

_IF, _IF_X, _LLDP = "1.3.6.1.2.1.2.2.1", "1.3.6.1.2.1.31.1.1.1", "1.0.8802.1.1.2.1"
_FIRST_IF_INDEX = 500  # apart from the LLDP port numbers, as on real routers


@dataclass
class RouterPort:
    name: str
    bps: int
    description: str = ""
    up: bool = True
    peer: tuple[str, str] | None = None  # the router and port that LLDP shows


@dataclass
class Router:
    name: str
    ports: list[RouterPort] = field(default_factory=list)

    def add_port(self, bps: int, description: str = "", name: str | None = None) -> RouterPort:
        self.ports.append(RouterPort(name or f"et-0/1/{len(self.ports)}", bps, description))
        return self.ports[-1]


def routers_of(topology: Topology) -> dict[str, Router]:
    """External nodes get no router. Like real transit, their ports speak no LLDP and have a description."""
    routers = {name: Router(name) for name, node in topology.nodes.items() if not node.external}
    for link in topology.links:
        ports = {}
        for near, far, name in ((link.a, link.b, link.a_port), (link.b, link.a, link.b_port)):
            if near in routers:
                description = f"to {far}" if far in routers else _description(topology.nodes[far])
                ports[near] = routers[near].add_port(link.bps or 0, description, name)
        if len(ports) == 2:
            ports[link.a].peer, ports[link.b].peer = (
                (link.b, ports[link.b].name),
                (link.a, ports[link.a].name),
            )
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
        index, name = _FIRST_IF_INDEX + number, port.name.encode()
        mib |= {
            f"{_IF}.2.{index}": name,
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
    return mib


def mac_of(name: str) -> bytes:
    return b"\x02" + hashlib.sha256(name.encode()).digest()[:5]


def _description(node: Node) -> str:
    return f"{(node.role or 'external').upper()}: {node.name}"


def _attributes(node: Node) -> dict[str, Any]:
    attributes = {"name": node.name, "site": node.site, "role": node.role, "tags": list(node.tags)}
    return {key: value for key, value in attributes.items() if value}
