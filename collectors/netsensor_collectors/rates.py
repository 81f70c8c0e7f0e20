"""Which speeds a port can have. A name gives no speed, but it rules some out."""

import re
from dataclasses import replace

from netsensor.plugins import Port, is_bundle_name, port_key

MBPS = 10**6
LINE_RATES_MBPS = frozenset(
    {10, 100, *(int(gbps * 1000) for gbps in (1, 2.5, 5, 10, 25, 40, 50, 100, 200, 400, 800))}
)
FASTEST_PORT_MBPS, _FASTEST_BUNDLE_MBPS = 3_200_000, 99_999_999
BANDWIDTH_DOUBT = "that may be a configured `bandwidth`, and the line may be faster"
# The full and the slowest rate of a port so named, in Mbit/s.
_RATES_BY_NAME = {
    r"gigabitethernet|gigaethernet|ge-": (1000, 0),  # often the hand-off of a slower circuit
    r"ten-?gig[a-z]*|xgigabitethernet|xe-|10ge": (10_000, 100),
    r"twenty-?fivegig[a-z]*|25ge": (25_000, 1000),
    r"fortygig[a-z]*|40ge": (40_000, 1000),
    r"fiftygig[a-z]*|50ge": (50_000, 1000),
    r"hundredgig[a-z]*|100ge": (100_000, 10_000),
    r"fourhundredgig[a-z]*|400ge": (400_000, 10_000),
}


def fastest_mbps(port: Port) -> int:
    is_bundle = port.kind == "bundle" or is_bundle_name(port.name.partition(".")[0])
    return _FASTEST_BUNDLE_MBPS if is_bundle else FASTEST_PORT_MBPS


def at_speed(port: Port, bps: int | None, origin: str, doubt: str = "") -> Port:
    return replace(port, bps=bps, speed_origin=origin, speed_doubt=doubt)


def checked_against_name(port: Port, *, doubted_share: float) -> Port:
    """Many devices give the configured `bandwidth`, which limits nothing, for the line's rate."""
    rates = _rates_by_name(port) if port.kind == "physical" else None
    if not (rates and port.bps) or port.speed_doubt:
        return port
    (full, slowest), mbps = rates, port.bps / MBPS
    if mbps < slowest:
        doubt = f"it reports {mbps:g} Mbit/s, which can only be a configured `bandwidth`"
        return at_speed(port, full * MBPS, "the kind of port", doubt)
    if mbps <= full * doubted_share or (mbps < full and mbps not in LINE_RATES_MBPS):
        return replace(port, speed_doubt=BANDWIDTH_DOUBT)
    return port


def _rates_by_name(port: Port) -> tuple[int, int] | None:
    for key in map(port_key, (port.name, *port.aliases[:1])):
        for kind, rates in _RATES_BY_NAME.items():
            if re.match(rf"(?:{kind})\d", key):
                return rates
    return None
