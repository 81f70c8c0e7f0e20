"""The quality curve for the terminal and for scripts."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

from rich.console import Group, RenderableType

from netsensor import clock
from netsensor.planning.curve import Curve, Point
from netsensor.planning.inputs import Inputs
from netsensor.report.data import context_data, csv_text, number, routing_data
from netsensor.report.layout import Cell, context, grid, routing_row, text
from netsensor.report.qualifiers import optional_mbps
from netsensor.solver.goal import Goal
from netsensor.units import format_rate, format_share, to_mbps

_BAR_WIDTH = 25


def frontier_view(curve: Curve, inputs: Inputs, goal: Goal) -> RenderableType:
    """One more column for each figure that the best quality would otherwise hide."""
    every = (*curve.points, curve.now)
    stands_still = any(first.worst == second.worst for first, second in pairwise(curve.points))
    extras: dict[str, Callable[[Point], str]] = {}
    if curve.unit == "price":
        extras["Boxes"] = lambda point: str(point.boxes)
    if stands_still:
        extras["Protects"] = lambda point: f"{point.protected} of {curve.targets}"
    if curve.now.worst_case is not None:
        extras["Worst case"] = lambda point: format_share(curve.quality(point.worst_case or 0))
    if curve.now.any_path is not None:
        extras["Any path"] = lambda point: format_share(curve.quality(point.any_path or 0))
    width = max(_BAR_WIDTH - 10 * len(extras), 0)

    def row(point: Point) -> list[Cell]:
        quality = curve.quality(point.worst)
        remark, style = (
            ("proven", "") if point.proven else (f"bound {format_rate(point.lower_bound)}", "yellow")
        )
        if point is curve.now:
            remark, style = "< deployed today", "bold cyan"
        figures = curve.label(point.count), format_rate(point.worst), format_share(quality)
        bar = ("#" * int(quality * width)).ljust(width, ".")
        return [
            text(cell, style) for cell in (*figures, *(cell(point) for cell in extras.values()), bar, remark)
        ]

    headers = (curve.unit.capitalize(), "Worst attack", "Quality", *extras, "", "")
    table = grid(map(row, sorted(every, key=lambda point: point.count)), headers, "r" * (3 + len(extras)))
    basis = routing_row(goal)
    if inputs.files.policy.rules.unexplained_ports == "attack" and inputs.topology.ports is not None:
        basis.append(("Figures", "are the worst case, with an attacker behind each unexplained port"))
    return Group(*context(inputs, curve.notes, clock.now(), *basis), table)


def frontier_data(curve: Curve, inputs: Inputs, goal: Goal) -> dict[str, Any]:
    return {
        "baseline_mbps": to_mbps(curve.baseline),
        "points": [
            {
                **_figures(curve, point),
                "proven": point.proven,
                "lower_bound": to_mbps(point.lower_bound),
                "sensors": list(point.sensors),
                **_extras(curve, point),
            }
            for point in curve.points
        ],
        "today": _figures(curve, curve.now) | _extras(curve, curve.now),
        **routing_data(goal),
        **context_data(inputs, curve.notes),
    }


def frontier_csv(curve: Curve) -> str:
    def row(kind: str, point: Point, *proof: object) -> tuple[object, ...]:
        return kind, *_figures(curve, point).values(), *proof, *_extras(curve, point).values()

    rows = [
        row("best", point, str(point.proven).lower(), to_mbps(point.lower_bound), "; ".join(point.sensors))
        for point in curve.points
    ]
    header = "placement", "count", "uncontrolled_mbps", "quality", "proven", "lower_bound", "sensors"
    return csv_text((*header, *_extras(curve, curve.now)), [*rows, row("today", curve.now, None, None, None)])


def _figures(curve: Curve, point: Point) -> dict[str, int | float | None]:
    return {
        "count": point.boxes if curve.unit == "price" else number(point.count),
        "uncontrolled_mbps": to_mbps(point.worst),
        "quality": float(curve.quality(point.worst)),
    }


def _extras(curve: Curve, point: Point) -> dict[str, int | float | None]:
    extras = {
        "protected_targets": point.protected,
        "cost": number(point.count) if curve.unit == "price" else None,
        "worst_case_mbps": optional_mbps(point.worst_case),
        "any_path_mbps": optional_mbps(point.any_path),
    }
    return {key: value for key, value in extras.items() if value is not None}
