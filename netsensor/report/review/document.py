"""A report as plain blocks. Every string is raw text; each renderer escapes it for its own format."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from netsensor.planning.curve import Curve
from netsensor.report.review.map.scope import MapScope

OPEN_ROWS = 12  # the rest of a long table is folded away


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Alert:
    text: str


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Table:
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str = ""  # a letter for each column: l or r


@dataclass(frozen=True)
class Code:
    text: str


@dataclass(frozen=True)
class CurveChart:
    curve: Curve
    planned: (
        tuple[Fraction | int, int] | None
    )  # the plan's count of sensors, or its price, and its worst attack


@dataclass(frozen=True)
class Folded:
    summary: str
    blocks: Sequence["Block"]


Block = Paragraph | Heading | Alert | Bullets | Table | Code | Folded | MapScope | CurveChart


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Document:
    title: str
    subtitle: str
    alerts: Sequence[Block]
    answers: Sequence[Section]  # the first screen
    sections: Sequence[Section]


def shortened(block: Table | Bullets, most: int, noun: str) -> list[Block]:
    """The first rows in the open, and the rest folded away."""
    total = len(block.items if isinstance(block, Bullets) else block.rows)
    if total <= most + 2:
        return [block]

    def part(span: slice) -> Block:
        return (
            Bullets(block.items[span])
            if isinstance(block, Bullets)
            else replace(block, rows=block.rows[span])
        )

    return [part(slice(most)), Folded(f"{total - most:,} more {noun}", [part(slice(most, None))])]
