"""LLDP neighbours, from the standard tables and from Nokia's and MikroTik's."""

import re
from collections import defaultdict
from collections.abc import Collection

from netsensor.plugins import Neighbour, mac_address
from netsensor_collectors.snmp import oids
from netsensor_collectors.snmp.agent import Agent, Column
from netsensor_collectors.snmp.local_ports import LocalPorts
from netsensor_collectors.snmp.oids import Oid, RemoteTable
from netsensor_collectors.snmp.values import could_be_text, identifier, indexed_address, number, text

_PORT_NAME = re.compile(r"[A-Za-z-]*\d[\d/.:]*")
_CUT_NAME_LENGTH = 16  # NX-OS keeps no more of a neighbour's port id


async def read_lldp(agent: Agent, local: LocalPorts) -> list[Neighbour]:
    neighbours = []
    for table in (oids.LLDP_REMOTES, oids.LLDP_V2_REMOTES, oids.NOKIA_REMOTES):
        neighbours += await _read_table(agent, table, local)
    return neighbours


async def _read_table(agent: Agent, table: RemoteTable, local: LocalPorts) -> list[Neighbour]:
    chassis = await agent.column(table.chassis_id)
    port_ids, names = await agent.table((table.port_id, table.name), expected=len(chassis))
    indexes = sorted({*chassis, *port_ids, *names})
    if not indexes:
        return []
    chassis_ids = await _identifiers(agent, chassis, table.chassis_subtype, oids.MAC_CHASSIS)
    ports = await _identifiers(agent, port_ids, table.port_subtype, oids.MAC_PORT)
    is_named = all(_is_whole_name(ports.get(index, "")) for index in indexes)
    descriptions = {} if is_named else await agent.column(table.port_description, expected=len(indexes))
    is_standard = table is oids.LLDP_REMOTES
    addresses = await _addresses(agent, len(indexes)) if is_standard else {}
    local_names = await _local_names(agent, indexes, local) if is_standard else {}
    return [
        Neighbour(
            # The other tables are indexed by time mark, ifIndex, destination and number.
            local_port=local_names[index] if is_standard else local.name_of(index[min(1, len(index) - 1)]),
            name=text(names.get(index)),
            chassis_id=chassis_ids.get(index, ""),
            port=ports.get(index, ""),
            port_description=text(descriptions.get(index)),
            addresses=tuple(addresses.get(index, ())),
        )
        for index in indexes
    ]


def _is_whole_name(port_id: str) -> bool:
    """Anything else (a number, a MAC, a name cut at 16 characters) needs the description beside it."""
    is_word = bool(_PORT_NAME.fullmatch(port_id)) and port_id[0].isalpha() and not mac_address(port_id)
    return is_word and len(port_id) != _CUT_NAME_LENGTH


async def _identifiers(agent: Agent, values: Column, subtype_column: Oid, mac_subtype: int) -> dict[Oid, str]:
    """The subtype is read only for six printable octets, which may be a MAC or a word."""
    unsure = [
        index
        for index, value in values.items()
        if could_be_text(value) and not _PORT_NAME.fullmatch(text(value))
    ]
    subtypes = await agent.cells(subtype_column, unsure)
    return {
        index: identifier(value, is_mac=subtypes.get(index) == mac_subtype) for index, value in values.items()
    }


async def _addresses(agent: Agent, expected: int) -> dict[Oid, list[str]]:
    addresses = defaultdict(list)
    for index in await agent.column(oids.LLDP_REM_ADDRESS, expected=expected):
        if found := indexed_address(index[3:]):
            addresses[index[:3]].append(found)
    return addresses


async def _local_names(agent: Agent, indexes: Collection[Oid], local: LocalPorts) -> dict[Oid, str]:
    """An index is time mark, port and neighbour number. Some lack the first; MikroTik has only the last."""
    numbers = {index: index[1 if len(index) > 2 else 0] for index in indexes if len(index) > 1}
    by_number = await local.names_of(agent, sorted(set(numbers.values())))
    names = {index: by_number[port_number] for index, port_number in numbers.items()}
    short = [index for index in indexes if index not in numbers]
    if_indexes = await agent.cells(oids.MIKROTIK_NEIGHBOUR_PORT, short)
    for index in short:
        if_index = number(if_indexes.get(index))
        names[index] = local.name_of(if_index) if if_index else f"port of neighbour {oids.dotted(index)}"
    return names
