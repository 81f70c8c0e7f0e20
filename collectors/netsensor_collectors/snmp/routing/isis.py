"""IS-IS, from ISIS-MIB or Cisco's copy of its draft. A circuit's index is not its ifIndex."""

from collections import defaultdict
from collections.abc import Collection

from netsensor.plugins import Adjacency, IgpInterface
from netsensor_collectors.snmp.agent import Agent
from netsensor_collectors.snmp.oids import Oid, oid
from netsensor_collectors.snmp.routing.device import Device
from netsensor_collectors.snmp.values import Value, known_address, number, text

ROOTS = (oid("1.3.6.1.2.1.138.1"), oid("1.3.6.1.4.1.9.10.118.1"))
_SYSTEM_ID = (1, 1, 3, 0)
_HOST_NAME = (1, 6, 1, 3)  # by system id and level; it has a row for every router, so is not walked
_LEVEL_STATE, _METRIC_STYLE = (2, 1, 1, 4), (2, 1, 1, 7)  # by level
_IF_INDEX = (3, 2, 1, 2)  # by circuit
_NARROW_METRIC, _WIDE_METRIC = (4, 1, 1, 2), (4, 1, 1, 3)  # by circuit and level
_STATE, _NEIGHBOUR_ID, _USAGE = (6, 1, 1, 2), (6, 1, 1, 6), (6, 1, 1, 8)  # by circuit and adjacency
_ADDRESS = (6, 3, 1, 3)
SUBTREES = (*ROOTS, *((*root, *_HOST_NAME) for root in ROOTS))

_LEVELS = (1, 2)  # as a usage, 3 is both
_UP, _OFF, _NARROW_STYLE = 3, 1, 1
_OVERLOADED = (3, 4)  # waiting and overloaded both set the bit
_ID_LENGTH = 6


async def read(device: Device, root: Oid) -> None:
    agent = device.agent
    if not agent.has(root) or any(each.protocol == "isis" for each in device.adjacencies):
        return
    scalars = [
        _SYSTEM_ID,
        *((*column, level) for column in (_LEVEL_STATE, _METRIC_STYLE) for level in _LEVELS),
    ]
    own = await agent.cells(root, scalars)
    columns = (_IF_INDEX, _NARROW_METRIC, _WIDE_METRIC, _STATE, _NEIGHBOUR_ID, _USAGE, _ADDRESS)
    table = await agent.table([(*root, *column) for column in columns])
    if_indexes, narrow, wide, states, neighbour_ids, usages, address_rows = table
    up = [index for index, state in states.items() if state == _UP]
    names = await _host_names(
        agent, root, {each for at in up if isinstance(each := neighbour_ids.get(at), bytes)}
    )
    addresses = defaultdict(list)
    for index, value in address_rows.items():
        addresses[index[:2]].append(known_address(value))
    device.router_ids.append(_system_id(own.get(_SYSTEM_ID)))
    device.overloaded |= any(own.get((*_LEVEL_STATE, level)) in _OVERLOADED for level in _LEVELS)
    device.adjacencies += (
        Adjacency(
            protocol="isis",
            interface=device.name_of(if_indexes.get(index[:1])),
            router_id=_system_id(neighbour_ids.get(index)),
            addresses=tuple(filter(None, addresses[index])),
            name=names.get(neighbour_ids.get(index), ""),
        )
        for index in up
    )
    # Agents list a metric for levels that are not in use, so the adjacencies have the say.
    in_use = {(at[0], level) for at in up for level in _LEVELS if level & (number(usages.get(at)) or 0)}
    settled = {circuit for circuit, _ in in_use}
    listed = {(index[0], index[-1]) for index in (*narrow, *wide) if index[0] not in settled}
    in_use |= {each for each in listed if own.get((*_LEVEL_STATE, each[1])) != _OFF}
    for circuit, level in sorted(in_use):
        if name := device.name_of(if_indexes.get((circuit,))):
            metrics = (number(column.get((circuit, level))) or None for column in (narrow, wide))
            metric, origin, doubt = _metric(own.get((*_METRIC_STYLE, level)), *metrics)
            device.igp_interfaces.append(
                IgpInterface(
                    protocol="isis",
                    interface=name,
                    area=f"level {level}",
                    metric=metric,
                    metric_origin=origin,
                    metric_doubt=doubt,
                )
            )


def _metric(style: Value | None, narrow: int | None, wide: int | None) -> tuple[int | None, str, str]:
    """The narrow metric wraps, so it counts only where it is, or may be, the one in use."""
    if narrow and style == _NARROW_STYLE:
        return narrow, "isisCircLevelMetric", ""
    if wide:
        return wide, "isisCircLevelWideMetric", ""
    if narrow and style is None:
        return narrow, "isisCircLevelMetric", "it gives only the narrow metric, which is wrong above 63"
    return None, "", ""


async def _host_names(agent: Agent, root: Oid, system_ids: Collection[bytes]) -> dict[Value | None, str]:
    """FRR puts the id's length before it."""
    names: dict[Value | None, str] = {}
    for prefix, level in (((), 2), ((_ID_LENGTH,), 2), ((), 1), ((_ID_LENGTH,), 1)):
        indexes = {(*prefix, *each, level): each for each in sorted(system_ids) if each not in names}
        found = await agent.cells((*root, *_HOST_NAME), indexes)
        names |= {each: text(found[index]) for index, each in indexes.items() if index in found}
    return names


def _system_id(value: Value | None) -> str:
    return value.hex(".", 2) if isinstance(value, bytes) and len(value) == _ID_LENGTH and any(value) else ""
