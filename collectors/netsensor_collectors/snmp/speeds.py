"""A port's speed from ifHighSpeed (Mbit/s) and ifSpeed (bit/s), which some agents mix up."""

from dataclasses import replace

from netsensor.plugins import Port, is_bundle_name
from netsensor_collectors.rates import LINE_RATES_MBPS, MBPS
from netsensor_collectors.snmp.values import Value

_SATURATED = (2**32 - 1, 2**31 - 1)  # the second is from agents that hold it in a signed integer
_ROUNDING_MATTERS_BELOW = 10  # Mbit/s: a T1 reads 2
_FASTEST_PORT, _FASTEST_BUNDLE = 3_200_000, 99_999_999  # Mbit/s
_ETHERNET_TYPES = (6, 62, 69, 117, 161)


def is_plain(port: Port, high_speed: Value | None) -> bool:
    """Whether ifHighSpeed can be taken as it is, with no look at ifSpeed."""
    fastest = _FASTEST_BUNDLE if is_bundle_name(port.name) else _FASTEST_PORT
    return isinstance(high_speed, int) and _ROUNDING_MATTERS_BELOW <= high_speed <= fastest


def with_speed(port: Port, high_speed: int | None, speed: int | None, kind: int | None) -> Port:
    high, low = (
        0 if value is None or value in _SATURATED else max(value, 0) for value in (high_speed, speed)
    )
    if is_plain(port, high):
        return _at(port, high * MBPS, "ifHighSpeed")
    if high >= _ROUNDING_MATTERS_BELOW:
        if high == low or (high % MBPS == 0 and high // MBPS in LINE_RATES_MBPS and speed not in _SATURATED):
            return _at(
                port, high, "ifHighSpeed", f"its ifHighSpeed of {high} is implausible and was read as bit/s"
            )
        return _at(
            port,
            min(high, _FASTEST_BUNDLE) * MBPS,
            "ifHighSpeed",
            f"its ifHighSpeed of {high} is implausible",
        )
    if low in LINE_RATES_MBPS and kind in _ETHERNET_TYPES:
        return _at(port, low * MBPS, "ifSpeed", f"its ifSpeed of {low} is implausible and was read as Mbit/s")
    if low and (not high or low > (high - 1) * MBPS):
        return _at(port, low, "ifSpeed")
    return _at(port, high * MBPS, "ifHighSpeed") if high and speed not in _SATURATED else port


def _at(port: Port, bps: int, origin: str, doubt: str = "") -> Port:
    return replace(port, bps=bps, speed_origin=origin, speed_doubt=doubt)
