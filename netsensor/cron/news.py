"""What makes a run worth a mail."""

from collections.abc import Iterator, Sequence

from netsensor.cron.new_notes import new_notes
from netsensor.notes import Note, some
from netsensor.planning.caveats import SILENT
from netsensor.planning.compare import compare_plans
from netsensor.planning.compare.figures import Shift, Weight, figure_shifts
from netsensor.planning.compare.networks import retired, turned
from netsensor.planning.compare.plans import CARRIED_OUT
from netsensor.planning.plan import Difference, Plan, SinceLast
from netsensor.planning.scenario import Scenario
from netsensor.policy.goal import GoalSpec
from netsensor.report.news import FEWEST_LINES, News
from netsensor.store.shelf import DamageNote
from netsensor.workspace import DEPLOYED, INVENTORY, POLICY, Workspace

_CAUSES = ("goal", "deployment", "policy", "speeds", "metrics", "links", "nodes", "ports")


def series_of(workspace: Workspace, asked: GoalSpec, snapshot: str | None) -> str:
    """How a plan was asked for: its files' names and its flags."""
    files = (workspace.inventory or INVENTORY, workspace.policy or POLICY, workspace.deployed or DEPLOYED)
    flags = asked.given | ({"snapshot": snapshot} if snapshot else {})
    return " ".join([*(file.name for file in files), *(f"{name}={value}" for name, value in flags.items())])


def since(previous: Plan | None, plan: Plan) -> SinceLast | None:
    return SinceLast(previous.id, tuple(compare_plans(previous, plan))) if previous and previous.id else None


def news_in(plan: Plan, previous: Plan | None) -> News | None:
    """A failure is news on every run; a change only once. `plan.since_last` compares with `previous`."""
    differences = plan.since_last.differences if plan.since_last else ()
    moved = [each for each in differences if isinstance(each, Shift)]
    if previous:
        after = (
            Shift("planned", f"after the plan, {each.text}")
            for each in figure_shifts(previous, plan, "after")
        )
        moved = [*figure_shifts(previous, plan, "today"), *(after if plan.work else ()), *moved]

    def shifts(weight: Weight) -> list[str]:
        return [each.text for each in moved if each.weight == weight]

    troubles, worse = list(_troubles(plan)), shifts("worse")
    notes = _new_warnings(previous, plan)
    done = [each.text.removeprefix(CARRIED_OUT) for each in differences if _is_step(each)]
    advice = [each.text for each in differences if each.topic == "advice"]
    reasons = {
        "the network is less safe": worse,
        **dict.fromkeys(troubles, True),
        "there is no earlier plan to compare with": previous is None,
        "the advice changed": advice or done,
        "the protection changed": moved,
        "there is a new warning": notes,
    }
    if not any(reasons.values()):
        return None
    causes = _causes(previous, plan, differences) if previous else []
    overruns = _overrun_notes(plan) if any("overrun" in text for text in (*worse, *shifts("doubt"))) else []
    return News(
        reasons=tuple(reason for reason, holds in reasons.items() if holds),
        since=previous.created_at if previous else None,
        worse=worse,
        troubles=troubles,
        warnings=[*shifts("doubt"), *(note.message for note in notes)],
        done=done,
        figures=shifts("neutral") or ([] if worse or advice or done else shifts("planned")),
        causes=causes,
        advice=advice,
        notes_told=frozenset([*notes, *overruns]),
    )


def _is_step(difference: Difference) -> bool:
    return difference.topic == "deployment" and difference.text.startswith(CARRIED_OUT)


def _troubles(plan: Plan) -> Iterator[str]:
    if plan.inputs.failed_devices:
        yield f"no answer from {some(plan.inputs.failed_devices)}"
    if plan.inputs.partial:
        yield "the topology is partial"
    if any(isinstance(note, DamageNote) for note in plan.notes):
        yield "a stored file is damaged"
    if plan.status == "infeasible":
        yield "no placement meets the goal"


def _new_warnings(previous: Plan | None, plan: Plan) -> list[Note]:
    notes = [note for note in plan.notes if note.kind != "info" and not isinstance(note, DamageNote)]
    if previous is None:
        return notes
    compared = _overrun_notes(plan)  # by their figures, as the silent nodes are by their names
    notes = [note for note in notes if note not in compared and not note.message.startswith(SILENT)]
    names = {
        name
        for inputs in (previous.inputs, plan.inputs)
        for name in (*inputs.topology.nodes, *(box.name for box in inputs.boxes))
    }
    notes = new_notes(previous.notes, notes, names, reworded=previous.made_by != plan.made_by)
    left = tuple(f"{name} is no longer" for name in retired(previous.inputs.topology, plan.inputs.topology))
    return sorted(notes, key=lambda note: not note.message.startswith(left))  # it explains the others


def _overrun_notes(plan: Plan) -> list[Note]:
    labels = [f"reach {sensor.label}" for sensor in plan.overrun.sensors] if plan.overrun else []
    return [note for note in plan.notes if any(label in note.message for label in labels)]


def _causes(previous: Plan, plan: Plan, differences: Sequence[Difference]) -> list[str]:
    """The likeliest first: what someone edited, and then the links that carry the attack."""
    warned_of = retired(previous.inputs.topology, plan.inputs.topology).values()
    topics = [topic for topic in _CAUSES if topic != "metrics" or plan.goal.routing == "igp"]
    causes = [
        each for each in differences if each.topic in topics and not _is_step(each) and each not in warned_of
    ]
    busy = _attacked_links(previous, plan) if len(causes) > FEWEST_LINES else ()
    causes.sort(
        key=lambda each: (
            each.topic not in _CAUSES[:3] and not each.text.startswith(busy),
            topics.index(each.topic),
        )
    )
    upgrade = [f"release: {previous.made_by}, now {plan.made_by}"] if previous.made_by != plan.made_by else []
    return [*upgrade, *(f"{each.topic}: {each.text}" for each in causes)]


def _attacked_links(previous: Plan, plan: Plan) -> tuple[str, ...]:
    """How the differences begin that name a link under the attack that grew most."""
    before = {target.name: target.today for target in previous.targets}
    grown = [target.today - before.get(target.name, 0) for target in plan.targets]
    if max(grown) <= 0:
        return ()
    scenario = Scenario(plan.inputs, plan.goal)
    flow = scenario.attack(grown.index(max(grown)), scenario.today).flow
    pairs = {frozenset(scenario.names[node] for node in arc) for arc in flow}
    labels = (turned(link).label for link in plan.inputs.topology.links if {link.a, link.b} in pairs)
    return tuple(label + rest for label in labels for rest in (":", " is "))
