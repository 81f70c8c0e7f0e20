"""The quality curve for the terminal and for scripts."""

from typing import Any

from rich.console import Group, RenderableType

from netsensor import clock
from netsensor.planning.curve import Curve
from netsensor.planning.inputs import Inputs
from netsensor.report.data import context_data, csv_text
from netsensor.report.layout import Cell, context, grid, text
from netsensor.units import format_rate, format_share, to_mbps

_BAR_WIDTH = 25


def frontier_view(curve: Curve, inputs: Inputs) -> RenderableType:
    def row(sensors: int, worst: int, remark: str, style: str) -> tuple[int, list[Cell]]:
        quality = curve.quality(worst)
        bar = ("#" * int(quality * _BAR_WIDTH)).ljust(_BAR_WIDTH, ".")
        return sensors, [
            text(cell, style)
            for cell in (str(sensors), format_rate(worst), format_share(quality), bar, remark)
        ]

    rows = [
        row(point.count, point.worst, "proven", "")
        if point.proven
        else row(point.count, point.worst, f"bound {format_rate(point.lower_bound)}", "yellow")
        for point in curve.points
    ]
    rows.append(row(curve.today_count, curve.today, "< deployed today", "bold cyan"))
    in_order = (cells for _, cells in sorted(rows, key=lambda each: each[0]))
    table = grid(in_order, ("Sensors", "Worst attack", "Quality", "", ""), "rrrll")
    return Group(*context(inputs, curve.notes, clock.now()), table)


def frontier_data(curve: Curve, inputs: Inputs) -> dict[str, Any]:
    return {
        "baseline_mbps": to_mbps(curve.baseline),
        "points": [
            {
                **_figures(curve, point.count, point.worst),
                "proven": point.proven,
                "lower_bound": to_mbps(point.lower_bound),
                "sensors": list(point.sensors),
            }
            for point in curve.points
        ],
        "today": _figures(curve, curve.today_count, curve.today),
        **context_data(inputs, curve.notes),
    }


def frontier_csv(curve: Curve) -> str:
    rows: list[tuple[object, ...]] = [
        (
            "best",
            *_figures(curve, point.count, point.worst).values(),
            str(point.proven).lower(),
            to_mbps(point.lower_bound),
            "; ".join(point.sensors),
        )
        for point in curve.points
    ]
    rows.append(("today", *_figures(curve, curve.today_count, curve.today).values(), None, None, None))
    return csv_text(
        ("placement", "count", "uncontrolled_mbps", "quality", "proven", "lower_bound", "sensors"), rows
    )


def _figures(curve: Curve, sensors: int, worst: int) -> dict[str, int | float]:
    return {"count": sensors, "uncontrolled_mbps": to_mbps(worst), "quality": float(curve.quality(worst))}
