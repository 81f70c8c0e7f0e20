"""Which interface an LLDP local port number stands for. It is often not the ifIndex."""

from collections.abc import Collection
from dataclasses import replace

from netsensor.plugins import Port, PortTable, mac_address
from netsensor_collectors.snmp import oids
from netsensor_collectors.snmp.agent import Agent
from netsensor_collectors.snmp.values import Value, identifier, number, text

# Enterprises whose port number is the ifIndex whatever their bridge table says: Juniper, net-snmp, MikroTik.
_NUMBERS_BY_IF_INDEX = ((2636,), (8072,), (14988,))


class LocalPorts:
    def __init__(self, ports: dict[int, Port], object_id: Value | None) -> None:
        self.ports = ports
        self.warnings: list[str] = []
        self._table = PortTable(ports.values())
        self._numbers_by_index = isinstance(object_id, tuple) and object_id[6:7] in _NUMBERS_BY_IF_INDEX

    def name_of(self, if_index: int) -> str:
        return self.ports[if_index].name if if_index in self.ports else f"ifIndex {if_index}"

    async def names_of(self, agent: Agent, numbers: Collection[int]) -> dict[int, str]:
        """Try the surest evidence first, and read more only for the numbers that are left."""
        if not numbers:
            return {}
        ids = await agent.column(oids.LLDP_LOC_PORT_ID, expected=len(self.ports))
        found = {each: self._by_id(ids.get((each,)), each) for each in numbers}
        descriptions = await agent.cells(
            oids.LLDP_LOC_PORT_DESC, ((each,) for each in numbers if not found[each])
        )
        for (each,), description in descriptions.items():
            found[each] = self._by_description(text(description))
        left = [each for each in numbers if not found[each]]
        bridge = await agent.cells(oids.BRIDGE_PORT_IF_INDEX, ((each,) for each in left))
        for each in left:
            found[each] = self._by_number(each, number(bridge.get((each,))), text(ids.get((each,))))
        return {each: self._name(each, port, identifier(ids.get((each,)))) for each, port in found.items()}

    def _by_id(self, value: Value | None, port_number: int) -> Port | None:
        if named := self._table.named(text(value)):
            return named
        mac = mac_address(identifier(value, is_mac=True))
        with_mac = [port for port in self.ports.values() if mac and mac_address(port.mac or "") == mac]
        if len(with_mac) == 1:
            return with_mac[0]
        return None if text(value).isdigit() else self._described_as(text(value))

    def _by_description(self, description: str) -> Port | None:
        """The operator's text may well be the name of the port at the far end."""
        if any(port.description == description for port in self.ports.values()):
            return self._described_as(description)
        return self._table.named(description)

    def _described_as(self, description: str) -> Port | None:
        ports = [port for port in self.ports.values() if description and port.description == description]
        return ports[0] if len(ports) == 1 else None

    def _by_number(self, port_number: int, bridged_index: int | None, port_id: str) -> Port | None:
        direct, bridged = self.ports.get(port_number), self.ports.get(bridged_index or 0)
        if port_id.isdigit() and int(port_id) != port_number and int(port_id) in self.ports:
            return self.ports[int(port_id)]
        if direct and (self._numbers_by_index or bridged in (None, direct)):
            return direct
        if direct and bridged and bridged.up is False:
            return direct
        return bridged

    def _name(self, port_number: int, port: Port | None, port_id: str) -> str:
        if port is None or port.index is None:
            name = port_id if port_id and not mac_address(port_id) else f"LLDP port {port_number}"
            self.warnings.append(
                f"no interface fits its LLDP port {port_number}, so that port's speed is unknown."
            )
            return name
        if port_id and port_id not in (port.name, *port.aliases):
            self.ports[port.index] = replace(port, aliases=(*port.aliases, port_id))
        return port.name
