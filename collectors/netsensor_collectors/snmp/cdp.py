"""CDP neighbours."""

from netsensor.plugins import Neighbour, mac_address
from netsensor_collectors.snmp import oids
from netsensor_collectors.snmp.agent import Agent
from netsensor_collectors.snmp.local_ports import LocalPorts
from netsensor_collectors.snmp.values import address, identifier


async def read_cdp(agent: Agent, local: LocalPorts) -> list[Neighbour]:
    """ProCurves copy their LLDP rows into this table, with MACs for names."""
    names = await agent.column(oids.CDP_DEVICE_ID)
    ports, addresses = await agent.table((oids.CDP_DEVICE_PORT, oids.CDP_ADDRESS), expected=len(names))
    return [
        Neighbour(
            local_port=local.name_of(index[0]),
            protocol="cdp",
            name=identifier(names.get(index)),
            chassis_id=mac_address(identifier(names.get(index))) or "",
            port=identifier(ports.get(index)),
            addresses=tuple(filter(None, [address(addresses.get(index))])),
        )
        for index in sorted({*names, *ports})
        if names.get(index) or ports.get(index)
    ]
