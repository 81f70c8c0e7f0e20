"""Coordinates for the two drawings of the HTML report."""

import math
from dataclasses import dataclass

from netsensor.report.plain import one_line
from netsensor.report.review.document import CurveChart
from netsensor.report.review.map.layout import lay_out
from netsensor.report.review.map.scope import MapLink, MapNode, MapScope
from netsensor.units import format_rate, format_share

_WIDTH = 1100
_LONGEST_LABEL = 22
_CHARACTER = 7.3  # the width of one at 12 px in a monospace font


@dataclass(frozen=True)
class PlacedNode:
    node: MapNode
    label: str
    caption: str
    x: float
    y: float
    width: float
    height: float


@dataclass(frozen=True)
class PlacedLink:
    link: MapLink
    a: PlacedNode
    b: PlacedNode
    stroke: float
    title: str


@dataclass(frozen=True)
class MapDrawing:
    width: int
    height: int
    nodes: list[PlacedNode]
    links: list[PlacedLink]


def draw_map(scope: MapScope) -> MapDrawing:
    texts = [(_short(node.name), _short(node.caption)) for node in scope.nodes]
    sizes = [
        (max(len(label), 0.85 * len(caption)) * _CHARACTER + 14, 35.0 if caption else 21.0)
        for label, caption in texts
    ]
    index = {node.name: position for position, node in enumerate(scope.nodes)}
    area = sum(width * height for width, height in sizes)
    height = int(max(160 + 13 * len(sizes), 5 * area / _WIDTH))
    centres = lay_out(sizes, [(index[link.a], index[link.b]) for link in scope.links], _WIDTH, height)
    nodes = [
        PlacedNode(node, *text, round(float(x), 1), round(float(y), 1), round(size[0], 1), size[1])
        for node, text, (x, y), size in zip(scope.nodes, texts, centres, sizes, strict=True)
    ]
    fastest = max((link.bps for link in scope.links), default=0) or 1
    links = [
        PlacedLink(
            link,
            nodes[index[link.a]],
            nodes[index[link.b]],
            round(1.2 + 3.3 * math.sqrt(link.bps / fastest), 1),
            f"{link.a} to {link.b}: {format_rate(link.bps) if link.bps else 'several links'}",
        )
        for link in sorted(scope.links, key=lambda link: link.open)
    ]
    return MapDrawing(_WIDTH, height, nodes, links)


def _short(text: str) -> str:
    """Routers' names tend to differ at both ends, so the middle goes."""
    text, half = one_line(text), _LONGEST_LABEL // 2
    return text if len(text) <= _LONGEST_LABEL else f"{text[:half]}…{text[1 - half :]}"


@dataclass(frozen=True)
class Dot:
    kind: str  # proven, unproven, planned or today
    count: int
    label: str
    x: float
    y: float


def draw_curve(chart: CurveChart) -> list[Dot]:
    """On a plot that spans x from 90 to 610, and y from 220 (quality 0) to 30 (quality 1)."""
    curve = chart.curve
    marks = [("proven" if point.proven else "unproven", point.count, point.worst) for point in curve.points]
    if chart.planned:
        marks.append(("planned", *chart.planned))
    counts = [count for _, count, _ in marks] or [curve.today_count]
    low, high = min(counts), max(counts)
    if low <= curve.today_count <= high:
        marks.append(("today", curve.today_count, curve.today))
    return [
        Dot(
            kind,
            count,
            format_share(curve.quality(worst)),
            round(90 + 520 * (count - low) / max(high - low, 1), 1),
            round(220 - 190 * float(curve.quality(worst)), 1),
        )
        for kind, count, worst in marks
    ]
