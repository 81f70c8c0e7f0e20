"""The sentences that every format shares."""

from collections.abc import Iterable
from datetime import datetime

from netsensor.notes import Note, NoteKind, some
from netsensor.planning.cables import Cable
from netsensor.planning.changes import Action, Change
from netsensor.planning.goals import in_words
from netsensor.planning.inputs import Inputs
from netsensor.planning.materials import bill_of_materials
from netsensor.planning.plan import Plan
from netsensor.planning.routes import Route
from netsensor.planning.sensors import Duty
from netsensor.policy.goal import format_cost
from netsensor.report.qualifiers import bounded_rate
from netsensor.units import count, format_duration, format_rate, format_share

CAVEAT_LABELS: dict[NoteKind, str] = {"missing": "Missing", "stale": "Stale", "assumed": "Assumed"}
ACTION_WORDS: dict[Action, str] = {
    "add": "add",
    "move": "move",
    "recable": "re-cable",
    "remove": "remove",
    "keep": "keep",
    "spare": "spare",
}
PARTIAL = "PARTIAL: part of the network is missing, so the real attack may be larger."


def caveats(notes: tuple[Note, ...]) -> list[Note]:
    """The notes that qualify the figures, and so belong in the result itself, gravest first."""
    return [note for kind in CAVEAT_LABELS for note in notes if note.kind == kind]


def network(inputs: Inputs, now: datetime) -> str:
    size = inputs.topology.size
    if (collection := inputs.collection) is None:
        return size
    snapshot = f" (snapshot {collection.snapshot})" if collection.snapshot else ""
    return f"{size}, polled {format_duration(now - collection.taken_at)} ago{snapshot}"


def goal(plan: Plan) -> str:
    if plan.goal.quality is None or plan.goal.each_target:
        return in_words(plan.goal)
    return f"{in_words(plan.goal)} (no attack above {format_rate(plan.goal.limit(plan.baseline) or 0)})"


def summary(plan: Plan) -> str:
    if plan.obstacle:
        best = plan.obstacle.best_flow
        which = "reachable quality" if plan.search.repeatable else "quality found in the time"
        return (
            f"No placement meets the goal. The best {which} is "
            f"{format_share(plan.quality(best))} ({bounded_rate(best)})."
        )
    spare = f", {len(plan.doing('spare'))} spare" if plan.doing("spare") else ""
    if not plan.work:
        boxes = (
            count(len(plan.standing), "box", "boxes")
            if plan.has_catalogue
            else count(len(plan.sensors), "sensor")
        )
        return f"No changes. {boxes} in service{spare}."
    actions = [each for each in ACTION_WORDS if each != "spare" and (each != "recable" or plan.doing(each))]
    return (
        f"Plan: {', '.join(f'{len(plan.doing(each))} to {ACTION_WORDS[each]}' for each in actions)}{spare}."
    )


def benefit(plan: Plan) -> str:
    today, after = (format_share(plan.quality(bps)) for bps in (plan.today, plan.after))
    if plan.today == plan.after:
        return f"Quality stays at {today}; the worst attack is {format_rate(plan.today)}."
    return (
        f"Quality {'rises' if plan.after < plan.today else 'falls'} from {today} to {after}; "
        f"the worst attack goes from {format_rate(plan.today)} to {format_rate(plan.after)}."
    )


def worse_off(plan: Plan) -> str:
    """Only the worst target counts towards quality, so others can lose by a better plan."""
    names = [target.name for target in plan.targets if target.after > target.today]
    return f"More gets through than today to {some(names)}." if names else ""


def no_gain(plan: Plan) -> str:
    """Quality speaks of the worst target alone, so a small one can stay wide open under a high figure."""
    open_ = sorted(
        (each for each in plan.targets if each.after == each.baseline > 0), key=lambda each: -each.after
    )
    names = some([f"{target.name} ({format_rate(target.after)})" for target in open_])
    return (
        f"{'Gains' if len(open_) == 1 else 'These gain'} nothing from the sensors: {names}." if open_ else ""
    )


def cost(plan: Plan) -> str:
    if plan.has_catalogue:
        items = ", ".join(f"{item.quantity} x {item.name}" for item in bill_of_materials(plan))
        return f"To buy: {items}, for {format_cost(plan.cost or 0)} in total." if items else "Nothing to buy."
    sensors = count(len(plan.sensors), "sensor")
    return "" if plan.cost is None else f"The cost of {sensors} is {format_cost(plan.cost)}."


def links(change: Change) -> str:
    """Links that go by a number bear their speed, since only that tells them apart."""

    def names(cables: Iterable[Cable]) -> str:
        return ", ".join(each.name + f" ({speed(each)})" * each.is_numbered for each in cables)

    left = [cable for cable in change.old_cables or () if cable not in change.cables]
    off = f"; off {names(left)}" if left and change.action == "recable" else ""
    return (names(change.cables) or ("no link" if change.price is None else "no link that counts")) + off


def speed(cable: Cable) -> str:
    return "unknown" if cable.bps is None else format_rate(cable.bps)


def target_table(plan: Plan, most_figures: int = 8) -> tuple[list[str], list[list[str]], list[str]]:
    """Headers, a row for each target with the worst first, and a row of qualities."""
    columns = {"No sensors": "baseline", "Today": "today"}
    columns |= {} if plan.obstacle else {"After": "after"}
    columns |= {"One fails": "after_failure"} if plan.goal.survive else {}
    own_limits = any(spec.limit is not None for spec in plan.inputs.files.policy.rules.targets)
    limits = {"Limit": "limit"} if own_limits or plan.goal.each_target else {}
    for header, field, shown in (
        ("Worst case", "worst_case", plan.open_ports),
        ("Any path", "any_path", plan.any_path is not None),
    ):
        if shown and len(columns) + len(limits) < most_figures:
            columns[header] = field
    qualities = [format_share(plan.quality(getattr(plan, field))) for field in columns.values()]
    columns |= limits
    rows = [
        [
            target.name,
            *("none" if (bps := getattr(target, f)) is None else bounded_rate(bps) for f in columns.values()),
        ]
        for target in sorted(plan.targets, key=lambda target: (-target.after, -target.today, target.name))
    ]
    return ["Worst attack on", *columns], rows, ["Quality", *qualities, *[""] * len(limits)]


def capitalised(sentence: str) -> str:
    return sentence[:1].upper() + sentence[1:]


def route(route: Route, arrow: str) -> str:
    return f" {arrow} ".join(route.nodes)


def loss(duty: Duty, most: int = 3) -> str:
    """What gets through if this sensor fails."""
    if not duty.exposures:
        return "nothing more"
    parts = [f"{format_rate(each.unguarded)} to {each.target}" for each in duty.exposures[:most]]
    rest = len(duty.exposures) - most
    return ", ".join(parts) + (f", and more to {count(rest, 'other target')}" if rest > 0 else "")
