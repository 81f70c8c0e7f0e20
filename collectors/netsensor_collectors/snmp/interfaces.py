"""Ports, from IF-MIB and the LAG MIB."""

from collections.abc import Mapping
from dataclasses import replace

from netsensor.plugins import CollectorError, Port, is_bundle_name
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
)
_IS_UP = {1: True, 2: False, 6: False, 7: False}  # up, down, notPresent, lowerLayerDown
_LAG_TYPE = 161
_ACTIVE = 1


async def read_ports(agent: Agent, how_many: Value | None) -> dict[int, Port]:
    table = await agent.table(PORT_COLUMNS, expected=number(how_many) or 0)
    names, descrs, aliases, states, macs, high_speeds = table
    ports: dict[int, Port] = {}
    taken = set()
    for index in sorted({index for column in table for index in column if len(index) == 1}):
        descr = text(descrs.get(index))
        name = text(names.get(index)) or descr or f"ifIndex {index[0]}"
        name = f"{name} (ifIndex {index[0]})" if name in taken else name
        taken.add(name)
        ports[index[0]] = Port(
            name=name,
            description=text(aliases.get(index)),
            up=_IS_UP.get(number(states.get(index)) or 0),
            mac=identifier(macs.get(index), is_mac=True) or None,
            aliases=(descr,) if descr and descr != name else (),
            index=index[0],
        )
    if not ports:
        raise CollectorError("the agent lists no interfaces", likely_cause="a view or context without IF-MIB")
    unclear = [
        (at,)
        for at, port in ports.items()
        if port.up is not False and not is_plain(port, high_speeds.get((at,)))
    ]
    speeds = await agent.cells(oids.IF_SPEED, unclear)
    types = await agent.cells(oids.IF_TYPE, (index for index, speed in speeds.items() if speed))
    bundles = await _bundles(agent, ports)
    return {
        at: with_speed(
            replace(port, bundle=bundles.get(at)),
            *(number(each.get((at,))) for each in (high_speeds, speeds, types)),
        )
        for at, port in ports.items()
    }


async def _bundles(agent: Agent, ports: Mapping[int, Port]) -> dict[int, str]:
    """The name of the LAG that each member is in."""
    # Rows 0.x, which come first, only say that nothing is on top of x.
    stack = await agent.column(oids.IF_STACK_STATUS, expected=len(ports), after=(0, 2**31 - 1))
    layers = [index for index, status in stack.items() if status == _ACTIVE and len(index) == 2]
    layers = [(upper, lower) for upper, lower in layers if upper in ports and lower in ports]
    base_names = {upper: ports[upper].name.partition(".")[0] for upper, _ in layers}
    lags = {upper for upper, name in base_names.items() if is_bundle_name(name)}
    others = [(upper,) for upper in base_names.keys() - lags if "." not in ports[upper].name]
    lags |= {
        index[0]
        for index, kind in (await agent.cells(oids.IF_TYPE, sorted(others))).items()
        if kind == _LAG_TYPE
    }
    members = {lower: upper for upper, lower in layers if upper in lags and lower not in lags}
    if not members:
        attached = await agent.column(oids.LAG_ATTACHED_TO)
        members = {
            index[0]: lag for index, lag in attached.items() if isinstance(lag, int) and index != (lag,)
        }
    return {member: ports[lag].name for member, lag in members.items() if lag in ports}
