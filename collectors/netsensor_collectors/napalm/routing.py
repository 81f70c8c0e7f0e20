"""Addresses and BGP peers from NAPALM's getters. It has none for an IGP."""

from collections.abc import Iterator, Mapping
from ipaddress import ip_address
from typing import Any

from netsensor.plugins import BgpPeer, InterfaceAddress, PortTable

Fields = Mapping[str, Any]

_DEFAULT_VRFS = ("global", "default", "master")
_AS_TRANS = 23456  # stands in for any four-byte AS


def addresses_of(ports: PortTable, interfaces: Fields, instances: Fields) -> Iterator[InterfaceAddress]:
    def own_name(name: str) -> str:
        return port.name if (port := ports.named(name)) else name

    vrfs = {
        own_name(name): _vrf(vrf)
        for vrf, instance in instances.items()
        for name in instance.get("interfaces", {}).get("interface", ())
    }
    for key, families in interfaces.items():
        name = own_name(key)
        for written, fields in (row for family in families.values() for row in family.items()):
            if (address := _address(written)) and not ip_address(address).is_loopback:
                length = _whole(fields.get("prefix_length"), below=ip_address(address).max_prefixlen + 1)
                yield InterfaceAddress(
                    interface=name, address=address, prefix_length=length, vrf=vrfs.get(name, "")
                )


def router_ids_of(bgp: Fields) -> Iterator[str]:
    """Only the default instance's: another may well repeat a customer's."""
    ids = (_address(instance.get("router_id")) for vrf, instance in bgp.items() if not _vrf(vrf))
    return filter(None, ids)


def peers_of(bgp: Fields) -> Iterator[BgpPeer]:
    for vrf, instance in bgp.items():
        for written, peer in instance.get("peers", {}).items():
            if address := _address(written):
                yield BgpPeer(
                    address=address,
                    remote_as=_as_number(peer.get("remote_as")),
                    local_as=_as_number(peer.get("local_as")),
                    established=bool(peer.get("is_up", True)),
                    router_id=_address(peer.get("remote_id")),
                    description=str(peer.get("description") or "").strip(),
                    vrf=_vrf(vrf),
                )


def _vrf(name: str) -> str:
    return "" if name in _DEFAULT_VRFS else name


def _address(value: Any) -> str:
    try:
        address = ip_address(str(value).partition("%")[0])
    except ValueError:
        return ""
    return "" if address.is_unspecified else str(address)


def _as_number(value: Any) -> int | None:
    return None if value == _AS_TRANS else _whole(value, below=2**32)


def _whole(value: Any, *, below: int) -> int | None:
    return int(value) if str(value).isdecimal() and 0 < int(value) < below else None
