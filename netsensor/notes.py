"""Caveats that travel with the data from its reader to the report."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

NoteKind = Literal[
    "missing",  # part of the network is absent, so the attack may be understated
    "stale",  # last good data stands in for a device, or a link that is down is held
    "assumed",  # a figure was supplied by a rule rather than read
    "warning",  # something that an operator should look at
    "info",  # what was left out or merged by design
]


@dataclass(frozen=True, slots=True)
class Note:
    kind: NoteKind
    message: str


def some(names: Sequence[str], most: int = 5) -> str:
    """The first few of a list that may be long: "a, b and 7 more"."""
    rest = len(names) - most
    return ", ".join(names) if rest <= 1 else f"{', '.join(names[:most])} and {rest:,} more"
