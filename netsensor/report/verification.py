"""The outcome of `verify` for the terminal and for scripts."""

from dataclasses import asdict
from typing import Any

from rich.console import Group, RenderableType

from netsensor.planning.plan import Plan
from netsensor.planning.verify import Standing
from netsensor.report import wording
from netsensor.report.layout import Cell, facts, text
from netsensor.report.terminal import differences_view
from netsensor.units import count, format_share


def verification_view(plan: Plan, wrong: list[str], standing: Standing | None) -> RenderableType:
    rows: list[tuple[Cell, Cell]] = [("Plan", f"{plan.id}: {plan.goal.sentence}")]
    if wrong:
        return facts([*rows, *(("Figures", text(f"WRONG: {each}", "bold red")) for each in wrong)])
    rows.append(
        (
            "Figures",
            text(f"right: the flows to {count(len(plan.targets), 'target')} were recomputed", "green"),
        )
    )
    if standing is None:
        return facts([*rows, ("Today", "not checked: run this in the workspace, or give --topology")])
    quality = f"its sensors give quality {format_share(standing.quality)}"
    if standing.faults:
        rows += [
            ("Today", text(f"NO LONGER HOLDS: {quality}", "bold red")),
            *(("", each) for each in standing.faults),
        ]
    else:
        rows.append(("Today", text(f"still holds: {quality}", "green")))
    if standing.partial:
        rows.append(("", text(wording.PARTIAL, "bold red")))
    changed = (
        ["", "Since the plan:", differences_view(standing.differences, most=30)]
        if standing.differences
        else []
    )
    return Group(facts(rows), *changed)


def verification_data(plan: Plan, wrong: list[str], standing: Standing | None) -> dict[str, Any]:
    today = standing and {
        "holds": not standing.faults,
        "quality": float(standing.quality),
        "partial": standing.partial,
        "faults": list(standing.faults),
        "differences": [asdict(difference) for difference in standing.differences],
    }
    return {"id": plan.id, "figures_right": not wrong, "wrong_figures": wrong, "today": today}
