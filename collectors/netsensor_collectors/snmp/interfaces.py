"""Ports, from IF-MIB and the LAG MIB."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from netsensor.plugins import CollectorError, Port, is_bundle_name, kind_of
from netsensor_collectors.snmp import oids
from netsensor_collectors.snmp.agent import Agent
from netsensor_collectors.snmp.speeds import is_plain, with_speed
from netsensor_collectors.snmp.values import Value, identifier, number, text

PORT_COLUMNS = (
    oids.IF_NAME,
    oids.IF_DESCR,
    oids.IF_ALIAS,
    oids.IF_OPER_STATUS,
    oids.IF_PHYS_ADDRESS,
    oids.IF_HIGH_SPEED,
    oids.IF_TYPE,
)
_IS_UP = {1: True, 2: False, 6: False, 7: False}  # up, down, notPresent, lowerLayerDown
_ACTIVE = 1

Layers = list[tuple[int, int]]  # upper and lower ifIndex


async def read_ports(agent: Agent, how_many: Value | None, vendor: int | None) -> dict[int, Port]:
    table = await agent.table(PORT_COLUMNS, expected=number(how_many) or 0)
    names, descrs, aliases, states, macs, high_speeds, types = table
    indexes = sorted({index for column in table for index in column if len(index) == 1})
    if not indexes:
        raise CollectorError("the agent lists no interfaces", likely_cause="a view or context without IF-MIB")
    called = {index: text(names.get(index)) or text(descrs.get(index)) for index in indexes}
    all_names = set(called.values())
    ports: dict[int, Port] = {}
    for index in indexes:
        name, descr = called[index] or f"ifIndex {index[0]}", text(descrs.get(index))
        if_type, has_speed = number(types.get(index)), high_speeds.get(index) != 0
        ports[index[0]] = Port(
            name=name,
            description=text(aliases.get(index)),
            up=_IS_UP.get(number(states.get(index)) or 0),
            mac=identifier(macs.get(index), is_mac=True) or None,
            aliases=(descr,) if descr and descr != name else (),
            index=index[0],
            kind=kind_of(name, all_names, if_type=if_type, has_speed=has_speed, junos=vendor == oids.JUNIPER),
        )
    ports = await _stacked(agent, _named_apart(ports))
    unclear = [
        (at,)
        for at, port in ports.items()
        if port.up is not False and not is_plain(port, high_speeds.get((at,)))
    ]
    speeds = await agent.cells(oids.IF_SPEED, unclear)
    return {
        at: with_speed(port, *(number(each.get((at,))) for each in (high_speeds, speeds, types)))
        for at, port in ports.items()
    }


def _named_apart(ports: Mapping[int, Port]) -> dict[int, Port]:
    """Of ports that share a name, the one that a neighbour most likely means keeps it."""
    keepers: dict[str, int] = {}
    for at in sorted(ports, key=lambda at: (ports[at].kind != "physical", ports[at].up is False)):
        keepers.setdefault(ports[at].name, at)
    return {
        at: port if keepers[port.name] == at else replace(port, name=f"{port.name} (ifIndex {at})")
        for at, port in ports.items()
    }


async def _stacked(agent: Agent, ports: Mapping[int, Port]) -> dict[int, Port]:
    """The ports, each with the bundle that it is in and with what is below it."""
    layers = await _layers(agent, ports)
    bundles = await _bundles(agent, ports, layers)
    below = defaultdict(list)
    for upper, lower in layers:
        if ports[upper].kind == "logical":
            below[upper].append(ports[lower].name)
    lags = {lag for lag in bundles.values() if ports[lag].kind == "physical"}
    return {
        at: replace(
            port,
            kind="bundle" if at in lags else port.kind,
            bundle=ports[bundles[at]].name if at in bundles else None,
            lower=tuple(below[at]),
        )
        for at, port in ports.items()
    }


async def _layers(agent: Agent, ports: Mapping[int, Port]) -> Layers:
    # Rows 0.x, which come first, only say that nothing is on top of x.
    stack = await agent.column(oids.IF_STACK_STATUS, expected=len(ports), after=(0, 2**31 - 1))
    layers = [
        (index[0], index[1]) for index, status in stack.items() if status == _ACTIVE and len(index) == 2
    ]
    bound = await agent.column(oids.NOKIA_INTERFACE_PORT)
    layers += [(index[-1], port) for index, port in bound.items() if isinstance(port, int)]
    return [(upper, lower) for upper, lower in dict.fromkeys(layers) if upper in ports and lower in ports]


async def _bundles(agent: Agent, ports: Mapping[int, Port], layers: Layers) -> dict[int, int]:
    """The LAG that each member is in. Junos puts units in units: xe-0/0/0.0 in ae0.0."""
    lags = {
        at
        for at, port in ports.items()
        if port.kind == "bundle" or is_bundle_name(port.name.partition(".")[0])
    }
    members = {lower: upper for upper, lower in layers if upper in lags and lower not in lags}
    if not members:
        attached = await agent.column(oids.LAG_ATTACHED_TO)
        members = {
            index[0]: lag for index, lag in attached.items() if isinstance(lag, int) and index != (lag,)
        }
    return {member: lag for member, lag in members.items() if lag in ports}
