"""Numbers as people write them: 2,5 and 10,000 and 10 000 and 1.000,5."""

import re
from collections.abc import Iterable
from fractions import Fraction

NUMBER = r"(?:\d[\d.,'\u2019_ ]{0,40}(?<=[\d.])|[.,]\d{1,30})(?:[eE][+-]?\d{1,3})?"
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_OTHER_MARK = {".": ",", ",": "."}


def reads_two_ways(text: str) -> bool:
    """Whether its one mark may be a decimal mark as well as a thousands separator, as in 2.500."""
    return bool(_EITHER_WAY.fullmatch(text))


def parse_number(text: str, decimal: str = ".") -> Fraction | None:
    """The exact value of a match of NUMBER, or None. `decimal` settles only what reads two ways."""
    digits, _, exponent = text.lower().partition("e")
    whole, _, part = digits.partition(_own_decimal_mark(digits) or decimal)
    if not re.fullmatch(r"(?!00)\d*|[1-9]\d{0,2}(\D)(?:\d{2,3}\1)*\d{3}", whole) or re.search(r"\D", part):
        return None
    return Fraction(f"0{re.sub('[^0-9]', '', whole)}.{part}0e{exponent or 0}")


def decimal_mark(column: Iterable[str]) -> str | None:
    """The decimal mark that the bare numbers of a column agree on, if any of them shows it."""
    numbers = [cell for cell in column if re.fullmatch(NUMBER, cell)]
    marks = {mark for cell in numbers if (mark := _own_decimal_mark(cell))}
    if len(marks) != 1:
        return None
    mark = marks.pop()
    # Zeros end the decimals only where every number has three, so 10.000 beside 2.5 is still in doubt.
    padded = any(reads_two_ways(cell) and cell[-4] == mark and cell.endswith("00") for cell in numbers)
    return None if padded and not all(cell[-4:-3] == mark for cell in numbers) else mark


def _own_decimal_mark(digits: str) -> str | None:
    marks = re.findall("[.,]", digits)
    if not marks or reads_two_ways(digits):
        return None
    return str(marks[-1]) if marks.count(marks[-1]) == 1 else _OTHER_MARK[marks[-1]]
