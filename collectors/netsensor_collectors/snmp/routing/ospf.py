"""OSPFv2, from OSPF-MIB. Of the LSDB only the router's own router LSAs are fetched, one by one."""

from collections import defaultdict
from dataclasses import replace
from ipaddress import IPv4Address, ip_network

from netsensor.plugins import Adjacency, IgpInterface
from netsensor_collectors.snmp.oids import Oid, oid
from netsensor_collectors.snmp.routing.device import Device
from netsensor_collectors.snmp.routing.router_lsa import MAX_METRIC, POINT_TO_POINT, LsaLink, links_of
from netsensor_collectors.snmp.values import Value, address, bare_address, known_address, number

_ROOT = oid("1.3.6.1.2.1.14")
SUBTREES = (_ROOT,)
_ROUTER_ID, _STUB_ROUTER = (*_ROOT, 1, 1, 0), (*_ROOT, 1, 27, 0)
_LSA = (*_ROOT, 4, 1, 8)  # by area, type, id and router
_AREA = (*_ROOT, 7, 1, 3)  # by address and, if that is 0.0.0.0, ifIndex
_METRIC = (*_ROOT, 8, 1, 4)  # by the same, and type of service
_NEIGHBOUR_ID, _NEIGHBOUR_STATE = (*_ROOT, 10, 1, 3), (*_ROOT, 10, 1, 6)  # by its address and our ifIndex
UP_STATES = (4, 8)  # twoWay, in which most routers of a LAN stay with each other, and full
IS_STUB_ROUTER = 2
_ROUTER_LSA = 1


async def read(device: Device) -> None:
    agent = device.agent
    if not agent.has(_ROOT):
        return
    scalars = await agent.get([_ROUTER_ID, _STUB_ROUTER])
    router_id = known_address(scalars.get(_ROUTER_ID))
    areas, metrics, neighbour_ids, states = await agent.table(
        (_AREA, _METRIC, _NEIGHBOUR_ID, _NEIGHBOUR_STATE)
    )
    owners = {each.address: each.interface for each in device.addresses}

    def interface(index: Oid) -> str:
        return device.name_of(index[4] if len(index) > 4 else None) or owners.get(bare_address(index[:4]), "")

    # FRR files a constant under type of service 1: it can raise a doubt, but is no metric.
    stated = {interface(index): number(metrics[index]) for index in reversed(metrics)}
    usable = {interface(index): number(metric) for index, metric in metrics.items() if not any(index[5:])}
    runs_in = {(interface(index), address(area)) for index, area in areas.items()}
    runs_in |= {(name, "") for name in usable.keys() - {name for name, _ in runs_in}}
    found = {(name, area): _from_column(name, area, usable.get(name)) for name, area in sorted(runs_in)}
    adjacencies = [
        Adjacency(
            protocol="ospf",
            interface=device.name_of(index[4]),
            router_id=known_address(neighbour_ids.get(index)),
            addresses=(bare_address(index[:4]),) if any(index[:4]) else (),
        )
        for index, state in states.items()
        if state in UP_STATES and len(index) == 5
    ]
    unnumbered_to = defaultdict(list)
    device.overloaded |= scalars.get(_STUB_ROUTER) == IS_STUB_ROUTER
    for area in sorted({area for _, area in runs_in if area} or {"0.0.0.0"}) if router_id else ():
        links = await _own_links(device, area, router_id)
        device.overloaded |= bool(links) and all(link.metric == MAX_METRIC for link in links)
        for link in links:
            unnumbered = device.name_of(int.from_bytes(link.near_end))
            if name := owners.get(address(link.near_end), unnumbered):
                found.pop((name, ""), None)
                found[name, area] = _from_lsa(name, area, link.metric, stated.get(name))
            if unnumbered and link.kind == POINT_TO_POINT:
                unnumbered_to[link.far_id].append(unnumbered)
    device.router_ids.append(router_id)
    for each in adjacencies:
        # FRR's table names no interface for an unnumbered neighbour, and has one row for parallel links.
        names = unnumbered_to[each.router_id]
        is_placed = each.interface or not names or _is_on_a_subnet(each, device)
        device.adjacencies += [each] if is_placed else [replace(each, interface=name) for name in names]
    device.igp_interfaces += (each for each in found.values() if each.interface)


async def _own_links(device: Device, area: str, router_id: str) -> list[LsaLink]:
    own = IPv4Address(router_id).packed
    index = (*IPv4Address(area).packed, _ROUTER_LSA, *own, *own)
    lsas: dict[Oid, Value] = await device.attempt(device.agent.cells(_LSA, [index]), "router LSA") or {}
    return links_of(lsas.get(index)) or []


def _from_column(name: str, area: str, metric: int | None) -> IgpInterface:
    origin = "ospfIfMetricValue" if metric else ""
    return IgpInterface(
        protocol="ospf", interface=name, area=area, metric=metric or None, metric_origin=origin
    )


def _from_lsa(name: str, area: str, metric: int, stated: int | None) -> IgpInterface:
    doubt = (
        "" if stated in (None, metric) else f"its router LSA says {metric}, and ospfIfMetricValue {stated}"
    )
    return IgpInterface(
        protocol="ospf",
        interface=name,
        area=area,
        metric=metric,
        metric_origin="router LSA",
        metric_doubt=doubt,
    )


def _is_on_a_subnet(adjacency: Adjacency, device: Device) -> bool:
    subnets = (ip_network((own.address, own.prefix_length or 32), strict=False) for own in device.addresses)
    return any(IPv4Address(far) in subnet for subnet in subnets for far in adjacency.addresses)
