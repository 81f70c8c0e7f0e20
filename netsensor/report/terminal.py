"""A plan for the terminal."""

from collections.abc import Iterator, Sequence

from rich.console import Group, RenderableType

from netsensor.notes import some
from netsensor.planning.plan import Difference, Obstacle, Plan
from netsensor.report import proof, wording
from netsensor.report.layout import context, facts, grid, qualifiers_view, text
from netsensor.report.work_order import WorkOrderView
from netsensor.units import count, format_rate

_MOST_TARGETS = 30
_MOST_LINES = 8
_MOST_FIGURES = 4  # columns of rates that fit beside the names


def plan_view(plan: Plan) -> RenderableType:
    parts = context(plan.inputs, plan.notes, plan.created_at, ("Goal", wording.goal(plan)))
    if plan.obstacle:
        parts += _obstacle(plan, plan.obstacle)
    elif plan.changes:
        parts += [WorkOrderView(plan), ""]
    parts += [
        *_targets(plan),
        "",
        *qualifiers_view(plan),
        text(wording.summary(plan), "bold red" if plan.obstacle else "bold"),
    ]
    if not plan.obstacle:
        parts += [] if plan.cost is None else [text(wording.cost(plan), "bold")]
        parts += [text(line, "" if plan.status == "optimal" else "yellow") for line in proof.confidence(plan)]
    if plan.id:
        hint = " For a change review: netsensor report" if plan.work else ""
        parts.append(text(f"Saved as {plan.id}.{hint}", "dim"))
    return Group(*parts)


def differences_view(differences: Sequence[Difference], most: int | None = None) -> RenderableType:
    rows: list[tuple[str, str]] = [(difference.topic, difference.text) for difference in differences[:most]]
    if len(rows) < len(differences):
        rows.append(("", f"and {len(differences) - len(rows):,} more: see netsensor diff"))
    return facts(rows) if rows else text("No differences.")


def _targets(plan: Plan) -> Iterator[RenderableType]:
    headers, rows, qualities = wording.target_table(plan, _MOST_FIGURES)
    yield grid(
        [*rows[:_MOST_TARGETS], [text(cell, "bold") for cell in qualities]], headers, "l" + "r" * len(headers)
    )
    if len(rows) > _MOST_TARGETS:
        rest = count(len(rows) - _MOST_TARGETS, "more target")
        yield text(f"{rest}, none worse than these: see --format csv --table targets", "dim")
    remarks = (wording.worse_off(plan), "" if plan.obstacle else wording.no_gain(plan))
    yield from (text(remark, "yellow") for remark in remarks if remark)


def _obstacle(plan: Plan, obstacle: Obstacle) -> list[RenderableType]:
    links = [f"{link.tail} -> {link.head} ({format_rate(link.bps)})" for link in obstacle.links]
    rows = [("Why not", obstacle.reason)]
    rows += [("Links", some(links, _MOST_LINES))] if links else []
    rows += [
        ("" if position else "Try", remedy) for position, remedy in enumerate(obstacle.remedies[:_MOST_LINES])
    ]
    return [facts(rows), ""]
