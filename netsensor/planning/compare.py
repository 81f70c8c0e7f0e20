"""What differs between two topologies or two plans."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from difflib import unified_diff

from netsensor.inventory.model import Box
from netsensor.planning.goals import in_words
from netsensor.planning.plan import Difference, Plan
from netsensor.topology.model import Link, Topology
from netsensor.units import format_rate, format_share

_Speeds = tuple[int | None, int | None]


def compare_topologies(old: Topology, new: Topology) -> Iterator[Difference]:
    for name in sorted(old.nodes.keys() | new.nodes.keys()):
        if name not in old.nodes or name not in new.nodes:
            yield Difference("nodes", f"{name} is {'new' if name in new.nodes else 'gone'}")
        elif changed := _changed_fields(old.nodes[name], new.nodes[name]):
            yield Difference("nodes", f"{name}: {changed}")
    before, after = _speeds_by_cable(old.links), _speeds_by_cable(new.links)
    for cable in sorted(before.keys() | after.keys()):
        gone = list((before[cable] - after[cable]).elements())
        added = list((after[cable] - before[cable]).elements())
        for was, now in zip(gone, added, strict=False):
            yield Difference("speeds", f"{cable}: {_speeds(was)}, now {_speeds(now)}")
        yield from (Difference("links", f"{cable} is new ({_speeds(now)})") for now in added[len(gone) :])
        yield from (Difference("links", f"{cable} is gone ({_speeds(was)})") for was in gone[len(added) :])


def compare_plans(old: Plan, new: Plan) -> Iterator[Difference]:
    yield from compare_topologies(old.inputs.topology, new.inputs.topology)
    old_policy, new_policy = (plan.inputs.files.policy_file.text.splitlines() for plan in (old, new))
    for line in list(unified_diff(old_policy, new_policy, n=0))[2:]:
        if line[0] in "+-" and line[1:].strip():
            yield Difference("policy", f"{'added' if line[0] == '+' else 'removed'}: {line[1:].strip()}")
    yield from compare_deployments(old.inputs.boxes, new.inputs.boxes)
    if old.goal != new.goal:
        yield Difference("goal", f"{in_words(old.goal)}, now {in_words(new.goal)}")
    yield from _compare_advice(old, new)
    yield from _compare_protection(old, new)
    yield from _compare_targets(old, new)


def compare_deployments(old: Sequence[Box], new: Sequence[Box]) -> Iterator[Difference]:
    before, after = ({box.name: box for box in boxes} for boxes in (old, new))
    for name in sorted(before.keys() | after.keys()):
        if name not in before:
            yield Difference("deployment", f"{name} is new on {after[name].node}")
        elif name not in after:
            yield Difference("deployment", f"{name} is gone from {before[name].node}")
        elif changed := _changed_fields(before[name], after[name]):
            yield Difference("deployment", f"{name}: {changed}")


def _compare_advice(old: Plan, new: Plan) -> Iterator[Difference]:
    before, after = _advice(old), _advice(new)
    yield from (Difference("advice", f"no longer: {line}") for line in before if line not in after)
    yield from (Difference("advice", f"new: {line}") for line in after if line not in before)


def _advice(plan: Plan) -> list[str]:
    if plan.status == "infeasible":
        return ["no placement meets the goal"]
    lost = (f"{change.box} is not found on {change.before}" for change in plan.doing("unlocated"))
    return [*(change.sentence for change in plan.work), *lost]


def _compare_protection(old: Plan, new: Plan) -> Iterator[Difference]:
    if old.inputs.partial != new.inputs.partial:
        yield Difference(
            "protection", f"the topology is {'partial' if new.inputs.partial else 'complete again'}"
        )
    for name in sorted(set(new.ignored) - set(old.ignored)):
        yield Difference("protection", f"{name} is external, and the policy does not say if it can attack")
    for moment in ("today", "after"):
        was, now = (format_share(plan.quality(getattr(plan, moment))) for plan in (old, new))
        if was != now:
            yield Difference("protection", f"quality {moment}: {was}, now {now}")


def _compare_targets(old: Plan, new: Plan) -> Iterator[Difference]:
    before, after = ({target.name: target for target in plan.targets} for plan in (old, new))
    for name in sorted(before.keys() ^ after.keys()):
        yield Difference("protection", f"{name} is {'a new' if name in after else 'no longer a'} target")
    for name in sorted(before.keys() & after.keys()):
        for moment in ("today", "after"):
            rates = [getattr(targets[name], moment) for targets in (before, after)]
            if rates[0] != rates[1]:
                yield Difference("protection", f"{name} {moment}: {', now '.join(map(format_rate, rates))}")


def _speeds_by_cable(links: Sequence[Link]) -> defaultdict[str, Counter[_Speeds]]:
    speeds: defaultdict[str, Counter[_Speeds]] = defaultdict(Counter)
    for link in links:
        turned = link.facing(min(link.a, link.b))
        speeds[turned.label][turned.bps, turned.reverse_bps] += 1
    return speeds


def _speeds(speeds: _Speeds) -> str:
    there, back = ("unknown speed" if bps is None else format_rate(bps) for bps in speeds)
    return there if speeds[0] == speeds[1] else f"{there} and {back} back"


def _changed_fields(old: object, new: object) -> str:
    def shown(thing: object, field: str) -> str:
        value = getattr(thing, field, None)
        if field == "throughput_bps" and value:
            return format_rate(value)
        return (" ".join(sorted(value)) if isinstance(value, tuple) else str(value or "")) or "none"

    fields = ("node", "model", "throughput_bps", "pinned", "ports", "site", "role", "tags", "external")
    pairs = ((field.removesuffix("_bps"), shown(old, field), shown(new, field)) for field in fields)
    return "; ".join(f"{field} {was}, now {now}" for field, was, now in pairs if was != now)
