"""OSPFv3, from OSPFV3-MIB, whose tables are indexed by ifIndex and instance."""

from netsensor.plugins import Adjacency, IgpInterface
from netsensor_collectors.snmp.oids import oid
from netsensor_collectors.snmp.routing.device import Device
from netsensor_collectors.snmp.routing.ospf import IS_STUB_ROUTER, UP_STATES
from netsensor_collectors.snmp.values import known_address, number

_ROOT = oid("1.3.6.1.2.1.191.1")
SUBTREES = (_ROOT,)
_ROUTER_ID, _STUB_ROUTER = (*_ROOT, 1, 1, 0), (*_ROOT, 1, 23, 0)
_AREA, _METRIC = (*_ROOT, 7, 1, 3), (*_ROOT, 7, 1, 18)
_NEIGHBOUR_STATE = (*_ROOT, 9, 1, 8)  # by the neighbour's router id too


async def read(device: Device) -> None:
    if not device.agent.has(_ROOT):
        return
    scalars = await device.agent.get([_ROUTER_ID, _STUB_ROUTER])
    areas, metrics, states = await device.agent.table((_AREA, _METRIC, _NEIGHBOUR_STATE))
    device.router_ids.append(known_address(scalars.get(_ROUTER_ID)))
    device.overloaded |= scalars.get(_STUB_ROUTER) == IS_STUB_ROUTER
    device.adjacencies += (
        Adjacency(protocol="ospfv3", interface=device.name_of(index[0]), router_id=known_address(index[2]))
        for index, state in states.items()
        if state in UP_STATES and len(index) == 3
    )
    device.igp_interfaces += (
        IgpInterface(
            protocol="ospfv3",
            interface=name,
            area=(known_address(areas[index]) or "0.0.0.0") if index in areas else "",
            metric=number(metrics.get(index)) or None,
            metric_origin="ospfv3IfMetricValue",
        )
        for index in sorted({*areas, *metrics})
        if (name := device.name_of(index[0]))
    )
