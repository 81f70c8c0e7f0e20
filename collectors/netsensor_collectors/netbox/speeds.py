"""The speed of a link, from the best figure that NetBox has. Most interfaces have only a type."""

import re
from collections.abc import Sequence

from netsensor.topology.speeds import find_speed
from netsensor.units import MAX_BPS
from netsensor_collectors.netbox.shapes import Circuit, Interface

BY_TYPE = "NetBox interface type"
BY_COMMIT = "NetBox commit rate"
_KBPS = 1000
_SLOWEST_SHARE = 100  # of its type's rate; a `speed` below that was typed in Mbit/s


def link_speed(ports: Sequence[Interface], circuits: Sequence[Circuit]) -> tuple[int | None, str]:
    """The speed and where it is from. The commit rate comes last, as traffic bursts above it."""
    types = [rate for port in ports if (rate := type_rate(port.type.value))]
    ceiling = min(types, default=0)
    ends = [end for circuit in circuits for end in (circuit.termination_a, circuit.termination_z) if end]
    stated = {
        "NetBox interface speed": [port.speed for port in ports],
        "NetBox circuit port speed": [rate for end in ends for rate in (end.port_speed, end.upstream_speed)],
    }
    for origin, rates in stated.items():
        bps = max((rate * _KBPS for rate in rates if rate), default=0)
        if 0 < bps <= MAX_BPS and bps * _SLOWEST_SHARE >= ceiling:
            return bps, origin
    if ceiling:
        return ceiling, BY_TYPE
    commit = max(((circuit.commit_rate or 0) * _KBPS for circuit in circuits), default=0)
    return (commit, BY_COMMIT) if 0 < commit <= MAX_BPS else (None, "")


def type_rate(kind: str) -> int | None:
    """From a slug such as 1000base-t, 2.5gbase-t, 400gbase-x-qsfpdd, sonet-oc48 or t1."""
    match = re.match(r"\d{1,4}(?:\.\d)?[gt]?base|[te][13]$|sonet-(oc\d{1,4})$", kind)
    return find_speed(match[1] or match[0]).bps if match else None
