"""The forms in which a neighbour's name, chassis id and address arrive."""

import ipaddress
import re

from netsensor.names import name_key
from netsensor.topology.observations import Neighbour
from netsensor.topology.ports import mac_address

# What devices call themselves out of the box. Such a name says nothing about which one it is.
_FACTORY_NAMES = frozenset(
    {"switch", "router", "localhost", "localhost.localdomain", "mikrotik", "huawei", "h3c", "hpe", "amnesiac"}
    | {
        "unknown",
        "none",
        "(none)",
        "n/a",
        "null",
        "not advertised",
        "<private>",
        "ubnt",
        "vyos",
        "sonic",
        "openwrt",
    }
)
_SHORTEST_CUT = 20
_SERIAL = re.compile(r"(?<=\S)\([A-Za-z0-9]{6,}\)$")
_ROUTING_ENGINE = re.compile(r"^re[01][-.]|[-._]re[01](?=\.|$)")


def advertised_name(row: Neighbour) -> str:
    """Without the serial number of NAME(SERIAL). Some devices give the name as their chassis id only."""
    name = row.name or ("" if address_key(row.chassis_id) else row.chassis_id)
    return "" if mac_address(name) or not chassis_key(name) else _SERIAL.sub("", name.strip()).rstrip(".")


def chassis_key(text: str) -> str:
    """Empty for an id of zeros, which says nothing."""
    return mac_address(text) or (text.strip().casefold() if text.strip("0:.- ") else "")


def chassis_of(row: Neighbour) -> str:
    return chassis_key(row.chassis_id) or mac_address(row.name) or ""


def address_key(text: str) -> str | None:
    """None for what is no address, or one that any device may have."""
    if not text or not (text[0].isdigit() or ":" in text):
        return None
    try:
        address = ipaddress.ip_address(text)
    except ValueError:
        return None
    return None if address.is_unspecified or address.is_link_local else str(address)


def addresses_of(row: Neighbour) -> list[str]:
    return [key for text in (*row.addresses, row.chassis_id, row.name) if (key := address_key(text))]


def is_factory_name(name: str) -> bool:
    return name.casefold() in _FACTORY_NAMES


def host_key(name: str) -> str:
    """Both routing engines of a Juniper are one router."""
    return name_key(_ROUTING_ENGINE.sub("", _SERIAL.sub("", name.strip()).rstrip(".").casefold()))


def host_part(name: str) -> str:
    """What two names of one device have in common: no domain, and no more than any table keeps of it."""
    return host_key(name).partition(".")[0][:_SHORTEST_CUT]


def telling_name(row: Neighbour) -> str:
    """The name that the neighbour gave itself, if that tells which device it is."""
    name = advertised_name(row) if row.name else ""
    return "" if is_factory_name(name) or address_key(name) else name


def shorter_names(key: str) -> list[str]:
    """core1.ams.example gives core1.ams and core1."""
    parts = [] if address_key(key) else key.split(".")
    return [".".join(parts[:length]) for length in range(len(parts) - 1, 0, -1)]
