"""LLDP neighbours, from the standard tables and from Nokia's and MikroTik's."""

import re
from collections import defaultdict

from netsensor.plugins import Neighbour, mac_address
from netsensor_collectors.snmp import oids
from netsensor_collectors.snmp.agent import Agent, Column
from netsensor_collectors.snmp.local_ports import LocalPorts
from netsensor_collectors.snmp.oids import Oid, RemoteTable
from netsensor_collectors.snmp.values import Value, could_be_text, identifier, indexed_address, text

_PORT_NAME = re.compile(r"[A-Za-z-]*\d[\d/.:]*")
_CUT_NAME_LENGTH = 16  # NX-OS keeps no more of a neighbour's port id


async def read_lldp(agent: Agent, local: LocalPorts) -> list[Neighbour]:
    neighbours = []
    for table in oids.REMOTE_TABLES:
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
    # Some agents keep a blank row for every port. One that lacks the chassis id may be a real neighbour.
    columns = (chassis, port_ids, names, descriptions)
    blank = {index for index in chassis if all(_is_blank(column.get(index)) for column in columns)}
    indexes = [index for index in indexes if index not in blank]
    if (at := table.if_index_at) is None:
        addresses = await _addresses(agent, len(indexes))
        local_names = await local.names_by_row(agent, indexes)
    else:
        addresses = {}
        local_names = {index: local.name_of(index[min(at, len(index) - 1)]) for index in indexes}
    return [
        Neighbour(
            local_port=local_names[index],
            name=text(names.get(index)),
            chassis_id=chassis_ids.get(index, ""),
            port=ports.get(index, ""),
            port_description=text(descriptions.get(index)),
            addresses=tuple(addresses.get(index[1:], ())),
        )
        for index in indexes
    ]


def _is_blank(value: Value | None) -> bool:
    return not value or (isinstance(value, bytes) and not value.strip(b"\0 0:-"))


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
    """By port and neighbour number: the time mark need not be that of the neighbour's row."""
    addresses = defaultdict(list)
    for index in await agent.column(oids.LLDP_REM_ADDRESS, expected=expected):
        if found := indexed_address(index[3:]):
            addresses[index[1:3]].append(found)
    return addresses
