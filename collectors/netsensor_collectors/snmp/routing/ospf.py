"""OSPFv2, from OSPF-MIB. Of the LSDB only the router's own router LSAs are fetched, one by one."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from ipaddress import IPv4Address, ip_network
from itertools import chain

from netsensor.plugins import Adjacency, IgpInterface
from netsensor_collectors.snmp.agent import Column
from netsensor_collectors.snmp.oids import Oid, oid
from netsensor_collectors.snmp.routing.device import Device
from netsensor_collectors.snmp.routing.router_lsa import MAX_METRIC, POINT_TO_POINT, LsaLink, links_of
from netsensor_collectors.snmp.values import address, bare_address, known_address, number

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

Links = dict[str, list[LsaLink]]  # by area


async def read(device: Device) -> None:
    agent = device.agent
    if not agent.has(_ROOT):
        return
    scalars = await agent.get([_ROUTER_ID, _STUB_ROUTER])
    router_id = known_address(scalars.get(_ROUTER_ID))
    areas, metrics, neighbour_ids, states = await agent.table(
        (_AREA, _METRIC, _NEIGHBOUR_ID, _NEIGHBOUR_STATE)
    )
    area_ids = sorted(set(filter(None, map(address, areas.values())))) or ["0.0.0.0"]
    links = {area: await _own_links(device, area, router_id) for area in area_ids if router_id}
    device.router_ids.append(router_id)
    device.adjacencies += _adjacencies(device, neighbour_ids, states, links)
    device.igp_interfaces += _interfaces(device, areas, metrics, links)
    device.overloaded |= scalars.get(_STUB_ROUTER) == IS_STUB_ROUTER or any(
        {link.metric for link in each} == {MAX_METRIC} for each in links.values()
    )


async def _own_links(device: Device, area: str, router_id: str) -> list[LsaLink]:
    own = IPv4Address(router_id).packed
    index = (*IPv4Address(area).packed, _ROUTER_LSA, *own, *own)
    lsas: Column = await device.attempt(device.agent.cells(_LSA, [index]), "router LSA") or {}
    return links_of(lsas.get(index)) or []


def _interfaces(device: Device, areas: Column, metrics: Column, links: Links) -> Iterator[IgpInterface]:
    owners = {each.address: each.interface for each in device.addresses}

    def interface(index: Oid) -> str:
        return device.name_of(index[4] if len(index) > 4 else None) or owners.get(bare_address(index[:4]), "")

    # FRR files a constant under type of service 1: it can raise a doubt, but is no metric.
    stated = {interface(index): number(metrics[index]) for index in reversed(metrics)}
    usable = {interface(index): number(metric) for index, metric in metrics.items() if not any(index[5:])}
    advertised = defaultdict(set)
    for area, in_area in links.items():
        for link in in_area:
            advertised[owners.get(address(link.near_end)) or _unnumbered(device, link), area].add(link.metric)
    runs_in = {(interface(index), address(area)) for index, area in areas.items()} | advertised.keys()
    runs_in |= {(name, "") for name in usable.keys() - {name for name, _ in runs_in}}
    for name, area in sorted(each for each in runs_in if each[0]):
        metric, origin, doubt = _metric(advertised[name, area], usable.get(name), stated.get(name))
        yield IgpInterface(
            protocol="ospf",
            interface=name,
            area=area,
            metric=metric,
            metric_origin=origin,
            metric_doubt=doubt,
        )


def _metric(advertised: set[int], usable: int | None, stated: int | None) -> tuple[int | None, str, str]:
    if not advertised:
        return (usable, "ospfIfMetricValue", "") if usable else (None, "", "")
    if len(advertised) > 1:
        return None, "", "its router LSA gives each neighbour on it another metric"
    (metric,) = advertised
    doubt = f"its router LSA says {metric}, and ospfIfMetricValue {stated}"
    return metric, "router LSA", "" if stated in (None, metric) else doubt


def _adjacencies(device: Device, neighbour_ids: Column, states: Column, links: Links) -> Iterator[Adjacency]:
    """FRR's table names no interface for an unnumbered neighbour, and has one row for parallel links."""
    unnumbered_to = defaultdict(list)
    for link in chain(*links.values()):
        if link.kind == POINT_TO_POINT and (name := _unnumbered(device, link)):
            unnumbered_to[link.far_id].append(name)
    for index, state in states.items():
        if state in UP_STATES and len(index) == 5:
            row = Adjacency(
                protocol="ospf",
                interface=device.name_of(index[4]),
                router_id=known_address(neighbour_ids.get(index)),
                addresses=(bare_address(index[:4]),) if any(index[:4]) else (),
            )
            names = unnumbered_to[row.router_id]
            is_placed = row.interface or not names or _is_on_a_subnet(row, device)
            yield from [row] if is_placed else (replace(row, interface=name) for name in names)


def _unnumbered(device: Device, link: LsaLink) -> str:
    return device.name_of(int.from_bytes(link.near_end))


def _is_on_a_subnet(adjacency: Adjacency, device: Device) -> bool:
    subnets = (ip_network((own.address, own.prefix_length or 32), strict=False) for own in device.addresses)
    return any(IPv4Address(far) in subnet for subnet in subnets for far in adjacency.addresses)
