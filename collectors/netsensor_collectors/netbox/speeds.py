"""The speed of a link, from the best figure that NetBox has. Most interfaces have only a type."""

import re
from collections.abc import Mapping, Sequence

from netsensor.plugins import find_speed
from netsensor_collectors.netbox.shapes import Circuit, Interface

BY_TYPE = "NetBox interface type"
BY_COMMIT = "NetBox commit rate"
_KBPS = 1000
_FASTEST_KBPS = 10**12  # a larger figure is a mistake
_SLOWEST_SHARE = 100  # of its type's rate; a `speed` below that was typed in Mbit/s
_PON_KBPS = {"bpon": 622_080, "epon": 10**6, "gpon": 2_488_320, "10g-epon": 10**7} | dict.fromkeys(
    ("xg-pon", "xgs-pon"), 9_953_280
)


def link_speed(
    ends: Sequence[tuple[Interface, int]],
    circuits: Sequence[Circuit],
    interfaces: Mapping[int, Interface],
    shared: bool = False,
) -> tuple[int | None, str]:
    """The speed and where it is from. Each end is a port and its number of legs; `shared` is of a circuit.

    The commit rate comes last, as traffic bursts above it.
    """
    ceiling = _ceiling(ends, interfaces)
    slowest = min(filter(None, map(circuit_rate, circuits)), default=0)
    stated = {
        "NetBox interface speed": max((_bps(port.speed) for port, legs in ends if legs == 1), default=0),
        "NetBox circuit port speed": min(slowest, ceiling or slowest) if shared else slowest,
    }
    for origin, bps in stated.items():
        if bps and bps * _SLOWEST_SHARE >= ceiling:
            return bps, origin
    if ceiling:
        return ceiling, BY_TYPE
    commit = max((_bps(circuit.commit_rate) for circuit in circuits), default=0)
    return (commit, BY_COMMIT) if commit else (None, "")


def _ceiling(ends: Sequence[tuple[Interface, int]], interfaces: Mapping[int, Interface]) -> int:
    """By type. The leg of a breakout gets an equal share only where its far end says nothing."""
    whole = [rate for port, legs in ends if legs == 1 and (rate := _nominal(port, interfaces))]
    split = [(rate, legs) for port, legs in ends if legs > 1 and (rate := _nominal(port, interfaces, True))]
    return min([*whole, *(rate if whole else -(-rate // legs) for rate, legs in split)], default=0)


def _nominal(port: Interface, interfaces: Mapping[int, Interface], or_stated: bool = False) -> int:
    rate = port_rate(port) if or_stated else _type_rate(port.type.value)
    if not rate and port.channel_id and port.parent:
        parent = interfaces[port.parent.id]
        return -(-port_rate(parent) // (parent.channels or 1))
    return rate


def port_rate(port: Interface) -> int:
    """The most that a port can carry, or 0 if NetBox does not say."""
    return max(_bps(port.speed), _type_rate(port.type.value))


def circuit_rate(circuit: Circuit) -> int:
    rates = (rate for end in circuit.terminations for rate in (end.port_speed, end.upstream_speed))
    return max(map(_bps, rates), default=0)


def _bps(kbps: int | None) -> int:
    return kbps * _KBPS if kbps and kbps <= _FASTEST_KBPS else 0


def _type_rate(kind: str) -> int:
    """From a slug such as 1000base-t, 2.5gbase-t, 400gbase-x-qsfpdd, sonet-oc48 or t1."""
    match = re.match(r"\d{1,4}(?:\.\d)?[gt]?base|[te][13]$|sonet-(oc\d{1,4})$", kind)
    return (find_speed(match[1] or match[0]).bps or 0) if match else _bps(_PON_KBPS.get(kind))
