"""A map as cards and links, with no coordinates. Every string is raw text."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal

from netsensor.units import format_rate

Role = Literal["target", "source", "risk", "external", "plain", "group"]
TRICKLE = 20  # an attack on a link is a trickle if the worst attack is over this many times as large


@dataclass(frozen=True)
class Line:
    kind: str  # what happens to a box, or source, target, name, size, note, attack or unexplained
    text: str


@dataclass(frozen=True)
class Card:
    """A node, or a group of nodes."""

    name: str
    role: Role
    lines: tuple[Line, ...] = ()
    site: str | None = None  # the frame that it stands in
    upstream: bool = False  # attacks come in through it from outside

    @property
    def may_be_core(self) -> bool:
        return self.role in ("plain", "risk") and all(line.kind != "name" for line in self.lines)


@dataclass(frozen=True)
class MapLink:
    """All the physical links between two cards, which are given by position."""

    a: int
    b: int
    speeds: tuple[int, ...]  # of each one's faster direction
    forward: int  # the most that an attack on one target still sends from a to b
    backward: int

    @property
    def attack(self) -> int:
        return max(self.forward, self.backward)

    @property
    def speed(self) -> str:
        (bps, many), *others = Counter(self.speeds).items()
        return short_rate(sum(self.speeds)) if others or many == 1 else f"{many}\u00d7{short_rate(bps)}"

    def state(self, worst: int) -> Literal["open", "trickle", "quiet"]:
        return "quiet" if not self.attack else "open" if self.attack * TRICKLE >= worst else "trickle"


@dataclass(frozen=True)
class Sheet:
    cards: tuple[Card, ...]
    links: tuple[MapLink, ...]


@dataclass(frozen=True)
class MapScope:
    overview: Sheet
    details: tuple[Sheet, ...]  # the sites that change, where the overview has no room to open them
    worst: int  # attack after the plan
    caption: str


def short_rate(bps: int) -> str:
    return format_rate(bps).removesuffix("bit/s").replace(" ", "")
