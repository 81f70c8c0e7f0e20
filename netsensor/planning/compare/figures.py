"""How a figure moved between two plans, as a sentence."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeVar

from netsensor.planning.numbering import UNBOUNDED
from netsensor.planning.plan import Difference, Plan, TargetFlows
from netsensor.units import format_rate, format_share

Figure = TypeVar("Figure", int, Fraction)
Weight = Literal[
    "worse",  # more can get through
    "doubt",  # a figure may not hold, though nothing shows that it held before
    "neutral",
    "planned",  # of the figures once the plan is carried out
]


@dataclass(frozen=True, init=False)
class Shift(Difference):
    weight: Weight

    def __init__(self, weight: Weight, text: str) -> None:
        vars(self).update(topic="protection", text=text, weight=weight)


def figure_shifts(old: Plan, new: Plan, field: str) -> Iterator[Shift]:
    """For one of the fields of `TargetFlows`: the worst target first, with the quality."""
    was, now = getattr(old, field), getattr(new, field)
    if was is None or now is None:
        return
    before = {target.name: getattr(target, field) for target in old.targets}
    after = sorted(new.targets, key=lambda target: -getattr(target, field))
    moved = [each for each in after if before.get(each.name, getattr(each, field)) != getattr(each, field)]
    shares = old.quality(was), new.quality(now)
    quality = f"quality {_moved(*shares, format_share)}"
    attack = f"the worst attack {_moved(was, now, rate)}"
    if was != now:
        moved = [each for each in moved if each is not after[0] or before[each.name] != was]
    if now > was:
        attack += f", on {after[0].name}"
        text = f"{quality}; {attack}" if shares[1] < shares[0] else f"{attack}; {quality}"
        yield Shift("worse", text + _failure(after[0], field))
    elif now < was:
        yield Shift("neutral", f"{quality}; {attack}")
    elif field == "today" and len({*map(format_share, shares)}) > 1:
        baseline = _moved(old.baseline, new.baseline, rate)
        yield Shift("neutral", f"{quality}; {attack}, but that with no sensors {baseline}")
    for target in moved:
        was, now = before[target.name], getattr(target, field)
        text = f"the attack on {target.name} {_moved(was, now, rate)}"
        yield Shift("worse", text + _failure(target, field)) if now > was else Shift("neutral", text)


def _failure(target: TargetFlows, field: str) -> str:
    is_its_cause = field in ("today", "after") and getattr(target, field) == target.after
    return f" (if {target.failed_link} fails)" if target.failed_link and is_its_cause else ""


def _moved(was: Figure, now: Figure, shown: Callable[[Figure], str]) -> str:
    verb = "rose" if now > was else "fell"
    if shown(was) != shown(now):
        return f"{verb} from {shown(was)} to {shown(now)}"
    return f"stays at {shown(now)}" if was == now else f"{verb} a little, to {shown(now)}"


def rate(bps: int) -> str:
    return "unbounded" if bps >= UNBOUNDED else format_rate(bps)
