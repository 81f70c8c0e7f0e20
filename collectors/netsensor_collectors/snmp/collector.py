"""The collector: one agent's tables, as a report."""

from dataclasses import replace
from typing import TYPE_CHECKING

from netsensor.plugins import DeviceReport, Poll, mac_address
from netsensor_collectors.snmp import oids
from netsensor_collectors.snmp.agent import Agent
from netsensor_collectors.snmp.cdp import read_cdp
from netsensor_collectors.snmp.interfaces import read_ports
from netsensor_collectors.snmp.lldp import read_lldp
from netsensor_collectors.snmp.local_ports import LocalPorts
from netsensor_collectors.snmp.options import SnmpOptions
from netsensor_collectors.snmp.routing import read_routing
from netsensor_collectors.snmp.values import enterprise, identifier, indexed_address, text

if TYPE_CHECKING:
    from netsensor_collectors.snmp.engines import Engines

_NAMES = (oids.LLDP_LOC_SYS_NAME, oids.SYS_NAME)
_CHASSIS = (oids.LLDP_LOC_CHASSIS_SUBTYPE, oids.LLDP_LOC_CHASSIS_ID)


class SnmpCollector:
    options = SnmpOptions
    multiprocess = True

    def __init__(self) -> None:
        self._engines: Engines | None = None

    async def poll(self, poll: Poll) -> DeviceReport:
        from netsensor_collectors.snmp.engines import Engines

        self._engines = self._engines or Engines()
        async with self._engines.session(poll) as session:
            return await read_device(Agent(session, poll.options.max_repetitions))

    async def close(self) -> None:
        if self._engines:
            self._engines.close()
        self._engines = None


async def read_device(agent: Agent) -> DeviceReport:
    scalars = await agent.get(
        [*_NAMES, oids.CDP_GLOBAL_DEVICE_ID, oids.SYS_OBJECT_ID, oids.IF_NUMBER, *_CHASSIS]
    )
    await agent.survey(oids.OPTIONAL_TABLES)
    vendor = enterprise(scalars.get(oids.SYS_OBJECT_ID))
    local = LocalPorts(await read_ports(agent, scalars.get(oids.IF_NUMBER), vendor), vendor)
    neighbours = (*await read_lldp(agent, local), *await read_cdp(agent, local))
    subtype, chassis = map(scalars.get, _CHASSIS)
    cdp_id = identifier(scalars.get(oids.CDP_GLOBAL_DEVICE_ID))
    chassis_ids = (identifier(chassis, is_mac=subtype == oids.MAC_CHASSIS), mac_address(cdp_id))
    addresses = await agent.column(oids.LLDP_LOC_ADDRESS, expected=2)
    routing = await read_routing(agent, local.ports)
    return replace(
        routing,
        names=tuple(filter(None, (*(text(scalars.get(oid)) for oid in _NAMES), cdp_id))),
        chassis_ids=tuple(dict.fromkeys(filter(None, chassis_ids))),
        addresses=tuple(filter(None, map(indexed_address, addresses))),
        ports=tuple(local.ports.values()),
        neighbours=tuple(dict.fromkeys(neighbours)),  # one neighbour can stand under two time marks
        warnings=(*local.warnings, *routing.warnings),
    )
