"""What the title of a column, or of a whole table, says about speeds."""

import re
from functools import lru_cache
from typing import NamedTuple

from netsensor.files.headers import header_key
from netsensor.units import BYTES_A_SECOND, prefix_unit

_SPEED_HEADER = re.compile(
    r"(?P<reverse>reverse|rev)?(?P<of>link|port|ifhigh|if|interface|line|circuit|total|max)?"
    r"(?P<word>capacity|cap|speed|bandwidth|bw|rate)?(?:in)?(?P<unit>[kmgt]?b(?:ps|its?|itps|s)|[kmgt]b?)?"
)
_MEMBERS = "(?:link|member|circuit|cable|wave|lambda|wavelength)"
_COUNT_HEADER = re.compile(
    rf"count|qty|quantity|multiplicity|multiplier|(?:lag|bundle)(?:size|count)|(?:{_MEMBERS}|port)(?:count|qty)"
    rf"|(?:n|no|nr|num|number|parallel|lag|bundle|member)?(?:of)?(?:parallel)?{_MEMBERS}s|parallel"
    r"|(?:n|no|nr|num|number)(?:of)?ports"
)
_UNIT_HEADER = re.compile(r"(?:(?:link|port)?(?:speed|capacity|bandwidth|bw|rate))?units?")
_UNIT_IN_TEXT = re.compile(
    r"(?<![\d.])(?<!\d[ -])\b(?P<prefix>[kmgt]?)(?:(?:ilo|ega|iga|era)?(?:bit|byte)s?|bps|b/s(?:ec)?)\b"
    r"|(?:\bin |\bunits?\W{1,3}|[(\[])(?P<short>[gt])(?:ig|b)?[es]?\b(?![-/])",
    re.IGNORECASE,
)


class SpeedHeader(NamedTuple):
    reverse: bool
    unit: int | None  # of a bare number under it, if it says
    of: str = ""  # the word before "speed": `total` is not to be multiplied, and `if` is SNMP's


@lru_cache(maxsize=1024)
def speed_header(header: str) -> SpeedHeader | None:
    """What a column or attribute such as `Bandwidth (Gbit/s)` or `reverse_capacity` holds."""
    match = _SPEED_HEADER.fullmatch(header_key(header))
    if not match or BYTES_A_SECOND.search(header):
        return None
    unit = match["unit"] or ("m" if match["of"] == "ifhigh" else "")
    if not match["word"] and len(unit) < 3:
        return None
    return SpeedHeader(
        bool(match["reverse"]), prefix_unit(unit.partition("b")[0]) if unit else None, match["of"] or ""
    )


def is_count_header(header: str) -> bool:
    return bool(_COUNT_HEADER.fullmatch(header_key(header)))


def is_unit_header(header: str) -> bool:
    return bool(_UNIT_HEADER.fullmatch(header_key(header)))


def units_named(text: str) -> set[int]:
    """The units that stand without a figure, as in "all speeds in Gbit/s". Bytes are eight bits."""
    units = set()
    for match in _UNIT_IN_TEXT.finditer(text.replace("_", " ")):
        in_bytes = BYTES_A_SECOND.search(match[0]) or "byte" in match[0].lower()
        if match[0].lower() not in ("bit", "bits", "byte", "bytes") or text[match.end() :].startswith(
            ("/s", " per s")
        ):
            units.add(prefix_unit(match["prefix"] or match["short"] or "") * (8 if in_bytes else 1))
    return units
