"""What differs between two plans: what they were made from, what they advise, and what they protect."""

from collections.abc import Iterator
from dataclasses import replace
from difflib import unified_diff

from netsensor.planning.changes import Change
from netsensor.planning.compare.networks import compare_deployments, compare_topologies
from netsensor.planning.compare.protection import compare_protection
from netsensor.planning.goals import in_words
from netsensor.planning.plan import Difference, Plan
from netsensor.policy.goal import format_cost
from netsensor.topology.equipment import Box

CARRIED_OUT = "carried out: "


def compare_plans(old: Plan, new: Plan) -> Iterator[Difference]:
    done = _carried_out(old, new)
    yield from compare_topologies(old.inputs.topology, new.inputs.topology)
    yield from _compare_policies(*(plan.inputs.files.policy_file.text.splitlines() for plan in (old, new)))
    yield from (Difference("deployment", CARRIED_OUT + change.sentence) for change in done)
    expected = {box.name: box for box in old.inputs.boxes} | {each.box: box for each, box in done.items()}
    yield from compare_deployments([*filter(None, expected.values())], new.inputs.boxes)
    if old.goal != new.goal:
        yield Difference("goal", f"{in_words(old.goal)}, now {in_words(new.goal)}")
    yield from _compare_advice(replace(old, changes=tuple(c for c in old.changes if c not in done)), new)
    yield from compare_protection(old, new)


def _carried_out(old: Plan, new: Plan) -> dict[Change, Box | None]:
    """The old plan's steps that the new deployment shows, each with the box that it leaves."""
    before, after = ({box.name: box for box in plan.inputs.boxes} for plan in (old, new))
    done: dict[Change, Box | None] = {}
    for change in old.work:
        ports = None if change.whole else {cable.name for cable in change.cables}
        if (box := after.get(change.box)) is None:
            if change.after is None:
                done[change] = None
        elif (box.node, None if box.ports is None else set(box.ports)) == (change.after, ports):
            was = before.get(change.box) or Box(name=box.name, node=box.node, model=change.model)
            done[change] = replace(was, node=box.node, ports=box.ports)
    return done


def _compare_policies(old: list[str], new: list[str]) -> Iterator[Difference]:
    for line in list(unified_diff(old, new, n=0))[2:]:
        if line[0] in "+-" and line[1:].strip():
            yield Difference("policy", f"{'added' if line[0] == '+' else 'removed'}: {line[1:].strip()}")


def _compare_advice(old: Plan, new: Plan) -> Iterator[Difference]:
    before, after = _advice(old), _advice(new)
    yield from (
        Difference("advice", f"no longer: {line}") for key, line in before.items() if key not in after
    )
    yield from (Difference("advice", f"new: {line}") for key, line in after.items() if key not in before)
    was, now = (sum(change.price or 0 for change in plan.work) for plan in (old, new))
    if was != now and new.work:
        yield Difference("advice", f"price to buy: {format_cost(was)}, now {format_cost(now)}")


def _advice(plan: Plan) -> dict[object, str]:
    """A sentence names only the first few ports, so each is filed under all of them."""
    if plan.status == "infeasible":
        return {None: "no placement meets the goal"}
    lost = (f"{change.box} is not found on {change.before}" for change in plan.doing("unlocated"))
    work: dict[object, str] = {
        (each.sentence, each.whole or frozenset(cable.name for cable in each.cables)): each.sentence
        for each in plan.work
    }
    return work | {line: line for line in lost}
