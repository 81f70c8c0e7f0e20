"""Coordinates for a sheet of the HTML map."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np
from rich.cells import cell_len

from netsensor.report.plain import one_line
from netsensor.report.review.map.geometry import Points
from netsensor.report.review.map.labels import Room
from netsensor.report.review.map.layout import Frame, lay_out
from netsensor.report.review.map.sheet import Card, Line, MapLink, Sheet, short_rate
from netsensor.report.review.map.wiring import Board
from netsensor.units import format_rate

_LONGEST_NAME = 30
_NAME, _SMALL = 7.3, 6.1  # the width of a character in the two monospace fonts
_NAME_HEIGHT, _LINE_HEIGHT = 22, 14
_CROWDED = 170  # with more cards than this, a site's card leaves out its number of routers
_MOST_LABELS = 220  # with more links than this, only open routes are labelled


@dataclass(frozen=True)
class PlacedCard:
    card: Card
    label: str
    lines: list[Line]
    width: int
    height: int
    x: float = 0  # its left and top
    y: float = 0


@dataclass(frozen=True)
class PlacedLink:
    state: str
    path: str
    stroke: float
    title: str
    reach: str  # backbone or local
    arrows: list[tuple[int, ...]]  # x, y and degrees
    label: tuple[str, int, int] | None


@dataclass(frozen=True)
class Drawing:
    width: int
    height: int
    frames: list[Frame]
    cards: list[PlacedCard]
    links: list[PlacedLink]

    @property
    def dense(self) -> bool:
        return len(self.links) > _MOST_LABELS


def draw_sheet(sheet: Sheet, worst: int) -> Drawing:
    sharing = Counter(card.site for card in sheet.cards)
    cards = [_measured(card, sharing[card.site] == 1, len(sheet.cards) > _CROWDED) for card in sheet.cards]
    sizes = np.array([(card.width, card.height) for card in cards], dtype=float)
    centres, frames, extent = lay_out(sheet, sizes)
    frames = [replace(frame, site=_short(frame.site)) for frame in frames]
    boxes = np.hstack([centres - sizes / 2, centres + sizes / 2])
    titles = [(f.x + 8, f.y + 4, f.x + 10 + 8 * cell_len(f.site), f.y + 21) for f in frames]
    obstacles = np.array([*boxes, *titles])
    board = Board(extent, obstacles, np.array([(f.x, f.y, f.x + f.width, f.y + f.height) for f in frames]))
    lines = _wired(sheet, board, boxes)
    links = _labelled(sheet, worst, lines, Room(extent, obstacles, list(lines.values())))
    placed = [replace(card, x=x, y=y) for card, (x, y) in zip(cards, boxes[:, :2].tolist(), strict=True)]
    return Drawing(int(extent[0]), int(extent[1]), frames, placed, links)


def _measured(card: Card, alone: bool, crowded: bool) -> PlacedCard:
    label, lines = _short(card.name), list(_lines(card, crowded))
    if alone and card.site and card.site.lower() not in card.name.lower():
        lines.insert(0, Line("note", _short(card.site)))
    width = max([_NAME * cell_len(label), *(_SMALL * cell_len(line.text) for line in lines)]) + 14
    return PlacedCard(card, label, lines, 2 * math.ceil(width / 2), _NAME_HEIGHT + _LINE_HEIGHT * len(lines))


def _lines(card: Card, crowded: bool) -> Iterator[Line]:
    """A long list of names runs in several columns."""
    for kind, alike in groupby(card.lines, lambda line: line.kind):
        texts = [_short(line.text, 2 * _LONGEST_NAME) for line in alike]
        columns = math.ceil(len(texts) ** 0.5 / 2.5) if kind in ("source", "target", "name") else 1
        if kind != "size" or not crowded:
            yield from (
                Line(kind, ", ".join(texts[at : at + columns])) for at in range(0, len(texts), columns)
            )


def _short(text: str, most: int = _LONGEST_NAME) -> str:
    """Routers' names tend to differ at both ends, so the middle goes."""
    text, half = one_line(text), most // 2
    return text if len(text) <= most else f"{text[:half]}…{text[1 - half :]}"


def _wired(sheet: Sheet, board: Board, boxes: Points) -> dict[MapLink, Points]:
    """Straight links first; of the others, attacks and then short links get the best lanes."""
    links = sorted(sheet.links, key=lambda link: (not link.attack, math.dist(boxes[link.a], boxes[link.b])))
    straight = {link: board.straight(boxes[link.a], boxes[link.b]) for link in links}
    return {
        link: board.around(boxes[link.a], boxes[link.b]) if line is None else line
        for link, line in straight.items()
    }


def _labelled(sheet: Sheet, worst: int, lines: dict[MapLink, Points], room: Room) -> list[PlacedLink]:
    """The widest attacks choose their labels' spots first, and are drawn last."""
    links = sorted(lines, key=lambda link: (-link.attack, -sum(link.speeds)))
    fastest = max((sum(link.speeds) for link in links), default=0) or 1
    arrows = {
        link: [
            _arrow(line, room)
            for line, bps in ((lines[link], link.forward), (lines[link][::-1], link.backward))
            if bps
        ]
        for link in links
    }
    placed = []
    for link in links:
        state, text = link.state(worst), short_rate(link.attack) if link.attack else link.speed
        is_open, spot = state == "open", None
        if is_open or len(links) <= _MOST_LABELS:
            spot = room.label(lines[link], np.array([_SMALL * len(text) + 2, 12]), insist=is_open)
        stroke = (
            1.6 + 1.8 * min(link.attack / worst, 1)
            if is_open
            else 0.9 + 2.3 * (sum(link.speeds) / fastest) ** 0.5
        )
        title, reach = _title(sheet, link), _reach(sheet, link)
        label = (text, *spot) if spot else None
        placed.append(
            PlacedLink(state, _path(lines[link]), round(stroke, 1), title, reach, arrows[link], label)
        )
    return placed[::-1]


def _path(line: Points) -> str:
    """With rounded corners, so that a bend does not look like a crossing."""
    path = "M{:.0f} {:.0f}".format(*line[0])
    for before, corner, after in zip(line, line[1:], line[2:], strict=False):
        start, stop = (corner + np.clip((end - corner) / 2, -9, 9) for end in (before, after))
        path += "L{:.0f} {:.0f}Q{:.0f} {:.0f} {:.0f} {:.0f}".format(*start, *corner, *stop)
    return path + "L{:.0f} {:.0f}".format(*line[-1])


def _reach(sheet: Sheet, link: MapLink) -> str:
    a, b = sheet.cards[link.a], sheet.cards[link.b]
    apart = a.site != b.site or (a.site is None and "group" in (a.role, b.role))
    return "backbone" if apart and not a.upstream and not b.upstream else "local"


def _arrow(line: Points, room: Room) -> tuple[int, ...]:
    """At the line's end."""
    angle = math.atan2(*(line[-1] - line[-2])[::-1])
    spot = line[-1] - 5 * np.array([math.cos(angle), math.sin(angle)])
    room.take(spot, np.array([6.0, 6.0]))
    return round(spot[0]), round(spot[1]), round(math.degrees(angle))


def _title(sheet: Sheet, link: MapLink) -> str:
    a, b = sheet.cards[link.a].name, sheet.cards[link.b].name
    attacks = (
        f"; attack towards {end}: {format_rate(bps)}"
        for end, bps in ((b, link.forward), (a, link.backward))
        if bps
    )
    return f"{a} to {b}: {link.speed}{''.join(attacks)}"
