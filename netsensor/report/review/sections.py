"""The sections of the review report, in order."""

from collections.abc import Iterator, Sequence

from netsensor.notes import some
from netsensor.planning.plan import OpenLink, Plan
from netsensor.planning.review import Review
from netsensor.report import wording
from netsensor.report.review import basis, hardware, summary
from netsensor.report.review.document import (
    OPEN_ROWS,
    Block,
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

_MOST_LINKS = 30  # for each target; the rest are counted


def review_document(review: Review) -> Document:
    plan = review.plan
    sections: dict[str, list[Block]] = {
        "Map": [map_scope(review)],
        "Targets": list(_targets(review)),
        "Bill of materials": list(hardware.materials(plan)) if plan.has_catalogue else [],
        "Sensors": list(hardware.sensors(review)),
        "Cabling": list(hardware.cabling(review)) if plan.names_links else [],
        "Steps and rollback": list(hardware.steps(review)),
        "Since the last plan": list(_since_last(plan)),
        f"Quality against {'price' if plan.has_catalogue else 'number of sensors'}": list(_curve(review)),
        "Unexplained ports": list(basis.unexplained_ports(plan)),
        "Assumptions": list(basis.assumptions(plan)),
        "Provenance": list(basis.provenance(plan)),
    }
    return Document(
        title=f"DDoS sensor plan {plan.id or '(not saved)'}",
        subtitle=f"Goal: {wording.goal(plan)}. Network: {wording.network(plan.inputs, plan.created_at)}. "
        f"Planned {format_time(plan.created_at)}.",
        alerts=summary.alerts(review),
        answers=summary.answers(review),
        sections=[Section(title, blocks) for title, blocks in sections.items() if blocks],
    )


def _targets(review: Review) -> Iterator[Block]:
    plan = review.plan
    headers, rows, footer = wording.target_table(plan)
    yield Paragraph("The worst attack on each target, taken on its own.")
    yield from shortened(
        Table(headers, [*rows, footer] if len(rows) < OPEN_ROWS else rows, "l" + "r" * len(headers)),
        OPEN_ROWS,
        "targets",
    )
    if plan.any_path is not None:
        yield from _routes(review)
    if carrying := [(name, _links(review.links[name])) for name, *_ in rows if review.links[name]]:
        explanation = Paragraph(
            "One way in which each worst attack can flow; others may reach the same rate."
        )
        table = Table(("Target", "Links, the busiest first"), carrying)
        yield Folded("The links that still carry each attack", [explanation, table])


def _routes(review: Review) -> Iterator[Block]:
    plan = review.plan
    none = "none: no failure lets more through" if plan.goal.link_failures else "not considered"
    rows = [
        (target.name, target.failed_link or none, wording.route(routes[0], "→") if routes else "none")
        for target in sorted(plan.targets, key=lambda target: (-target.after, target.name))
        for routes in [review.routes[target.name]]
    ]
    yield Paragraph("The link failure that hurts each target most, and the widest route that is open then.")
    yield from shortened(
        Table(("Target", "Worst link failure", "Widest open route"), rows), OPEN_ROWS, "targets"
    )


def _links(links: Sequence[OpenLink]) -> str:
    return some([f"{link.tail} → {link.head} ({format_rate(link.bps)})" for link in links], _MOST_LINKS)


def _since_last(plan: Plan) -> Iterator[Block]:
    since = plan.since_last
    if since is None:
        yield Paragraph("There is no earlier plan to compare with.")
    elif not since.differences:
        yield Paragraph(f"Nothing has changed since plan {since.plan_id}.")
    else:
        yield Paragraph(f"Compared with plan {since.plan_id}:")
        rows = [(difference.topic, difference.text) for difference in since.differences]
        yield from shortened(Table(("What", "Change"), rows), OPEN_ROWS, "changes")


def _curve(review: Review) -> Iterator[Block]:
    plan, curve = review.plan, review.curve
    priced = curve.unit == "price"
    yield Paragraph(
        f"The best quality for each {'price' if priced else 'number of sensors'} under the placement "
        f"rules, whatever "
        f"{'' if priced else 'the cost, '}the number of changes or the targets' own limits, "
        f"and with no sensor failed."
    )
    planned = (plan.cost or 0) if priced else len(plan.sensors)
    yield CurveChart(curve, None if plan.obstacle else (planned, plan.after))
    rows = [
        (
            curve.label(point.count) + " (as planned)" * (point.count == planned and not plan.obstacle),
            format_share(curve.quality(point.worst)),
            format_rate(point.worst),
            f"{point.protected} of {curve.targets}",
            "yes" if point.proven else f"no; at least {format_rate(point.lower_bound)}",
        )
        for point in curve.points
    ]
    headers = (curve.unit.capitalize(), "Best quality", "Worst attack", "Targets protected", "Proven")
    yield Folded("The curve in figures", [Table(headers, rows, "lrrrl")])
