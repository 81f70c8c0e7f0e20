"""The sections of the report for those who buy, rack and cable."""

from collections.abc import Iterator, Sequence

from netsensor.notes import some
from netsensor.planning.changes import Change
from netsensor.planning.materials import bill_of_materials
from netsensor.planning.plan import Plan
from netsensor.planning.review import Review
from netsensor.planning.rollout import Step, rollback
from netsensor.planning.sensors import Duty
from netsensor.policy.goal import format_cost
from netsensor.report import wording
from netsensor.report.review.document import (
    OPEN_ROWS,
    Alert,
    Block,
    Code,
    Folded,
    Heading,
    Paragraph,
    Table,
    shortened,
)
from netsensor.units import count, format_rate, format_share


def materials(plan: Plan) -> Iterator[Block]:
    items = bill_of_materials(plan)
    if not items:
        yield Paragraph("There is nothing to buy.")
        return
    rows = [
        (item.name, str(item.quantity), format_cost(item.unit_price), format_cost(item.price))
        for item in items
    ]
    yield Table(
        ("Item", "Quantity", "Each", "Price"), [*rows, ("Total", "", "", format_cost(plan.cost or 0))], "lrrr"
    )


def sensors(review: Review) -> Iterator[Block]:
    plan = review.plan
    if not review.duties:
        yield Paragraph("There are no sensors.")
        return
    yield Paragraph("Why each sensor is there, and the most that can reach it past the others.")
    rows = [
        (
            duty.label,
            wording.loss(duty) + (_held_by(review, duty) if not duty.exposures else ""),
            format_share(plan.quality(duty.worst_without)),
            format_rate(duty.load),
            _rating(duty),
        )
        for duty in sorted(review.duties, key=lambda duty: (not duty.overloaded, -duty.worst_without))
    ]
    headers = ("Sensor", "Its loss lets through", "Quality without it", "Worst load", "Rated")
    yield from shortened(Table(headers, rows, "llrrr"), OPEN_ROWS, "sensors")


def cabling(review: Review) -> Iterator[Block]:
    """The boxes with work to do stand in the open."""
    plan, duties = review.plan, {box: duty for duty in review.duties for box in duty.boxes}
    if not plan.has_catalogue:
        yield Paragraph(
            "A sensor must inspect these links for the figures to hold, and none of them can be dropped. "
            "A box with no `ports` in deployed.yaml is taken to be inline on them."
        )
    busy = [change for change in plan.standing if change.is_work][:OPEN_ROWS]
    for change in busy:
        yield from _cables(change, duties.get(change.box))
    if rest := [change for change in plan.standing if change not in busy]:
        blocks = [block for change in rest for block in _cables(change, duties.get(change.box))]
        yield from (
            [Folded(count(len(rest), "other box", "other boxes"), blocks)]
            if busy or len(rest) > OPEN_ROWS
            else blocks
        )


def steps(review: Review) -> Iterator[Block]:
    plan = review.plan
    if not review.steps:
        yield Paragraph("There is nothing to carry out.")
        return
    yield Paragraph(
        f"Adds come first and removals last. Quality today is {format_share(plan.quality(plan.today))}."
    )
    yield from shortened(_step_table(plan, review.steps), 3 * OPEN_ROWS, "steps")
    for step in review.steps:
        state = "in transit" if step.change.action == "move" else "being re-cabled"
        if step.dips:
            was, during = (format_share(plan.quality(bps)) for bps in (step.before, step.during))
            yield Alert(f"While {step.change.box} is {state}, quality dips from {was} to {during}.")
        elif step.exposed:
            yield Alert(f"While {step.change.box} is {state}, more gets through to {some(step.exposed)}.")
    if plan.id:
        yield Paragraph("When the work is done, record it; with --step N, one step of it:")
        yield Code(f"netsensor record {plan.id}")
    yield Folded(
        "Rollback: undo the steps already done, last first", [_step_table(plan, rollback(review.steps))]
    )


def _cables(change: Change, duty: Duty | None) -> Iterator[Block]:
    model = f" ({change.model})" if change.model else ""
    yield Heading(f"{change.box}{model} on {change.after}: {wording.ACTION_WORDS[change.action]}")
    speeds = [cable.bps for cable in change.cables]
    total = "" if None in speeds or not speeds else f", {format_rate(sum(filter(None, speeds)))} in all"
    load = f" Worst load {format_rate(duty.load)}; rating {_rating(duty)}." if duty else ""
    yield Paragraph(f"{count(len(speeds), 'link')}{total}.{load}")
    rows = [
        (
            cable.port or "not named",
            cable.neighbour if cable.port else cable.name,
            wording.speed(cable),
            cable.description,
        )
        for cable in change.cables
    ]
    if rows:
        yield Table(("Port", "Neighbour", "Speed", "Description"), rows, "llrl")


def _rating(duty: Duty) -> str:
    return "unknown" if duty.rating is None else format_rate(duty.rating) + " (exceeded)" * duty.overloaded


def _held_by(review: Review, duty: Duty) -> str:
    problem = review.scenario.flows.problem
    if duty.site.node in problem.required or (
        problem.catalogue and duty.site.box in problem.catalogue.pinned
    ):
        return " (a pin or a rule keeps it)"
    if any(change.box in duty.boxes for change in review.plan.doing("spare")):
        return " (it is spare)"
    return " (it backs up another sensor)" if review.plan.goal.survive else ""


def _step_table(plan: Plan, steps: Sequence[Step]) -> Table:
    gaps = any(step.has_gap for step in steps)

    def row(number: str, action: str, during: str, after: int) -> tuple[str, ...]:
        return number, action, *[during] * gaps, format_share(plan.quality(after)), format_rate(after)

    rows = []
    for number, step in enumerate(steps, 1):
        during = format_share(plan.quality(step.during)) + " (dip)" * step.dips if step.has_gap else ""
        rows.append(row(str(number), wording.capitalised(step.change.sentence), during, step.after))
        for part, splice in enumerate(step.splices, 1):
            verb = "Put it inline on" if splice.inserted else "Take it off"
            action = f"{verb} the link from {splice.cable.label(splice.node)}"
            rows.append(row(f"{number}.{part}", action, "", splice.after))
    headers = ("Step", "Action", *["Quality during"] * gaps, "Quality after", "Worst attack after")
    return Table(headers, rows, "llrrr")
