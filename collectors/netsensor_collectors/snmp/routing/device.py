"""A device whose layer 3 is being read, and what has been found so far."""

from collections.abc import Awaitable, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from netsensor.plugins import (
    Adjacency,
    BgpPeer,
    CollectorError,
    DeviceReport,
    IgpInterface,
    InterfaceAddress,
    Port,
)
from netsensor_collectors.snmp import oids
from netsensor_collectors.snmp.agent import Agent, DeniedError
from netsensor_collectors.snmp.values import Value

T = TypeVar("T")


@dataclass
class Device:
    agent: Agent
    ports: Mapping[int, Port]
    addresses: list[InterfaceAddress] = field(default_factory=list)
    router_ids: list[str] = field(default_factory=list)
    adjacencies: list[Adjacency] = field(default_factory=list)
    igp_interfaces: list[IgpInterface] = field(default_factory=list)
    peers: list[BgpPeer] = field(default_factory=list)
    overloaded: bool = False
    warnings: list[str] = field(default_factory=list)

    def name_of(self, if_index: Value | None) -> str:
        return self.ports[if_index].name if isinstance(if_index, int) and if_index in self.ports else ""

    async def attempt(self, reading: Awaitable[T], what: str = "") -> T | None:
        """An unreadable table leaves ports unexplained. Only an agent that is gone fails its device."""
        try:
            return await reading
        except DeniedError:
            return None
        except CollectorError as error:
            await self.agent.get([oids.SYS_NAME])
            if what:
                self.warnings.append(f"its {what} could not be read: {error}.")
            return None

    def report(self) -> DeviceReport:
        return DeviceReport(
            interface_addresses=tuple(self.addresses),
            router_ids=tuple(dict.fromkeys(filter(None, self.router_ids))),
            adjacencies=tuple(dict.fromkeys(self.adjacencies)),
            igp_interfaces=tuple(dict.fromkeys(self.igp_interfaces)),
            bgp_peers=tuple(self.peers),
            overloaded=self.overloaded,
            warnings=tuple(dict.fromkeys(self.warnings)),
        )
