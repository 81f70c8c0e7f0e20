"""Tell a link that is listed from both of its ends from two parallel links, which add up."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from netsensor.notes import Note
from netsensor.topology.assembly import note_on
from netsensor.topology.directions import (
    Pair,
    metrics_from_both,
    note_on_disputed_metrics,
    with_opposite_metrics,
)
from netsensor.topology.model import Link

_FEWEST_PAIRS = 3  # with fewer, a table can be mirrored by chance
_REAL_PORT = re.compile(r"(?!tb[acd]|0$|.*(?:\?|[/-]x+(?:/|$))).*\d", re.IGNORECASE | re.DOTALL)
Ends = Callable[[Link], tuple[Hashable, Hashable]]


class Joined(NamedTuple):
    links: list[Link]
    notes: list[Note]
    routing_notes: list[Note]


def join_mirrored_rows(links: Sequence[Link], has_reverse: Sequence[bool]) -> Joined:
    """Ports prove that two rows are one link. Without them only a table mirrored throughout is halved."""
    starts, ends = [link.a for link in links], [link.b for link in links]
    mirrored = set(zip(starts, ends, strict=True)).intersection(zip(ends, starts, strict=True))
    if not mirrored and not any(link.a_port for link in links):
        return Joined(list(links), [], [])
    bare: list[Link] = []
    ported, settled = [], []
    for link, explicit in zip(links, has_reverse, strict=True):
        if link.a == link.b:
            settled.append(link)
        elif link.a_port and link.b_port and (_REAL_PORT.match(link.a_port) or _REAL_PORT.match(link.b_port)):
            ported.append(link)
        else:
            (settled if explicit else bare).append(link)
    proven, single = _pair(ported, _ports)
    cables = [_joined(*pair) for pair in proven] + single
    notes = _notes_on_ports(proven, cables)
    pairs, single = _pair(bare, lambda link: ((link.a, link.bps), (link.b, link.bps)))
    if not single and len({frozenset((one.a, one.b)) for one, _ in pairs}) >= _FEWEST_PAIRS:
        bare = [_joined(*pair) for pair in pairs]
        remedy = "If the two rows are parallel links, write both in the same direction."
        notes += note_on("assumed", bare, "listed once per direction and counted once", remedy)
        proven += pairs
        apart, routing_notes = with_opposite_metrics(settled, [])
        apart = bare + apart
    else:
        directions = {(link.a, link.b) for link in bare}
        doubled = [link for link in bare if link.a < link.b and (link.b, link.a) in directions]
        remedy = (
            "If such rows are one link, remove one, name their ports, or give each a reverse_capacity of 0."
        )
        notes += note_on("warning", doubled, "also listed in the other direction and counted twice", remedy)
        apart, routing_notes = with_opposite_metrics(settled, bare)
    return Joined(cables + apart, notes, routing_notes + note_on_disputed_metrics(proven))


def _notes_on_ports(pairs: list[Pair], cables: list[Link]) -> list[Note]:
    """`cables` starts with the links that the `pairs` became."""
    joined = cables[: len(pairs)]
    disputed = [one for one, other in pairs if one.bps and other.reverse_bps not in (None, 0, one.bps)]
    uses = Counter(map(_ports, cables))
    repeated = [link for link in cables if uses[_ports(link)] > 1] if len(uses) < len(cables) else []
    ends = Counter(chain.from_iterable(uses) if pairs else ())
    unproven = [link for link in joined if all(ends[end] > 1 for end in _ports(link))]
    return [
        *note_on("info", joined, "listed from both ends and counted once"),
        *note_on("assumed", disputed, "listed from both ends at two speeds, taken at the higher"),
        *note_on(
            "assumed",
            unproven,
            "listed from both ends and counted once, though other links have the same port names",
            "If the two rows are parallel links, name their real ports.",
        ),
        *note_on(
            "warning", repeated, "between the same two ports added up", "Remove any row that is a copy."
        ),
    ]


def _ports(link: Link) -> tuple[Hashable, Hashable]:
    return (link.a, (link.a_port or "").casefold()), (link.b, (link.b_port or "").casefold())


def _pair(links: list[Link], ends: Ends) -> tuple[list[Pair], list[Link]]:
    waiting: dict[Hashable, list[Link]] = defaultdict(list)
    pairs = []
    for link in links:
        near, far = ends(link)
        if opposite := waiting.get((far, near)):
            pairs.append((opposite.pop(), link))
        else:
            waiting[near, far].append(link)
    return pairs, [link for rest in waiting.values() for link in rest]


def _joined(one: Link, other: Link) -> Link:
    """Where the two rows disagree about a direction, the higher speed counts."""
    one, other = (one, other) if one.a < other.a else (other, one)
    return replace(
        one,
        bps=_higher(one.bps, other.reverse_bps),
        reverse_bps=_higher(one.reverse_bps, other.bps),
        b_port=one.b_port or other.a_port,
        **metrics_from_both(one, other),
    )


def _higher(one: int | None, other: int | None) -> int | None:
    if one is None or other is None:
        return one or other or None
    return max(one, other)
