"""Coordinates for the curve of the HTML report."""

from dataclasses import dataclass

from netsensor.report.review.document import CurveChart
from netsensor.units import format_share

_CHARACTER = 8.5  # the most that one is wide


@dataclass(frozen=True)
class Dot:
    kind: str  # proven, unproven, planned or today
    tick: str  # its number of sensors, or its price
    quality: str
    x: float
    y: float
    labelled: bool


def draw_curve(chart: CurveChart) -> list[Dot]:
    """On a plot that spans x from 80 to 440, and y from 220 (quality 0) to 30 (quality 1).

    Prices can lie close together, so a point is labelled only where there is room.
    """
    curve = chart.curve
    marks = [("proven" if point.proven else "unproven", point.count, point.worst) for point in curve.points]
    if chart.planned:
        marks.append(("planned", *chart.planned))
    counts = [count for _, count, _ in marks] or [curve.now.count]
    low, high = min(counts), max(counts)
    if low <= curve.now.count <= high:
        marks.append(("today", curve.now.count, curve.now.worst))
    dots, free_from = [], 0.0
    for kind, count, worst in marks:
        tick, quality = curve.label(count), curve.quality(worst)
        x, y = 80 + 360 * float((count - low) / (high - low or 1)), 220 - 190 * float(quality)
        reach = _CHARACTER * max(len(tick), len("99.9%")) / 2
        if labelled := kind in ("proven", "unproven") and x - reach >= free_from:
            free_from = x + reach + 4
        dots.append(Dot(kind, tick, format_share(quality), round(x, 1), round(y, 1), labelled))
    return dots
