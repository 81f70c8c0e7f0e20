"""The outcome of `verify` for the terminal and for scripts."""

from dataclasses import asdict
from typing import Any

from rich.console import Group, RenderableType

from netsensor.planning.goals import in_words, routing_in_words
from netsensor.planning.plan import Plan
from netsensor.planning.verify import Outlook
from netsensor.report import wording
from netsensor.report.layout import Cell, facts, qualifiers_view, text
from netsensor.report.qualifiers import qualifier_data
from netsensor.report.terminal import differences_view
from netsensor.units import count, format_share, to_mbps


def verification_view(plan: Plan, wrong: list[str], today: Outlook | None) -> RenderableType:
    rows: list[tuple[Cell, Cell]] = [("Plan", f"{plan.id}: {in_words(plan.goal)}")]
    if wrong:
        return facts([*rows, *(("Figures", text(f"WRONG: {each}", "bold red")) for each in wrong)])
    rows.append(
        (
            "Figures",
            text(f"right: the flows to {count(len(plan.targets), 'target')} were recomputed", "green"),
        )
    )
    if today is None:
        return facts([*rows, ("Today", "not checked: run this in the workspace, or give --topology")])
    quality = f"its sensors give quality {format_share(today.quality(today.worst))}"
    quality += " with one failed" * today.goal.survive
    if routing_in_words(today.goal) != routing_in_words(plan.goal):
        quality += f", {routing_in_words(today.goal)}"
    if today.faults:
        rows += [
            ("Today", text(f"NO LONGER HOLDS: {quality}", "bold red")),
            *(("", each) for each in today.faults),
        ]
    else:
        rows.append(("Today", text(f"still holds: {quality}", "green")))
    if today.inputs.partial:
        rows.append(("", text(wording.PARTIAL, "bold red")))
    changed = (
        ["", "Since the plan:", differences_view(today.differences, most=30)] if today.differences else []
    )
    beyond = qualifiers_view(today)[:-1]
    return Group(facts(rows), *([""] if beyond else []), *beyond, *changed)


def verification_data(plan: Plan, wrong: list[str], today: Outlook | None) -> dict[str, Any]:
    outlook = today and {
        "holds": not today.faults,
        "quality": float(today.quality(today.worst)),
        "uncontrolled_mbps": to_mbps(today.worst),
        "partial": today.inputs.partial,
        **qualifier_data(today),
        "faults": list(today.faults),
        "differences": [asdict(difference) for difference in today.differences],
    }
    return {"id": plan.id, "figures_right": not wrong, "wrong_figures": wrong, "today": outlook}
