"""Link speeds in the words of maps and spreadsheets: OC192/STM64, 2x10Gb/s, 1-2.5 Gb/s, 100GE."""

import re
from functools import lru_cache
from typing import NamedTuple

from netsensor.files.headers import header_key
from netsensor.units import BYTES_A_SECOND, MBPS, checked_rate, parse_rate, prefix_unit

_OC_1 = 51_840_000
_NAMED = {
    "t1": 1_544_000,
    "ds1": 1_544_000,
    "e1": 2_048_000,
    "e3": 34_368_000,
    "t3": 44_736_000,
    "ds3": 44_736_000,
    "fe": 10**8,
    "fastethernet": 10**8,
    "ge": 10**9,
    "gbe": 10**9,
    "gige": 10**9,
    "gigabitethernet": 10**9,
}
_UNKNOWN = frozenset({"", "-", "--", "?", "n/a", "na", "none", "null", "unknown", "auto", "tbd"})
_FIGURE = r"\d{1,9}(?:[.,]\d{1,9}){0,3}"
_TERM = re.compile(
    rf"""(?<![\w.,])
    (?:(?P<times>\d{{1,3}})\ ?[x*\u00d7]\ ?)?
    (?:(?P<low>{_FIGURE})\ ?(?:[-\u2013/]|to)\ ?)?
    (?: (?P<figure>{_FIGURE})[ -]?(?P<prefix>[kmgt])
        (?:(?:ilo|ega|iga|era)?bits?(?:/s(?:ec)?)?|bps|b/s(?:ec)?|base[\w-]{{0,12}}|(?:ig|b)?[es]?)
        (?:\ ethernet)?
      | (?P<base>\d{{2,4}})base[\w-]{{0,12}}
      | (?P<sonet>oc|sts|stm)[ -]?(?P<levels>\d{{1,4}}c?(?:[-/]\d{{1,4}}c?){{0,5}})
      | (?P<named>[te]-?[13]|ds-?[13]|fe|fast\ ?ethernet|g(?:b|ig)?e|gigabit\ ?ethernet)
        (?![- ]?\d{{1,3}}/) )  # ge-0/0/1 is a port
    (?:\ ?\(?[x*\u00d7]\ ?(?P<times_after>\d{{1,3}}))?
    (?!\w)""",
    re.VERBOSE | re.ASCII,
)
_BETWEEN_TERMS = re.compile(r"(?:<=?|up to )? ?@(?:(?: ?[-\u2013/+] ?| to | or )@)*")
_UPPER_BOUND = re.compile(r"<(?![->])|\b(?:below|under|less|up to)\b")
_OPEN_ENDED = re.compile(r"(?<![-<])>|\+$|\b(?:above|more|multiple|n ?[x*\u00d7])\b")
_SPEED_HEADER = re.compile(
    r"(?P<reverse>reverse|rev)?(?:link|port|if|interface|line|circuit|total|max)?"
    r"(?P<word>capacity|cap|speed|bandwidth|bw|rate)?(?:in)?(?P<unit>[kmgt]?b(?:ps|its?|itps|s)|[kmgt]b?)?"
)


class Speed(NamedTuple):
    bps: int | None
    from_range: bool = False  # the text gave a range or a bound, and this is its highest figure


class SpeedHeader(NamedTuple):
    reverse: bool
    unit: int  # of a bare number under it


@lru_cache(maxsize=1024)
def speed_header(header: str) -> SpeedHeader | None:
    """What a column or attribute such as `Bandwidth (Gbit/s)` or `reverse_capacity` holds."""
    match = _SPEED_HEADER.fullmatch(header_key(header))
    if not match or BYTES_A_SECOND.search(header):
        return None
    unit = match["unit"] or ""
    if not match["word"] and len(unit) < 3:
        return None
    return SpeedHeader(bool(match["reverse"]), prefix_unit(unit.partition("b")[0]) if unit else MBPS)


@lru_cache(maxsize=4096)
def parse_speed(text: str, bare_unit: int = MBPS, decimal: str | None = None) -> Speed:
    """Read a field that holds a speed and nothing else. Raises ValueError with a remedy."""
    words = " ".join(text.lower().split())
    if words in _UNKNOWN:
        return Speed(None)
    try:
        return Speed(parse_rate(text, bare_unit, decimal))
    except ValueError:
        if ends := re.fullmatch(rf"({_FIGURE}) ?[-\u2013] ?({_FIGURE})", words):
            return Speed(max(parse_rate(end, bare_unit, decimal) for end in ends.groups()), from_range=True)
        rest = _TERM.sub("@", words.replace(" and below", ""))
        if "@" in text or BYTES_A_SECOND.search(text) or not _BETWEEN_TERMS.fullmatch(rest):
            raise
    return find_speed(text)


@lru_cache(maxsize=4096)
def find_speed(label: str) -> Speed:
    """The speed that free text names. Terms joined by `+` add up; of other terms the highest counts."""
    words = " ".join(label.lower().split())
    if _OPEN_ENDED.search(words) and not _UPPER_BOUND.search(words):
        return Speed(None)
    total, from_range = 0, bool(_UPPER_BOUND.search(words))
    for part in words.split("+"):
        terms = list(_TERM.finditer(part))
        rates = {_term_rate(term) for term in terms}
        total += max(rates, default=0)
        from_range |= len(rates) > 1 or any(
            term["low"] or re.search("[-/]", term["levels"] or "") for term in terms
        )
    return Speed(checked_rate(total, label), from_range) if total else Speed(None)


def _term_rate(term: re.Match[str]) -> int:
    if term["figure"]:
        rate = max(parse_rate(figure + term["prefix"]) for figure in term.group("low", "figure") if figure)
    elif term["base"]:
        rate = int(term["base"]) * MBPS
    elif term["sonet"]:
        rate = (
            max(map(int, re.findall(r"\d+", term["levels"]))) * _OC_1 * (3 if term["sonet"] == "stm" else 1)
        )
    else:
        rate = _NAMED[header_key(term["named"])]
    return rate * int(term["times"] or 1) * int(term["times_after"] or 1)
