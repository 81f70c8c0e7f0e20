"""Which interface an LLDP local port number stands for. It is often not the ifIndex."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from netsensor.plugins import Port, PortTable, mac_address
from netsensor_collectors.snmp import oids
from netsensor_collectors.snmp.agent import Agent, Column
from netsensor_collectors.snmp.oids import Oid
from netsensor_collectors.snmp.values import Value, identifier, number, text

# Their port number is the ifIndex, whatever their bridge table says.
_NUMBERS_BY_IF_INDEX = (oids.JUNIPER, oids.NET_SNMP, oids.MIKROTIK)


class LocalPorts:
    def __init__(self, ports: dict[int, Port], vendor: int | None) -> None:
        self.ports = ports
        self.warnings: list[str] = []
        self._table = PortTable(ports.values())
        self._vendor = vendor

    def name_of(self, if_index: int) -> str:
        return self.ports[if_index].name if if_index in self.ports else f"ifIndex {if_index}"

    async def names_by_row(self, agent: Agent, indexes: Collection[Oid]) -> dict[Oid, str]:
        """An index should be time mark, port and neighbour number. Any two of them may be missing."""
        ids = await agent.column(oids.LLDP_LOC_PORT_ID, expected=len(self.ports))
        known = {index[0] for index in ids} | self.ports.keys()
        first, second = ({index[at] for index in indexes if len(index) == 2} & known for at in (0, 1))
        marks_lead = len(second) > len(first)
        numbers = {index: index[1 if len(index) + marks_lead > 2 else 0] for index in indexes}
        # MikroTik gives only the neighbour's number, alone or as 0.0.N, and the port in a table apart.
        portless = [index for index in indexes if len(index) == 1 or not numbers[index]]
        if_indexes = await agent.cells(oids.MIKROTIK_NEIGHBOUR_PORT, (index[-1:] for index in portless))
        names = {}
        for index in portless:
            if if_index := number(if_indexes.get(index[-1:])):
                names[index] = self.name_of(if_index)
            elif self._vendor == oids.MIKROTIK or numbers[index] not in known:
                names[index] = self._unknown(f"port of neighbour {index[-1]}", f"neighbour {index[-1]}")
        left = [index for index in indexes if index not in names]
        by_number = await self._names_of(agent, sorted({numbers[index] for index in left}), ids)
        return names | {index: by_number[numbers[index]] for index in left}

    async def _names_of(self, agent: Agent, numbers: Collection[int], ids: Column) -> dict[int, str]:
        """Try the surest evidence first, and read more only for the numbers that are left."""
        uses = Counter(ids.values())
        own_ids = {index: value for index, value in ids.items() if uses[value] == 1}
        found = {each: self._by_id(own_ids.get((each,))) for each in numbers}
        descriptions = await agent.cells(
            oids.LLDP_LOC_PORT_DESC, ((each,) for each in numbers if not found[each])
        )
        for (each,), description in descriptions.items():
            found[each] = self._by_description(text(description))
        left = [each for each in numbers if not found[each]]
        bridge = await agent.cells(oids.BRIDGE_PORT_IF_INDEX, ((each,) for each in left))
        for each in left:
            port_id = text(own_ids.get((each,)))
            by_number = self._by_number(each, number(bridge.get((each,))), port_id)
            found[each] = by_number or self._table.named(port_id)
        return {
            each: self._name(each, port, identifier(own_ids.get((each,)))) for each, port in found.items()
        }

    def _by_id(self, value: Value | None) -> Port | None:
        if named := self._named(text(value)):
            return named
        mac = mac_address(identifier(value, is_mac=True))
        with_mac = [port for port in self.ports.values() if mac and mac_address(port.mac or "") == mac]
        if len(with_mac) == 1 and with_mac[0].kind == "physical":
            return with_mac[0]
        return None if text(value).isdigit() else self._described_as(text(value))

    def _by_description(self, description: str) -> Port | None:
        """The operator's text may well be the name of the port at the far end."""
        if any(port.description == description for port in self.ports.values()):
            return self._described_as(description)
        return self._named(description)

    def _named(self, name: str) -> Port | None:
        """None too for a name that several physical ports bear, and that are up."""
        twins = (port for port in self.ports.values() if port.name.startswith(f"{name} (ifIndex "))
        if any(port.kind == "physical" and port.up is not False for port in twins):
            return None
        return self._table.named(name)

    def _described_as(self, description: str) -> Port | None:
        ports = [port for port in self.ports.values() if description and port.description == description]
        return ports[0] if len(ports) == 1 else None

    def _by_number(self, port_number: int, bridged_index: int | None, port_id: str) -> Port | None:
        direct, bridged = self.ports.get(port_number), self.ports.get(bridged_index or 0)
        if port_id.isdigit() and int(port_id) != port_number and int(port_id) in self.ports:
            return self.ports[int(port_id)]
        if direct and (self._vendor in _NUMBERS_BY_IF_INDEX or bridged in (None, direct)):
            return direct
        if direct and bridged and bridged.up is False:
            return direct
        return bridged

    def _name(self, port_number: int, port: Port | None, port_id: str) -> str:
        if port is None or port.index is None:
            name = port_id if port_id and not mac_address(port_id) else f"LLDP port {port_number}"
            return self._unknown(name, f"port {port_number}")
        if port_id and port_id not in (port.name, *port.aliases):
            self.ports[port.index] = replace(port, aliases=(*port.aliases, port_id))
        return port.name

    def _unknown(self, name: str, what: str) -> str:
        self.warnings.append(f"no interface fits its LLDP {what}, so that port's speed is unknown.")
        return name
