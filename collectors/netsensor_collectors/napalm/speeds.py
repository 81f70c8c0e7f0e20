"""A port's speed from `get_interfaces`, which should be in Mbit/s."""

import math
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from typing import Any

from netsensor.plugins import Port, find_speed
from netsensor_collectors.rates import (
    BANDWIDTH_DOUBT,
    FASTEST_PORT_MBPS,
    LINE_RATES_MBPS,
    MBPS,
    at_speed,
    checked_against_name,
    fastest_mbps,
)

_REPORT_BANDWIDTH = ("ios", "iosxr", "iosxr_netconf", "nxos", "nxos_ssh", "eos")
_UNITS = {1000: "kbit/s", 1: "bit/s"}
# The junos driver keeps only the first digits of 2.5Gbps, OC192 or T3. By the start of the port's name:
_JUNOS_TEXTS = {
    **{(kind, 2): "2.5G" for kind in ("ge", "mge", "xe", "et")},
    **{(kind, level): f"OC{level}" for kind in ("so", "at") for level in (3, 12, 48, 192, 768)},
    **{(kind, int(kind[1])): kind for kind in ("t1", "e1", "t3", "e3")},
}


def wrong_unit(speeds: Iterable[Any]) -> int | None:
    """In bit/s, the unit of those of a device's speeds that cannot be Mbit/s, if one fits."""
    large = [speed for speed in speeds if _is_figure(speed) and speed > FASTEST_PORT_MBPS]
    fits = {unit: sum(speed * unit / MBPS in LINE_RATES_MBPS for speed in large) for unit in _UNITS}
    return max(fits, key=fits.__getitem__) if any(fits.values()) else None


def with_speed(port: Port, speed: Any, driver: str, unit: int | None) -> Port:
    is_bandwidth = driver in _REPORT_BANDWIDTH
    origin = "configured bandwidth" if is_bandwidth else "NAPALM speed"
    if _is_figure(speed):
        speed = _JUNOS_TEXTS.get((port.name.partition("-")[0], speed), speed)
    bps, doubt, fastest = _in_bps(speed), "", fastest_mbps(port) * MBPS
    if bps and bps > fastest and unit:
        bps, doubt = bps * unit // MBPS, f"its speed is implausible in Mbit/s and was read as {_UNITS[unit]}"
    if bps and bps > fastest:
        bps, doubt = None, "its speed is implausible"
    port = at_speed(port, bps, origin, doubt)
    if driver != "junos":
        port = checked_against_name(port, doubted_share=0.1 if is_bandwidth else 0.01)
    if is_bandwidth and not port.speed_doubt and _is_no_line_rate(port):
        return replace(port, speed_doubt=BANDWIDTH_DOUBT)
    return port


def _is_figure(speed: Any) -> bool:
    return isinstance(speed, int | float) and 0 < speed < 1e30


def _in_bps(speed: Any) -> int | None:
    if not isinstance(speed, str):
        return math.ceil(Decimal(str(speed)) * MBPS) if _is_figure(speed) else None
    try:
        return _in_bps(float(speed)) if speed.replace(".", "", 1).isdecimal() else find_speed(speed).bps
    except ValueError:
        return None


def _is_no_line_rate(port: Port) -> bool:
    if port.bps is None:
        return False
    if port.kind == "bundle":
        return port.bps % (100 * MBPS) != 0
    return port.bps / MBPS not in LINE_RATES_MBPS or port.bps < 100 * MBPS
