"""Interface addresses, from both of IP-MIB's tables and from IPV6-MIB, which Junos keeps to.

Agents are known to list addresses out of order.
"""

from collections.abc import Iterator

from netsensor.plugins import InterfaceAddress
from netsensor_collectors.snmp.agent import Agent
from netsensor_collectors.snmp.oids import oid
from netsensor_collectors.snmp.routing.device import Device
from netsensor_collectors.snmp.values import Value, bare_address, indexed_address, number

_IPV4_ENTRY = oid("1.3.6.1.2.1.4.20.1")  # ipAddrEntry
_ENTRY = oid("1.3.6.1.2.1.4.34.1")  # ipAddressEntry
_PREFIX_ENTRY = oid("1.3.6.1.2.1.4.32.1")
_IPV6_PREFIX_LENGTH = oid("1.3.6.1.2.1.55.1.8.1.2")
SUBTREES = (_IPV4_ENTRY, _ENTRY, _IPV6_PREFIX_LENGTH)
_UNICAST = 1
_NOT_ON_A_WIRE = ("127.", "0.0.0.0")

Row = tuple[Value, str, int | None]  # ifIndex, address, prefix length


async def read(device: Device) -> None:
    lengths: dict[tuple[str, str], int | None] = {}
    for table in (_ipv4_rows, _rows, _ipv6_rows):
        for if_index, address, length in await device.attempt(table(device.agent), "addresses") or ():
            key = device.name_of(if_index), address
            if all(key) and address != "::1" and not address.startswith(_NOT_ON_A_WIRE):
                is_sound = length and length <= (128 if ":" in address else 32)
                lengths[key] = lengths.get(key) or (length if is_sound else None)
    device.addresses += (
        InterfaceAddress(interface=name, address=address, prefix_length=length)
        for (name, address), length in lengths.items()
    )


async def _ipv4_rows(agent: Agent) -> Iterator[Row]:
    if_indexes, masks = await agent.table([(*_IPV4_ENTRY, 2), (*_IPV4_ENTRY, 3)], any_order=True)
    return (
        (if_index, bare_address(index[:4]), _mask_length(masks.get(index)))
        for index, if_index in if_indexes.items()
    )


async def _rows(agent: Agent) -> Iterator[Row]:
    if_indexes, types, prefixes = await agent.table(
        [(*_ENTRY, column) for column in (3, 4, 5)], any_order=True
    )
    return (
        (if_index, indexed_address(index), _prefix_length(prefixes.get(index)))
        for index, if_index in if_indexes.items()
        if types.get(index, _UNICAST) == _UNICAST
    )


async def _ipv6_rows(agent: Agent) -> Iterator[Row]:
    lengths = await agent.column(_IPV6_PREFIX_LENGTH)
    return ((index[0], bare_address(index[1:][-16:]), number(length)) for index, length in lengths.items())


def _mask_length(mask: Value | None) -> int | None:
    return int.from_bytes(mask).bit_count() if isinstance(mask, bytes) and len(mask) == 4 else None


def _prefix_length(row: Value | None) -> int | None:
    """The address points to a row of the prefix table, whose index ends with the length."""
    return row[-1] if isinstance(row, tuple) and row[: len(_PREFIX_ENTRY)] == _PREFIX_ENTRY else None
