"""Rates, shares and durations, parsed and printed in one place. A rate is a whole number of bit/s.

The parsers raise ValueError with a remedy; the caller adds file and line.
"""

import math
import re
from datetime import datetime, timedelta
from fractions import Fraction
from functools import lru_cache

from netsensor.numerals import NUMBER, parse_number, reads_two_ways

MBPS = 10**6
MAX_BPS = 10**15
_PREFIXES = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9, "t": 10**12}
RATE_UNIT = r"([kmgt]?) ?(bps|b(?:its?)?(?: ?[/p] ?s(?:ec)?|s)?)?"
_RATE = re.compile(rf"\+?({NUMBER}) ?{RATE_UNIT}", re.IGNORECASE | re.ASCII)
BYTES_A_SECOND = re.compile(r"B(?:/s|ps)")
_SECONDS = {"s": 1, "m": 60, "h": 3600, "d": 86400, "w": 604800}


def parse_rate(text: str, bare_unit: int = MBPS, decimal: str | None = None) -> int:
    """Read `10G`, `2,5 Gbps` or a bare number; a part of a bit rounds up, the safe way.

    `decimal` is the decimal mark of the file, where that is known.
    """
    match = _RATE.fullmatch(" ".join(text.split()))
    if not match:
        raise _not_a_rate(text)
    if BYTES_A_SECOND.search(text):
        raise ValueError(f"{quoted(text)} is in bytes a second. Write bits, like 10 Gbit/s")
    digits, prefix, suffix = match.groups()
    unit = prefix_unit(prefix) if prefix or suffix else bare_unit
    number = parse_number(digits, decimal or _likely_decimal_mark(digits, unit))
    if number is None:
        raise _not_a_rate(text)
    return checked_rate(math.ceil(number * unit), text)


def prefix_unit(prefix: str) -> int:
    return _PREFIXES[prefix.lower()]


def checked_rate(bps: int, text: str) -> int:
    if bps > MAX_BPS:
        raise ValueError(f"{quoted(text)} is above {format_rate(MAX_BPS)}. Check its unit")
    return bps


def quoted(text: str) -> str:
    """A user's value for a message: short, and on one line."""
    return repr(text if len(text) <= 60 else f"{text[:57]}...")


def _not_a_rate(text: str) -> ValueError:
    fault = "negative" if re.match(r"\s*[-\u2212]\s*\d", text) else "not a rate"
    return ValueError(f"{quoted(text)} is {fault}. Write it like 10G, 2.5 Gbps, 100M or 1000 (Mbit/s)")


def _likely_decimal_mark(digits: str, unit: int) -> str:
    """10,000 Mbit/s and 2.488 Gbit/s are plain enough; 10.000 Mbit/s and 2,488 Gbit/s are not."""
    round_thousands = unit <= MBPS and digits.endswith("00")
    if reads_two_ways(digits) and ("," in digits) != round_thousands:
        whole, part = digits[:-4], digits[-3:]
        small = f"{whole}.{part}".rstrip("0").rstrip(".")
        raise ValueError(f"'{digits}' can mean {whole}{part} or {small}. Write the one that you mean")
    return "."


def format_rate(bps: int) -> str:
    """Four significant digits, rounded up so that an attack never reads smaller than it is."""
    if not bps:
        return "0"
    prefix, unit = next(item for item in reversed(_PREFIXES.items()) if bps >= item[1])
    step = 10 ** max(len(str(bps)) - 4, 0)
    return f"{-(-bps // step) * step / unit:g} {prefix if prefix == 'k' else prefix.upper()}bit/s"


def to_mbps(bps: int) -> int | float:
    return bps // MBPS if bps % MBPS == 0 else bps / MBPS


@lru_cache(maxsize=4096)  # a policy can repeat one risk for thousands of nodes
def parse_share(text: str) -> Fraction:
    """Read `0.8`, `0,8` or `80%` exactly."""
    match = re.fullmatch(r"(\d{1,30}(?:[.,]\d{0,30})?|[.,]\d{1,30})\s*(%?)", text.strip())
    if not match:
        raise ValueError(f"'{text}' is not a share from 0 to 1. Write it like 0.8 or 80%")
    share = Fraction(match[1].replace(",", ".")) / (100 if match[2] else 1)
    if share > 1:
        hint = f"Did you mean {match[1]}%?" if share <= 100 and not match[2] else "Write it like 0.8 or 80%"
        raise ValueError(f"'{text}' is outside 0..1. {hint}")
    return share


def format_share(share: Fraction) -> str:
    """A percentage, rounded down so that a quality never reads higher than it is."""
    return f"{math.floor(share * 1000) / 10:g}%"


def parse_duration(text: str) -> timedelta:
    """Read `90s`, `15m`, `36h`, `7d` or `2w`; a bare number is seconds."""
    match = re.fullmatch(r"(\d{1,7}(?:\.\d+|,\d\d?)?)\s*([smhdw]?)", text.strip().lower())
    if not match:
        raise ValueError(f"'{text}' is not a duration. Write it like 30s, 15m, 36h or 7d")
    return timedelta(seconds=float(match[1].replace(",", ".")) * _SECONDS[match[2] or "s"])


def format_duration(span: timedelta) -> str:
    seconds = max(span.total_seconds(), 0)
    for name, size in (("days", 86400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * size:
            return f"{seconds / size:.0f} {name}"
    return f"{seconds:.0f} s"


def format_time(moment: datetime) -> str:
    """Notes give a time rather than an age, so that they read the same from one run to the next."""
    return f"{moment:%Y-%m-%d %H:%M} UTC"


def count(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"
