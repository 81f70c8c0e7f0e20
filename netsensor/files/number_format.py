"""A spreadsheet's number with the words that its format puts around it: 100 as `0"GE"` is 100GE."""

import operator
import re
from functools import lru_cache
from typing import NamedTuple

_TOKEN = re.compile(r'"[^"]*"?|\\.|[_*].|\[[^\]]*\]?|general|(?<=[0#.])e[+-]|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?\d+(?:\.\d+)?)\]")
_COMPARE = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_COMPARE |= {"=": operator.eq, "<>": operator.ne}
_DIGITS = frozenset({"0", "#", "?", "@", "general"})


class _Section(NamedTuple):
    condition: tuple[str, float] | None
    before: str
    after: str
    scale: int  # each comma after the digits divides by a thousand
    width: int  # of a format of zeros alone, as for 010


def shown_number(value: float, number_format: str) -> str:
    """With all its digits, however the format rounds them."""
    sections = _sections(number_format)
    section = next(
        (
            each
            for each in sections
            if not each.condition or _COMPARE[each.condition[0]](value, each.condition[1])
        ),
        sections[-1],
    )
    if not any(map(str.isalpha, section.before + section.after)):
        return f"{value:.15g}".zfill(section.width)
    digits = f"{value / section.scale:.15g}".zfill(section.width)
    return f"{section.before}{digits}{section.after}".strip()


def shown_text(text: str, number_format: str) -> str:
    section = _sections(number_format)[-1]
    return f"{section.before}{text}{section.after}".strip() if "@" in number_format else text


@lru_cache(maxsize=256)
def _sections(number_format: str) -> list[_Section]:
    groups: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format):
        if token == ";":
            groups.append([])
        else:
            groups[-1].append(token)
    return [_section(tokens) for tokens in groups]


def _section(tokens: list[str]) -> _Section:
    places = [index for index, token in enumerate(tokens) if token.lower() in _DIGITS] or [len(tokens)]
    before, digits, after = tokens[: places[0]], tokens[places[0] : places[-1] + 1], tokens[places[-1] + 1 :]
    condition = next(filter(None, map(_CONDITION.fullmatch, before)), None)
    return _Section(
        (condition[1], float(condition[2])) if condition else None,
        "".join(map(_literal, before)),
        "".join(map(_literal, after)),
        1000 ** min(after.count(",") + "".join(digits).count(",."), 5),
        len(digits) if set(digits) == {"0"} else 0,
    )


def _literal(token: str) -> str:
    if token.startswith("[$"):  # a currency, which is how some write a unit
        return token[2:-1].partition("-")[0]
    return "" if token[0] in "[_*,." else token.strip('"').removeprefix("\\")
