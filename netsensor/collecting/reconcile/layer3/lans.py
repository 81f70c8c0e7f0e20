"""Interfaces that reach each other without a router between them: two ends of a link, or a segment."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from netsensor.collecting.clues import Subnet, parse_address
from netsensor.collecting.reconcile.evidence import Log
from netsensor.collecting.reconcile.layer3.interfaces import Interface
from netsensor.notes import some
from netsensor.topology.ports import port_matches

_MANAGEMENT_VRF = re.compile(r"(?<![a-z])(mgmt|management|mgt|oob)", re.IGNORECASE)
REUSED = "is in use in several places"


@dataclass(frozen=True, eq=False)
class Lan:
    ends: Sequence[Interface]
    shared: Mapping[
        Subnet, datetime | None
    ]  # the subnets that join them, each with the time since it is held

    @cached_property
    def routers(self) -> frozenset[str]:
        named = (contact.node for end in self.ends for contact in end.routers if contact.node)
        return frozenset((*(end.device for end in self.ends), *named))

    @cached_property
    def asns(self) -> set[int]:
        return {peer.clue.asn for end in self.ends for peer in end.peers}

    @property
    def is_segment(self) -> bool:
        return bool(self.asns) or len(self.routers) > 2

    @cached_property
    def has_igp(self) -> bool:
        return any(end.adjacencies for end in self.ends)

    @cached_property
    def is_roomy(self) -> bool:
        """Known only by subnets that have room for others."""
        return not any(end.routers or end.peers for end in self.ends) and all(map(is_wide, self.shared))

    @cached_property
    def evidence(self) -> tuple[str, datetime | None]:
        """The strongest that is live, or else that is held, and since when."""
        contacts = [contact for end in self.ends for contact in (*end.routers, *end.peers)]
        contacts.sort(key=lambda contact: not contact.clue.is_adjacency)
        found = [(contact.clue.protocol, contact.held_since) for contact in contacts]
        found += [("subnet", since) for since in self.shared.values()]
        return min(found, key=lambda each: bool(each[1]))


def is_wide(subnet: Subnet) -> bool:
    return subnet.max_prefixlen - subnet.prefixlen > 2


def lans_of(interfaces: Sequence[Interface], log: Log) -> list[Lan]:
    from networkx.utils import UnionFind

    by_subnet: dict[Subnet, list[Interface]] = defaultdict(list)
    for end in interfaces:
        for subnet in end.subnets if end.is_usable else ():
            by_subnet[subnet].append(end)
    usable = _outside_management([end for end in interfaces if end.is_usable], by_subnet, log)
    same: UnionFind[Hashable] = UnionFind(usable)
    shared: dict[Interface, dict[Subnet, datetime | None]] = defaultdict(dict)
    for subnet, ends in by_subnet.items():
        ends = [end for end in ends if end in usable]
        for group in _sharing(subnet, ends, log):
            same.union(*group)
            times = sorted(filter(None, (end.subnets[subnet].held_since for end in group)))
            shared[group[0]][subnet] = times[0] if len(group) - len(times) < 2 else None
        for pair in _neighbouring(subnet, ends):
            same.union(*pair)

    def grouped() -> list[Lan]:
        groups = defaultdict(list)
        for end in usable:
            groups[same[end]].append(end)
        return [
            Lan(ends, {net: at for end in ends for net, at in shared[end].items()})
            for ends in groups.values()
        ]

    for lan in grouped():  # without addresses, a segment is known by the routers on it
        if len(lan.routers) > max(2, len(lan.ends)):
            same.union(lan.routers, *lan.ends)
    return [lan for lan in grouped() if len(lan.routers) > 1 or lan.asns]


def _outside_management(
    ends: list[Interface], by_subnet: Mapping[Subnet, list[Interface]], log: Log
) -> dict[Interface, None]:
    """An ordered set. A subnet with a management port or VRF in it is the management LAN."""
    managed = {
        subnet
        for subnet, members in by_subnet.items()
        if any(_is_management(end) or _MANAGEMENT_VRF.search(end.subnets[subnet].clue.vrf) for end in members)
    }
    kept: dict[Interface, None] = {}
    for end in ends:
        if end.subnets and end.subnets.keys() <= managed and not (end.adjacencies or end.peers):
            log.ignored[end.device, end.port.name] = "on the management LAN"
        elif not _is_management(end) and (end.port is end.carrier or not end.view.leaves_out(end.port)):
            kept[end] = None
    return kept


def _is_management(end: Interface) -> bool:
    return port_matches(end.carrier or end.port, end.view.device.settings.management_ports)


def _sharing(subnet: Subnet, ends: list[Interface], log: Log) -> Iterator[list[Interface]]:
    """The groups that a subnet alone joins: one for each VRF, and none where it is in doubt."""
    by_vrf = defaultdict(list)
    for end in ends if len({end.device for end in ends}) > 1 else ():
        by_vrf[end.subnets[subnet].clue.vrf].append(end)
    for group in by_vrf.values():
        addresses = [end.subnets[subnet].clue.addresses[0] for end in group]
        sites = {end.view.device.settings.site for end in group} - {None}
        polled = [end for end in group if end.subnets[subnet].clue.addresses[0] == _host(end)]
        is_plain = 1 < len(group) == len(set(addresses)) == len({end.device for end in group})
        if is_wide(subnet) and len(polled) > 1:
            hint = f"{subnet} is where the devices are polled: probably the management LAN"
        elif not is_plain or (is_wide(subnet) and subnet.version == 4 and len(sites) > 1):
            hint = f"{subnet} {REUSED}: {some(sorted({end.device for end in ends}))}"
        else:
            yield group
            continue
        log.hints |= {(end.device, wire.name): hint for end in group for wire in end.wires}


def _host(end: Interface) -> str:
    return str(parse_address(end.view.device.host))


def _neighbouring(subnet: Subnet, ends: list[Interface]) -> Iterator[tuple[Interface, Interface]]:
    """An adjacency or a session tells which of the interfaces in a subnet it leads to."""
    owners = {(end.device, end.subnets[subnet].clue.addresses[0]): end for end in ends}
    for end in ends:
        for contact in end.routers:
            for address in contact.clue.addresses:
                if far := owners.get((contact.node or "", address)):
                    yield end, far
