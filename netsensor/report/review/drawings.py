"""Coordinates for the curve of the HTML report."""

from dataclasses import dataclass

from netsensor.report.review.document import CurveChart
from netsensor.units import format_share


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
