"""The speeds that columns state, with the units and counts that stand elsewhere in the file."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from netsensor.errors import InputError, raise_all
from netsensor.files.cells import says_nothing
from netsensor.notes import Note
from netsensor.numerals import NUMBER, decimal_mark, reads_two_ways
from netsensor.topology.link_columns import MOST_ERRORS, LinkColumns
from netsensor.topology.speeds.headers import (
    SpeedHeader,
    is_count_header,
    is_unit_header,
    speed_header,
    units_named,
)
from netsensor.topology.speeds.labels import parse_speed
from netsensor.topology.speeds.speed import UNKNOWN, Doubt, Speed
from netsensor.units import MAX_BPS, MBPS, format_rate, quoted

Speeds = list[Speed | None]  # one a link; None where nothing is stated
_IF_SPEED_FULL = 2**32 - 1  # what SNMP's ifSpeed says of any port above 4.3 Gbit/s
_HUGE = MAX_BPS // 10


class Stated(NamedTuple):
    forward: Speeds
    reverse: Speeds
    notes: list[Note]


def stated_speeds(source: LinkColumns, titles: Sequence[str], errors: list[InputError]) -> Stated:
    """`titles` name speed and unit columns. Where several give one direction's speed, the highest counts.

    Mistakes are raised together with the `errors` found so far.
    """
    headers = {title: header for title in titles if (header := speed_header(title))}
    words = next((source.cells[title] for title in titles if is_unit_header(title)), ())
    words = words if any(words) else ()
    both: list[Speeds] = [[None] * source.size, [None] * source.size]
    notes: list[Note] = []
    for title, header in headers.items():
        cells = source.cells[title]
        if words:
            cells = [
                f"{cell} {word}".strip() if cell[-1:].isdigit() else cell
                for cell, word in zip(cells, words, strict=True)
            ]
        bare = {cell for cell in set(cells) if re.fullmatch(rf"\+?{NUMBER}(?: ?[-\u2013] ?{NUMBER})?", cell)}
        unit = header.unit or (_implied_unit(source, title, headers, bare, notes) if bare else MBPS)
        read = _read(
            source, title, cells, unit or MBPS, _decimal_mark(source, list(headers), unit or MBPS), errors
        )
        for cell in bare & read.keys():
            read[cell] = _checked(read[cell], header, unit, bool(words))
        speeds: Speeds = list(map(read.get, cells))
        earlier = both[header.reverse]
        both[header.reverse] = list(map(_higher, earlier, speeds)) if any(earlier) else speeds
        if header.reverse and bare and not unit:
            _doubt_slow_returns(source, both, [cell in bare for cell in cells], list(headers))
    raise_all(sorted(errors, key=lambda error: error.line or 0)[:MOST_ERRORS])
    return Stated(both[0], both[1], notes)


def with_counts(source: LinkColumns, stated: Stated, titles: Sequence[str]) -> tuple[Stated, list[str]]:
    """The speeds of `titles` times a column such as `count`; and the columns that remain."""
    others = [title for title in source.cells if title not in titles]
    for title in filter(is_count_header, others):
        if counts := _counts(source.cells[title]):
            others.remove(title)
            if any(header.of == "total" for header in map(speed_header, titles) if header):
                return stated, others
            forward = [
                _times(speed or UNKNOWN, times) for speed, times in zip(stated.forward, counts, strict=True)
            ]
            reverse = [
                speed and _times(speed, times) for speed, times in zip(stated.reverse, counts, strict=True)
            ]
            return Stated(list(forward), reverse, stated.notes), others
    return stated, others


def _counts(cells: Sequence[str]) -> list[int] | None:
    """From `4`, `4x` or `x4`; None if some cell is no count."""
    counts = {}
    for cell in set(cells):
        match = re.fullmatch(r"[x\u00d7]? ?([0-9]{1,3})(?:[.,]00?)? ?[x\u00d7]?", cell.lower())
        if not match and not says_nothing(cell):
            return None
        counts[cell] = int(match[1]) if match else 1
    return [counts[cell] for cell in cells]


def _times(speed: Speed, times: int) -> Speed:
    if times < 2 or speed.bps == 0:
        return speed
    if speed.bps is None:
        return Speed(None, Doubt.UNCOUNTED)
    return Speed(min(speed.bps * times, MAX_BPS), Doubt.COUNTED)


def _read(
    source: LinkColumns,
    title: str,
    cells: Sequence[str],
    unit: int,
    decimal: str | None,
    errors: list[InputError],
) -> dict[str, Speed]:
    read = {}
    for cell in filter(None, dict.fromkeys(cells)):
        try:
            read[cell] = parse_speed(cell, unit, decimal)
        except ValueError as error:
            if len(errors) < 2 * MOST_ERRORS:
                errors.append(source.error(cells.index(cell), f"{title}: {error}"))
    return read


def _implied_unit(
    source: LinkColumns, title: str, headers: dict[str, SpeedHeader], bare: set[str], notes: list[Note]
) -> int | None:
    """The unit of bare numbers under a header that has none, if the rest of the file shows it."""
    header = headers[title]
    if header.of == "if":  # but whoever writes ifSpeed 10000 throughout means Mbit/s
        with suppress(ValueError):
            if any((parse_speed(cell, 1).bps or 0) >= MBPS for cell in bare):
                return 1
    remarks = [*source.remarks, source.name]
    opposite = {
        other: {each.unit} for other, each in headers.items() if each.unit and each.reverse != header.reverse
    }
    named = {
        unit: text
        for text, units in (opposite or {text: units_named(text) for text in remarks}).items()
        for unit in units
    }
    if len(named) > 1:
        problem = (
            f"{title}: the text around it names several units ({', '.join(map(format_rate, sorted(named)))})"
        )
        raise source.error(0, f"{problem}. Put the right one in its name, like '{title} (Gbps)'")
    for unit, text in named.items():
        if unit != MBPS:
            message = (
                f"{source.name}: a bare 1 under '{title}' is {format_rate(unit)}, going by {quoted(text)}."
            )
            notes.append(Note("assumed", message))
    return next(iter(named), None)


def _checked(speed: Speed, header: SpeedHeader, unit: int | None, others_have_units: bool) -> Speed:
    """The speed of a bare number."""
    if header.of in ("if", "ifhigh") and speed.bps in (0, _IF_SPEED_FULL):
        return UNKNOWN
    if header.of == "if" and unit == 1 and (speed.bps or 0) < MBPS:
        return Speed(speed.bps, Doubt.TINY)
    if unit or not speed.bps:
        return speed
    if others_have_units:
        return Speed(speed.bps, Doubt.NO_UNIT)
    return Speed(speed.bps, Doubt.HUGE) if speed.bps >= _HUGE else speed


def _doubt_slow_returns(
    source: LinkColumns, both: list[Speeds], is_bare: list[bool], titles: list[str]
) -> None:
    """Beside `100G`, a reverse speed of `100` was hardly meant in Mbit/s."""
    for index, (out, back) in enumerate(zip(*both, strict=True)):
        with_unit = any(source.cells[title][index][-1:].isalpha() for title in titles)
        if is_bare[index] and with_unit and out and back and 0 < (back.bps or 0) * 100 < (out.bps or 0):
            both[1][index] = Speed(back.bps, Doubt.NO_UNIT)


def _higher(one: Speed | None, other: Speed | None) -> Speed | None:
    known = [speed for speed in (one, other) if speed and speed.bps is not None]
    return max(known, key=lambda speed: speed.bps or 0, default=one or other)


def _decimal_mark(source: LinkColumns, titles: list[str], unit: int) -> str | None:
    if source.delimiter is None:
        return "."
    cells = {cell for title in titles for cell in source.cells[title]}
    if mark := decimal_mark(cells):
        return mark
    # Spreadsheets write semicolons where the comma is the decimal mark, so there 10.000 is ten thousand.
    unclear = {cell[-4] for cell in cells if reads_two_ways(cell)}
    return "," if source.delimiter == ";" and unclear == {"."} and unit <= MBPS else None
