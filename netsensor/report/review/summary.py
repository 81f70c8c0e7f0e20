"""The first screen: what changes, what it buys, how sure we are."""

from collections import Counter
from collections.abc import Iterator

from netsensor.notes import some
from netsensor.planning.coverage import Coverage
from netsensor.planning.review import Review
from netsensor.report import proof, wording
from netsensor.report.qualifiers import qualifiers
from netsensor.report.review.document import Alert, Block, Bullets, Paragraph, Section, shortened
from netsensor.units import count, format_rate, format_share


def alerts(review: Review) -> list[Block]:
    inputs = review.plan.inputs
    partial = [Alert(wording.PARTIAL)] if inputs.partial else []
    return [
        *partial,
        *(Alert(f"{label}: {words}") for label, words, grave in qualifiers(review.plan) if grave),
        *(Alert(f"What if: {what}. This is not the network as it is.") for what in inputs.what_if),
    ]


def answers(review: Review) -> list[Section]:
    return [
        Section("What changes", list(_changes(review))),
        Section("What it buys", list(_benefit(review))),
        Section("How sure we are", list(_confidence(review))),
    ]


def _changes(review: Review) -> Iterator[Block]:
    plan = review.plan
    yield Paragraph(wording.summary(plan))
    if plan.obstacle:
        yield from shortened(Bullets([plan.obstacle.reason, *plan.obstacle.remedies]), 4, "remedies")
    elif plan.work:
        yield from shortened(
            Bullets([wording.capitalised(step.change.sentence) for step in review.steps]), 5, "changes"
        )


def _benefit(review: Review) -> Iterator[Block]:
    plan = review.plan
    yield Paragraph(wording.benefit(plan))
    points = [f"With no sensors the worst attack would be {format_rate(plan.baseline)}."]
    if plan.after_failure is not None:
        points.append(
            f"If any one sensor fails, quality is at least {format_share(plan.quality(plan.after_failure))}."
        )
    if plan.cost is not None:
        points.append(wording.cost(plan))
    points += filter(None, [wording.worse_off(plan), wording.no_gain(plan)])
    points += [f"{label}: {words}" for label, words, grave in qualifiers(plan) if not grave]
    if dips := [step.during for step in review.steps if step.dips and step.during > plan.today]:
        points.append(f"Quality dips to {format_share(plan.quality(max(dips)))} during the work.")
    yield Bullets(points)


def _confidence(review: Review) -> Iterator[Block]:
    plan = review.plan
    first, *points = proof.confidence(plan)
    yield Paragraph(first)
    boxes = (
        "with boxes that fit their links" if plan.has_catalogue else "with sensors that cope with their load"
    )
    points.append(f"Every flow here is an exact maximum flow, {boxes}.")
    if not plan.overrun and (
        overloaded := [box for duty in review.duties if duty.overloaded for box in duty.boxes]
    ):
        points.append(f"More can reach {some(overloaded)} than the rated throughput.")
    if lost := plan.doing("unlocated"):
        points.append(f"Not found in the topology: {some([change.box for change in lost])}.")
    unexplained = coverage.unexplained if (coverage := Coverage.of(plan.inputs.topology)) else 0
    if unexplained:
        points.append(f"What is behind {count(unexplained, 'port')} is not known: see Unexplained ports.")
    kinds = Counter[str](note.kind for note in plan.notes if note.kind != "info")
    for kind, label in wording.CAVEAT_LABELS.items():
        if kinds[kind]:
            points.append(f"{label} data: see {count(kinds[kind], 'note')} under Assumptions.")
    if kinds["warning"]:
        points.append(f"See {count(kinds['warning'], 'warning')} under Assumptions.")
    yield Bullets(points if kinds or unexplained else [*points, "No data is stale, assumed or missing."])
