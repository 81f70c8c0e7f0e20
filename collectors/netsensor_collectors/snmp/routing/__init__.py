"""Layer 3: addresses, IGP adjacencies and metrics, and BGP peers. No routing table or LSDB is walked."""

from collections.abc import Mapping

from netsensor.plugins import DeviceReport, Port
from netsensor_collectors.snmp.agent import Agent
from netsensor_collectors.snmp.routing import addresses, bgp, isis, ospf, ospfv3
from netsensor_collectors.snmp.routing.device import Device

_SUBTREES = (*addresses.SUBTREES, *ospf.SUBTREES, *ospfv3.SUBTREES, *isis.SUBTREES, *bgp.SUBTREES)


async def read_routing(agent: Agent, ports: Mapping[int, Port]) -> DeviceReport:
    device = Device(agent, ports)
    await device.attempt(agent.survey(_SUBTREES))
    await addresses.read(device)
    await device.attempt(ospf.read(device), "OSPF tables")
    await device.attempt(ospfv3.read(device), "OSPFv3 tables")
    for root in isis.ROOTS:
        await device.attempt(isis.read(device, root), "IS-IS tables")
    await bgp.read(device)
    return device.report()
