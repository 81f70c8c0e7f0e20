"""A look at the columns that give no speed, for anything in them that may raise one."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress

from netsensor.files.cells import says_nothing, truth_of, word_set
from netsensor.notes import Note
from netsensor.topology.link_columns import Columns
from netsensor.topology.speeds.headers import is_count_header, speed_header, units_named
from netsensor.topology.speeds.labels import parse_speed, speaks_of_more
from netsensor.units import MBPS, count, quoted

_NAMES = word_set("""id key index idx uuid url serial site rack device host hostname node port interface""")
_NO_CAPACITY = _NAMES | word_set(
    """no nr number row line link pk cid ref name label description comment comments note notes vlan vid
    vrf asn as mtu ifindex length len distance dist km miles delay latency rtt ms jitter loss cost price
    mrc nrc eur usd gbp weight year date time timestamp created updated age term tenant slot position
    priority pref preference srlg area level color colour width size x y utilization utilisation load
    errors phone ticket order version unnamed"""
)
_OF_CAPACITY = re.compile(
    r"speed|capac|bandw|bps|bit\b|through|burst|commit|upgrad|\b(?:bw|cap|rate|cir|pir|[mgt]b?|gig|ge)\b"
)
_OF_COUNT = re.compile(r"\b(?:count|qty|num|of|lag size|bundle size|lanes|links|ports|members)\b")
_WHOLE = re.compile(r"(?!0*[01](?:[.,]0+)?$)[0-9]+(?:[,.' ][0-9]{3})*(?:[.,]0+)?")
_DEVICE_OR_PORT = r"(?ai)(?<![\w.])(?!(?:oc|st[ms]|ds|[ent]|n?x|qty)-?\d)[a-z]+-?\d+(?:[/:]\d+)*(?![\w.,])"
Test = Callable[[str, int | None], bool]  # of a cell, beside its link's speed


def notes_on_unread(
    columns: Columns, speeds: Sequence[int | None], origin: Callable[[int], str]
) -> list[Note]:
    notes = []
    for title, cells in columns.items():
        if not any(cells) or not (may_raise := _test_for(title)):
            continue
        # Without the names in them, the remarks of many links are the same few.
        nameless = re.sub(_DEVICE_OR_PORT, "name", "\0".join(cell.replace("\0", " ") for cell in cells))
        pairs = list(zip(nameless.split("\0"), speeds, strict=True))
        raising = {pair for pair in set(pairs) if pair[0] and may_raise(*pair)}
        if found := [index for index, pair in enumerate(pairs) if pair in raising]:
            message = (
                f"{origin(found[0])}: {quoted(title)} may raise the capacity of "
                f"{count(len(found), 'link')}, but was not counted: {quoted(cells[found[0]])}. "
                "If it does, give the total as the capacity."
            )
            notes.append(Note("warning", message))
    return notes


def _test_for(title: str) -> Test | None:
    words = re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", title).lower())
    name = " ".join(words)
    if _OF_CAPACITY.search(name) and not {"price", "cost", "id"}.intersection(words):
        header = speed_header(title)
        unit = max(units_named(title), default=(header and header.unit) or MBPS)
        return lambda cell, bps: _is_faster(cell, unit, bps)
    if is_count_header(title):
        return lambda cell, bps: not says_nothing(cell) and truth_of(cell) is None
    if words and words[-1] in _NAMES:
        return None
    numbers_matter = bool(_OF_COUNT.search(name)) or (title != "#" and _NO_CAPACITY.isdisjoint(words))
    return lambda cell, bps: (numbers_matter and bool(_WHOLE.fullmatch(cell))) or _text_raises(cell, bps)


def _is_faster(cell: str, unit: int, bps: int | None) -> bool:
    with suppress(ValueError):
        speed = parse_speed(cell, unit).bps or 0
        is_bare = unit == MBPS and cell[-1].isdigit()  # and so perhaps in Gbit/s
        return speed > (bps or 0) or (is_bare and speed * 100 <= (bps or 0) < speed * 1000)
    return not says_nothing(cell) and truth_of(cell) is not False


def _text_raises(cell: str, bps: int | None) -> bool:
    if re.fullmatch(r"[\d .,:/-]*", cell):
        return False
    if re.fullmatch(r"(?i)[gt](?:b[a-z/]{0,7}|ig)?", cell):  # a unit, under a title that is not known
        return True
    return speaks_of_more(without_names(cell), bps)


def without_names(label: str) -> str:
    """In free text, e1 is a port, 3m a length, and E1 as likely a name as a speed."""
    label = re.sub(r"(?<=\d) ?m\b(?![/.]\w)", " metres", label)
    return re.sub(r"\b(?:(e)|[EtT])-?[13]\b(?!/)", lambda name: "eth1" if name[1] else "name", label)
