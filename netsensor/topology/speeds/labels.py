"""The speed that a cell or a label states."""

import re
from collections.abc import Sequence
from functools import lru_cache

from netsensor.files.cells import says_nothing
from netsensor.topology.speeds.speed import UNKNOWN, Doubt, Speed
from netsensor.topology.speeds.terms import FIGURE, MARK, Term, split_terms
from netsensor.topology.speeds.words import UPPER_LIMIT, doubt_about, is_lower_limit, take_count
from netsensor.units import BYTES_A_SECOND, MBPS, checked_rate, parse_rate

_ONLY_SPEEDS = re.compile(r"@(?:(?: ?[-/+] ?| to | or )@)*")
_EITHER = re.compile(r" ?(?:[-/~=:]|to|or|\.\.+|-+>|\u2192) ?|.*\([^)]*")
_BOTH = re.compile(r".*(?:[+&]|\b(?:and|plus|with)\b).*")
_JOINT = re.compile(r"(?<=@) ?(?:[+&/]|and|plus|or) ?(?=@)")
_ROUNDING = 1.05  # a T1 is 1.544 Mbit/s, and its figure 1.5


@lru_cache(maxsize=4096)
def parse_speed(text: str, bare_unit: int = MBPS, decimal: str | None = None) -> Speed:
    """Read a field that holds a speed and nothing else. Raises ValueError with a remedy."""
    try:
        return Speed(parse_rate(text, bare_unit, decimal))
    except ValueError:
        if says_nothing(text) and text.lower() != "nan":
            return UNKNOWN
        if ends := re.fullmatch(rf"({FIGURE}) ?[-\u2013] ?({FIGURE})", " ".join(text.split())):
            return Speed(max(parse_rate(end, bare_unit, decimal) for end in ends.groups()), Doubt.RANGE)
        if BYTES_A_SECOND.search(text) or not _ONLY_SPEEDS.fullmatch(
            UPPER_LIMIT.sub("", split_terms(text)[1])
        ):
            raise
    return find_speed(text)


@lru_cache(maxsize=4096)
def find_speed(label: str) -> Speed:
    """The speed that free text names, with a doubt unless each of its words is understood."""
    terms, rest = split_terms(label)
    if not terms:
        return UNKNOWN
    if is_lower_limit(rest):
        return Speed(None, Doubt.LOWER_LIMIT)
    rest, limits = UPPER_LIMIT.subn("", re.sub(r">=? ?@,? ?<=? ?@", "@-@", rest))
    total, doubt = _combined(terms, rest.split(MARK)[1:-1])
    times, rest = take_count(rest)
    words = doubt_about(_JOINT.sub(" ", rest), any(term.is_multiple for term in terms)) or (
        Doubt.ODD_WORDS if BYTES_A_SECOND.search(label) else None
    )
    if times > 1:
        doubt = Doubt.COUNTED
    elif words is Doubt.MAY_MULTIPLY:
        doubt = words
    elif limits or any(term.is_range for term in terms):
        doubt = doubt or Doubt.RANGE
    return Speed(checked_rate(total * times, label), doubt or words) if total else UNKNOWN


def speaks_of_more(text: str, bps: int | None) -> bool:
    """Whether a remark on a link names a higher speed than `bps`, or several members."""
    try:
        speed = find_speed(text)
    except ValueError:  # a figure that reads two ways, or is too high
        return True
    if speed is UNKNOWN:
        return take_count(split_terms(text)[1])[0] > 1
    return speed.bps is None or speed.bps > (bps or 0) * _ROUNDING


def _combined(terms: Sequence[Term], gaps: Sequence[str]) -> tuple[int, Doubt | None]:
    """Speeds add up, unless they are the ends of a range or one says the other again."""
    parts, doubt = [terms[0].bps], None
    for before, gap, term in zip(terms, gaps, terms[1:], strict=False):
        standard = before.is_standard or term.is_standard
        alike = before.text != term.text and 1 / _ROUNDING < (before.bps or 1) / (term.bps or 1) < _ROUNDING
        if not _BOTH.fullmatch(gap) and (_EITHER.fullmatch(gap) or (standard and (alike or gap == " "))):
            parts[-1] = max(parts[-1], term.bps)
            spelled_out = standard or (before.is_multiple != term.is_multiple and "(" in gap)
            if not (alike and spelled_out and gap.strip() in ("", "/", "(", "=", ":", "-")):
                doubt = doubt or Doubt.RANGE
        else:
            parts.append(term.bps)
            doubt = doubt if gap.strip() == "+" else Doubt.SUMMED
    return sum(parts), doubt
