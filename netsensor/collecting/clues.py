"""What a device's addresses, adjacencies and BGP sessions say about each of its interfaces."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address, ip_network

from netsensor.topology.observations import Adjacency, BgpPeer, DeviceReport, InterfaceAddress

Subnet = IPv4Network | IPv6Network
AS_TRANS = 23456  # stands for a four-byte AS that the device hides
_USUAL_LENGTHS = {4: (31, 30), 6: (127, 126, 64)}  # to place a neighbour where the device gives no mask
_DEFAULT_VRFS = frozenset({"default", "global", "master", "base", "_public_"})


@dataclass(frozen=True, slots=True, kw_only=True)
class Clue:
    interface: str  # empty where an adjacency could not be placed
    protocol: str  # "subnet", "bgp" or an IGP
    addresses: tuple[str, ...] = ()  # in a subnet the device's own, else the neighbour's
    prefix_length: int = 0
    vrf: str = ""
    router_id: str = ""
    name: str = ""
    asn: int = 0
    local_as: int = 0

    @property
    def is_adjacency(self) -> bool:
        return self.protocol not in ("subnet", "bgp")

    @property
    def subnet(self) -> Subnet:
        return _subnet(self.addresses[0], self.prefix_length)

    @property
    def identity(self) -> tuple[str, ...]:
        whom = self.router_id if self.is_adjacency else ""
        return self.interface, self.protocol, whom or " ".join(self.addresses)


@lru_cache(maxsize=1 << 16)
def parse_address(text: str) -> IPv4Address | IPv6Address | None:
    try:
        return ip_address(text.partition("%")[0].strip())
    except ValueError:
        return None


def clues_of(report: DeviceReport) -> list[Clue]:
    subnets = list(filter(None, map(_in_subnet, report.interface_addresses)))
    table = _Connected(report, subnets)
    sessions = (table.session(peer) for peer in report.bgp_peers if peer.established)
    return [*subnets, *map(table.adjacency, report.adjacencies), *filter(None, sessions)]


@lru_cache(maxsize=1 << 16)
def _subnet(address: str, prefix_length: int) -> Subnet:
    return ip_network((address, prefix_length), strict=False)


def _in_subnet(own: InterfaceAddress) -> Clue | None:
    address = parse_address(own.address)
    if address is None or address.is_unspecified or address.is_loopback:
        return None
    if not 0 < (own.prefix_length or 0) < address.max_prefixlen:
        return None
    if address.version == 6 and address.is_link_local:  # clouds number their IPv4 links from 169.254/16
        return None
    return Clue(
        interface=own.interface,
        protocol="subnet",
        addresses=(str(address),),
        prefix_length=own.prefix_length or 0,
        vrf=_vrf(own.vrf),
    )


def _vrf(name: str) -> str:
    return "" if name.casefold() in _DEFAULT_VRFS else name


def _canonical(texts: Iterable[str]) -> tuple[str, ...]:
    addresses = filter(None, map(parse_address, texts))
    return tuple(str(address) for address in addresses if not address.is_unspecified)


class _Connected:
    """Finds the interface behind which an address lies. Where several fit, none is chosen."""

    def __init__(self, report: DeviceReport, subnets: list[Clue]) -> None:
        self._in_igp = {each.interface for each in report.igp_interfaces}
        self._by_subnet: dict[Subnet, list[Clue]] = defaultdict(list)
        self._link_local: dict[tuple[str, ...], set[str]] = defaultdict(set)
        for own in report.interface_addresses:
            address = parse_address(own.address)
            if address and address.is_link_local:
                self._link_local[(str(address),)].add(own.interface)
            if address and own.prefix_length is None:
                guesses = (replace(own, prefix_length=length) for length in _USUAL_LENGTHS[address.version])
                subnets = [*subnets, *filter(None, map(_in_subnet, guesses))]
        for clue in subnets:
            self._by_subnet[clue.subnet].append(clue)
        self._lengths = sorted({(each.version, each.prefixlen) for each in self._by_subnet}, reverse=True)

    def adjacency(self, adjacency: Adjacency) -> Clue:
        addresses = _canonical(adjacency.addresses)
        fitting = {clue.interface for address in addresses for clue in self._around(address)}
        return Clue(
            interface=adjacency.interface or _only(fitting & self._in_igp or fitting),
            protocol=adjacency.protocol,
            addresses=addresses,
            router_id=adjacency.router_id,
            name=adjacency.name,
        )

    def session(self, peer: BgpPeer) -> Clue | None:
        """None for a peer that is more than one hop away."""
        addresses, local = _canonical([peer.address]), _canonical([peer.local_address])
        around = [clue for address in addresses for clue in self._around(address)]
        around = [clue for clue in around if clue.vrf == _vrf(peer.vrf)] or around
        around = [clue for clue in around if clue.addresses == local] or around
        interface = _only({clue.interface for clue in around} or self._link_local.get(local, set()))
        if not addresses or not interface:
            return None
        return Clue(
            interface=interface,
            protocol="bgp",
            addresses=addresses,
            router_id=peer.router_id,
            asn=_asn(peer.remote_as) or AS_TRANS,
            local_as=_asn(peer.local_as),
        )

    def _around(self, address: str) -> Iterator[Clue]:
        for version, length in self._lengths:
            if (version == 6) == (":" in address) and _subnet(address, length) in self._by_subnet:
                yield from self._by_subnet[_subnet(address, length)]
                return


def _only(names: set[str]) -> str:
    return min(names) if len(names) == 1 else ""


def _asn(number: int | None) -> int:
    return (number or 0) % 2**32  # some agents give a four-byte AS as a negative number
