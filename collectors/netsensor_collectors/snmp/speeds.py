"""A port's speed from ifHighSpeed (Mbit/s) and ifSpeed (bit/s), which some agents mix up or overflow."""

from netsensor.plugins import Port
from netsensor_collectors.rates import LINE_RATES_MBPS, MBPS, at_speed, checked_against_name, fastest_mbps
from netsensor_collectors.snmp.values import Value

_GAUGE = 2**32
_SATURATED = (_GAUGE - 1, _GAUGE // 2 - 1)  # the second is from agents that hold it in a signed integer
_ROUNDING_MATTERS_BELOW = 10  # Mbit/s: a T1 reads 2
_ETHERNET_TYPES = (6, 62, 69, 117, 161)
_DOUBTED_SHARE = 0.01
# Port and bundle speeds, by what is left of them in 32 bits.
_WRAPPED = {bps % _GAUGE: bps for bps in (5 * 10**9, 25 * 10**9, *range(10**10, 10**12, 10**10))}


def _in_mbps(bps: int) -> set[int]:
    return {bps // MBPS, round(bps / MBPS)}


# Some agents work ifHighSpeed out from an ifSpeed that has overflowed.
_WRAPPED_MBPS = {
    left: rate * MBPS
    for rate in LINE_RATES_MBPS
    if rate * MBPS >= _GAUGE
    for left in _in_mbps(rate * MBPS % _GAUGE)
}
_SATURATED_MBPS = {mbps for bps in _SATURATED for mbps in _in_mbps(bps)}


def is_plain(port: Port, high_speed: Value | None) -> bool:
    """Whether ifHighSpeed can be taken as it is, with no look at ifSpeed."""
    if not isinstance(high_speed, int):
        return False
    return high_speed in LINE_RATES_MBPS or (0 < high_speed <= fastest_mbps(port) and high_speed % 1000 == 0)


def with_speed(port: Port, high_speed: int | None, speed: int | None, if_type: int | None) -> Port:
    port = at_speed(port, *_reading(port, high_speed, speed and speed % _GAUGE, if_type))
    may_be_bandwidth = high_speed is not None and if_type in (*_ETHERNET_TYPES, None)
    return checked_against_name(port, doubted_share=_DOUBTED_SHARE) if may_be_bandwidth else port


def _reading(
    port: Port, high_speed: int | None, speed: int | None, if_type: int | None
) -> tuple[int | None, str, str]:
    """The speed, its origin and any doubt."""
    high, low = (
        0 if value is None or value in _SATURATED else max(value, 0) for value in (high_speed, speed)
    )
    if low in _WRAPPED and high in (0, *_in_mbps(low)):
        return _WRAPPED[low], "ifSpeed", f"its ifSpeed of {low} is what 32 bits leave of that speed"
    if high in _WRAPPED_MBPS and not low:
        return _WRAPPED_MBPS[high], "ifHighSpeed", f"its ifHighSpeed of {high} was read as an overflow"
    if high in _SATURATED_MBPS and not low:
        return None, "", f"its ifHighSpeed of {high} is only the most that ifSpeed can hold"
    if high > fastest_mbps(port):
        if high == low or (high / MBPS in LINE_RATES_MBPS and speed not in _SATURATED):
            return high, "ifHighSpeed", f"its ifHighSpeed of {high} is implausible and was read as bit/s"
        if high in _WRAPPED:
            return _WRAPPED[high], "ifHighSpeed", f"its ifHighSpeed of {high} was read as an overflow"
        return low or None, "ifSpeed", f"its ifHighSpeed of {high} is implausible"
    if high >= _ROUNDING_MATTERS_BELOW:
        return high * MBPS, "ifHighSpeed", ""
    if low in LINE_RATES_MBPS and if_type in _ETHERNET_TYPES:
        return low * MBPS, "ifSpeed", f"its ifSpeed of {low} is implausible and was read as Mbit/s"
    if low and (not high or low > (high - 1) * MBPS):
        return low, "ifSpeed", ""
    return (high * MBPS, "ifHighSpeed", "") if high and speed not in _SATURATED else (None, "", "")
