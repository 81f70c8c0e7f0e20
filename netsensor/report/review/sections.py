"""The sections of the review report, in order."""

from collections.abc import Iterator, Sequence

from netsensor.notes import some
from netsensor.planning.plan import OpenLink, Plan
from netsensor.planning.review import Review
from netsensor.planning.rollout import Step, rollback
from netsensor.planning.sensors import overload_warnings
from netsensor.report import wording
from netsensor.report.review import basis, summary
from netsensor.report.review.document import (
    Alert,
    Block,
    Code,
    CurveChart,
    Document,
    Folded,
    Paragraph,
    Section,
    Table,
    shortened,
)
from netsensor.report.review.map.scope import map_scope
from netsensor.units import format_rate, format_share, format_time

_OPEN_ROWS = 12
_MOST_LINKS = 30  # for each target; the rest are counted


def review_document(review: Review) -> Document:
    plan = review.plan
    sections: dict[str, list[Block]] = {
        "Map": [map_scope(review)],
        "Targets": list(_targets(review)),
        "Sensors": list(_sensors(review)),
        "Steps and rollback": list(_steps(review)),
        "Since the last plan": list(_since_last(plan)),
        "Quality against number of sensors": list(_curve(review)),
        "Assumptions": list(basis.assumptions(plan)),
        "Provenance": list(basis.provenance(plan)),
    }
    return Document(
        title=f"DDoS sensor plan {plan.id or '(not saved)'}",
        subtitle=f"Goal: {wording.goal(plan)}. Network: {wording.network(plan.inputs, plan.created_at)}. "
        f"Planned {format_time(plan.created_at)}.",
        alerts=summary.alerts(review),
        answers=summary.answers(review),
        sections=[Section(title, blocks) for title, blocks in sections.items()],
    )


def _targets(review: Review) -> Iterator[Block]:
    plan = review.plan
    headers, rows, footer = wording.target_table(plan)
    yield Paragraph("The worst attack on each target, taken on its own.")
    yield from shortened(
        Table(headers, [*rows, footer] if len(rows) < _OPEN_ROWS else rows, "l" + "r" * len(headers)),
        _OPEN_ROWS,
        "targets",
    )
    if carrying := [(name, _links(review.links[name])) for name, *_ in rows if review.links[name]]:
        explanation = Paragraph(
            "One way in which each worst attack can flow; others may reach the same rate."
        )
        table = Table(("Target", "Links, the busiest first"), carrying)
        yield Folded("The links that still carry each attack", [explanation, table])


def _links(links: Sequence[OpenLink]) -> str:
    return some([f"{link.tail} → {link.head} ({format_rate(link.bps)})" for link in links], _MOST_LINKS)


def _sensors(review: Review) -> Iterator[Block]:
    plan = review.plan
    if not review.duties:
        yield Paragraph("There are no sensors.")
        return
    yield Paragraph("Why each sensor is there, and the most that can reach it past the others.")
    rows = [
        (
            duty.label,
            wording.loss(duty) + (_held_by(review, duty.node) if not duty.exposures else ""),
            format_share(plan.quality(duty.worst_without)),
            format_rate(duty.load),
            "unknown" if duty.rating is None else format_rate(duty.rating) + " (exceeded)" * duty.overloaded,
        )
        for duty in sorted(review.duties, key=lambda duty: (not duty.overloaded, -duty.worst_without))
    ]
    headers = ("Sensor", "Its loss lets through", "Quality without it", "Worst load", "Rated")
    yield from shortened(Table(headers, rows, "llrrr"), _OPEN_ROWS, "sensors")
    yield from map(Alert, overload_warnings(review.duties))


def _held_by(review: Review, node: str) -> str:
    scenario, goal = review.scenario, review.plan.goal
    if scenario.number[node] in scenario.problem.required:
        return " (a pin or a rule keeps it)"
    return " (it backs up another sensor)" if goal.survive else ""


def _steps(review: Review) -> Iterator[Block]:
    plan = review.plan
    if not review.steps:
        yield Paragraph("There is nothing to carry out.")
        return
    yield Paragraph(
        f"Adds come first and removals last. Quality today is {format_share(plan.quality(plan.today))}."
    )
    yield from shortened(_step_table(plan, review.steps), _OPEN_ROWS, "steps")
    for step in review.steps:
        if step.dips:
            was, during = (format_share(plan.quality(bps)) for bps in (step.before, step.during))
            yield Alert(f"While {step.change.box} is in transit, quality dips from {was} to {during}.")
        elif step.exposed:
            yield Alert(f"While {step.change.box} is in transit, more gets through to {some(step.exposed)}.")
    if plan.id:
        yield Paragraph("When the work is done, record it:")
        yield Code(f"netsensor record {plan.id}")
    yield Folded(
        "Rollback: undo the steps already done, last first", [_step_table(plan, rollback(review.steps))]
    )


def _step_table(plan: Plan, steps: Sequence[Step]) -> Table:
    rows = [
        (
            str(number),
            wording.capitalised(step.change.sentence),
            format_share(plan.quality(step.during)) + " (dip)" * step.dips
            if step.change.action == "move"
            else "",
            format_share(plan.quality(step.after)),
            format_rate(step.after),
        )
        for number, step in enumerate(steps, 1)
    ]
    return Table(("Step", "Action", "Quality during", "Quality after", "Worst attack after"), rows, "rlrrr")


def _since_last(plan: Plan) -> Iterator[Block]:
    since = plan.since_last
    if since is None:
        yield Paragraph("There is no earlier plan to compare with.")
    elif not since.differences:
        yield Paragraph(f"Nothing has changed since plan {since.plan_id}.")
    else:
        yield Paragraph(f"Compared with plan {since.plan_id}:")
        rows = [(difference.topic, difference.text) for difference in since.differences]
        yield from shortened(Table(("What", "Change"), rows), _OPEN_ROWS, "changes")


def _curve(review: Review) -> Iterator[Block]:
    plan, curve = review.plan, review.curve
    yield Paragraph(
        "The best quality for each number of sensors under the placement rules, "
        "whatever the cost, the number of changes or the targets' own limits, and with no sensor failed."
    )
    yield CurveChart(curve, None if plan.obstacle else (len(plan.sensors), plan.after))
    rows = [
        (
            str(point.count) + " (as planned)" * (point.count == len(plan.sensors) and not plan.obstacle),
            format_share(curve.quality(point.worst)),
            format_rate(point.worst),
            "yes" if point.proven else f"no; at least {format_rate(point.lower_bound)}",
        )
        for point in curve.points
    ]
    yield Folded(
        "The curve in figures", [Table(("Sensors", "Best quality", "Worst attack", "Proven"), rows, "lrrl")]
    )
