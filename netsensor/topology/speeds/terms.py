"""One speed within a text: OC192, 2x10Gb/s, 1-2.5 Gb/s, 100GE, 2 488 Mbit/s, Hundred GigE.

The patterns are compiled when first used, which a file of plain speeds never pays for.
"""

import re
import unicodedata
from typing import NamedTuple

from netsensor.files.headers import header_key
from netsensor.units import MBPS, parse_rate

MARK = "@"  # stands for a speed in the rest of the text
FIGURE = r"\d{1,9}(?:[.,']\d{1,9}){0,3}"
_LONGEST = 2000  # characters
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
_MEDIUM = r"base(?:-?(?:[a-z]x|[a-wyz]{1,4}|x)\d{0,2}(?:-[dlu]\d{0,2})?)?"  # in LRx2, x2 is a count
_TERM = rf"""(?xa)
    (?<![\w.])(?<!\d[,'])(?!(?<=\d/)\d+\ g(?:ig|b)?e)  # in 0/1 GigE, 1 is the port's
    (?:(?P<times>[1-9]\d{{0,2}})\ ?x\ ?)?
    (?:(?<![/:-])(?P<low>{FIGURE})\ ?(?:[-/]|to)\ ?)?
    (?: (?P<figure>(?<![/:\#-])[1-9]\d{{0,2}}(?:\ \d{{3}}){{1,3}}(?:[.,]\d+)?(?=\ ?[km])|{FIGURE})
        [ -]?(?P<prefix>[kmgt])
        (?:(?:ilo|ega|iga|era)?bits?(?:/s(?:ec)?)?|bps|b/s(?:ec)?|{_MEDIUM}|(?:ig|eg|b)?[es]?)
        (?:\ ?ethernet)?
      | (?P<base>\d{{2,4}}){_MEDIUM}
      | (?P<sonet>oc|sts|stm)[ -]?(?P<levels>\d{{1,4}}c?(?:[-/]\d{{1,4}}c?){{0,5}})
      | (?P<named>[te]-?[13]|ds-?[13]|fe|fast\ ?ethernet|g(?:b|ig)?e|gigabit\ ?ethernet)
        (?![- ]?\d{{1,3}}/|/\d+\b) )  # ge-0/0/1 and e1/1 are ports
    (?:\ ?\(?x\ ?(?P<times_after>[1-9]\d{{0,2}})(?![.,]\d|\ ?[kmgt]))?
    (?!\w)"""
_SIGNS = str.maketrans("\u00d7*\u2715\u2013\u2014\u2212\u2019_", "xxx---' ") | {
    ord(MARK): " at ",
    ord("\u2265"): ">=",
    ord("\u2264"): "<=",
}
_VALUES = {"one": 1, "two": 2, "three": 3, "four": 4, "five": 5, "six": 6, "seven": 7, "eight": 8, "nine": 9}
_VALUES |= {"ten": 10, "eleven": 11, "twelve": 12, "sixteen": 16, "twenty": 20, "thirty": 30, "forty": 40}
_VALUES |= {"fifty": 50, "sixty": 60, "eighty": 80, "hundred": 100}
_NUMBER = "|".join(sorted(_VALUES, key=len, reverse=True))
_NUMBER_WORDS = (
    rf"\b(?P<first>{_NUMBER})(?:[ -]?(?P<second>hundred|five))?"
    r"(?:(?=g(?:ig[a-z]*|b?e)?\b)|\b(?P<before_figure>(?= \d))?)"
)
_NO_SPEED = (
    r"\b(?:mtu|jumbos?(?: frames?)?)[ :=]*\d{1,2}(?:\.\d)? ?kb?\b|(?<![\d.,'] )\b\d{1,2}kb? (?:mtu|jumbo)"
    r"|[$\u20ac\u00a3]\d[\d.,]*[km]?\b|\b[a-z]?sfp\+|\bper second\b|\b\d[\d.,]* ?ms\b"
)


class Term(NamedTuple):
    bps: int
    text: str
    is_range: bool
    is_standard: bool  # OC-48 or 1000BASE-T, beside which a label often gives the figure too
    is_multiple: bool


def split_terms(label: str) -> tuple[list[Term], str]:
    """The speeds in a text, and the rest of it in lower case, with MARK for each."""
    label = label if len(label) <= _LONGEST else f"{label[:_LONGEST]} etc"  # a word that raises a doubt
    words = " ".join(unicodedata.normalize("NFKC", label).lower().translate(_SIGNS).split())
    words = re.sub(_NO_SPEED, "", re.sub(_NUMBER_WORDS, _in_digits, words))
    return [_term(match) for match in re.finditer(_TERM, words)], re.sub(_TERM, MARK, words)


def _in_digits(words: re.Match[str]) -> str:
    """In `two 10G`, two is a count."""
    value = _VALUES[words["first"]]
    value = value * 100 if words["second"] == "hundred" else value + _VALUES.get(words["second"], 0)
    return f"{value}{'' if words['before_figure'] is None else 'x'}"


def _term(match: re.Match[str]) -> Term:
    levels = [int(level) for level in re.findall(r"\d+", match["levels"] or "")]
    if match["figure"]:
        rate = max(parse_rate(figure + match["prefix"]) for figure in match.group("low", "figure") if figure)
    elif match["base"]:
        rate = int(match["base"]) * MBPS
    elif match["sonet"]:
        rate = max(levels) * _OC_1 * (3 if match["sonet"] == "stm" else 1)
    else:
        rate = _NAMED[header_key(match["named"])]
    times = int(match["times"] or 1) * int(match["times_after"] or 1)
    is_standard = not match["figure"] or "base" in match[0]
    return Term(rate * times, match[0], bool(match["low"]) or len(levels) > 1, is_standard, times > 1)
