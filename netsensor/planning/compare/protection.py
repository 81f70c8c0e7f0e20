"""How the protection differs between two plans, and which way."""

from collections.abc import Iterator, Mapping
from itertools import product

from netsensor.notes import some
from netsensor.planning.cables import UNKNOWN
from netsensor.planning.compare.figures import Shift, figure_shifts, rate
from netsensor.planning.compare.networks import retired
from netsensor.planning.compare.recomputed import in_service, with_overruns
from netsensor.planning.coverage import named
from netsensor.planning.plan import Difference, Plan
from netsensor.planning.sensors import Overrun
from netsensor.units import format_share

_CONDITIONS = {
    "after_failure": "with one sensor failed, ",
    "worst_case": "counting unexplained ports, ",
    "any_path": "off the IGP's paths, ",
    "worst_case_after_failure": "with one sensor failed and counting unexplained ports, ",
    "any_path_after_failure": "with one sensor failed and off the IGP's paths, ",
}


def compare_protection(old: Plan, new: Plan) -> Iterator[Difference]:
    yield from _main_figures(old, new)
    old, new = with_overruns(old), with_overruns(new)
    ports = list(_unexplained(old, new))
    yield from _overrun(old, new)
    yield from ports
    is_told = any(each.weight == "worse" for each in ports)  # a new port's line gives the worst case
    conditions = {
        field: when for field, when in _CONDITIONS.items() if not (is_told and "worst_case" in field)
    }
    if _basis(old) != _basis(new):
        yield from _under(conditions, in_service(old), in_service(new), "today")
    yield from _scope(old, new)
    yield from _new_duties(old, new)
    for each in _under(conditions, old, new, "after") if new.work else ():
        yield Shift("planned", f"after the plan, {each.text}")


def _main_figures(old: Plan, new: Plan) -> Iterator[Difference]:
    before, after = ({target.name: target for target in plan.targets} for plan in (old, new))
    for moment in ("today", "after"):
        was, now = (format_share(plan.quality(getattr(plan, moment))) for plan in (old, new))
        if was != now:
            yield Difference("protection", f"quality {moment}: {was}, now {now}")
    for name, moment in product(sorted(before.keys() & after.keys()), ("today", "after")):
        rates = [getattr(targets[name], moment) for targets in (before, after)]
        if rates[0] != rates[1]:
            yield Difference("protection", f"{name} {moment}: {', now '.join(map(rate, rates))}")


def _basis(plan: Plan) -> object:
    return plan.inputs.hashes, plan.inputs.boxes, plan.inputs.topology.ports


def _under(conditions: Mapping[str, str], old: Plan, new: Plan, main: str) -> Iterator[Shift]:
    """A figure that only follows another is not told again."""
    told = {shift.text for shift in figure_shifts(old, new, main)}
    for field, when in conditions.items():
        for shift in figure_shifts(old, new, field):
            if shift.text not in told:
                told.add(shift.text)
                yield Shift(shift.weight, when + shift.text)


def _overrun(old: Plan, new: Plan) -> Iterator[Shift]:
    was, now = old.overrun_today, new.overrun_today
    if now and _has_grown(old, was, new, now):
        yield Shift("worse", _overrun_in_words(new, now, was))
    elif was and (relieved := [box for box in was.boxes if not now or box not in now.boxes]):
        yield Shift("neutral", f"{some(relieved)} can no longer be overrun")
    if new.overrun and new.overrun != now and _has_grown(old, old.overrun, new, new.overrun):
        yield Shift("doubt", f"after the plan, {_overrun_in_words(new, new.overrun, old.overrun)}")


def _has_grown(old: Plan, was: Overrun | None, new: Plan, now: Overrun) -> bool:
    """A load that only moves while it stays above the rating changes nothing."""
    if was is None or not set(now.boxes) <= set(was.boxes):
        return True
    before = {target.name: bps for target, bps in zip(old.targets, was.attacks, strict=True)}
    return any(bps > before.get(each.name, bps) for each, bps in zip(new.targets, now.attacks, strict=True))


def _overrun_in_words(plan: Plan, now: Overrun, was: Overrun | None) -> str:
    sensors = sorted(now.sensors, key=lambda each: bool(was and set(each.boxes) <= set(was.boxes)))
    loads = [
        f"{each.label} ({rate(each.load)} can reach it, rated for {rate(each.rating or 0)})"
        for each in sensors
    ]
    earlier = f", up from {rate(was.worst)}" if was and was.worst < now.worst else ""
    return (
        f"{some(loads, 3)} can be overrun. If {'it fails' if len(now.boxes) == 1 else 'they fail'} open, "
        f"{rate(now.worst)} gets through{earlier} (quality {format_share(plan.quality(now.worst))})"
    )


def _unexplained(old: Plan, new: Plan) -> Iterator[Shift]:
    before, after = (
        {port.label: port for port in (*plan.open_ports_today, *plan.open_ports)} for plan in (old, new)
    )
    today = {port.label for port in new.open_ports_today}
    fresh = [port for label, port in after.items() if label not in before]
    if fresh:
        is_today = any(port.label in today for port in fresh)
        figures = [
            (each.worst_case_today or 0, each.today, each.name)
            if is_today
            else (each.worst_case or 0, each.after, each.name)
            for each in new.targets
        ]
        if all(worst == known for worst, known, _ in figures):  # it matters only once a sensor has failed
            figures = [(t.worst_case_after_failure or 0, t.after_failure or 0, t.name) for t in new.targets]
        worst, known, target = max(figures, key=lambda each: (each[0] > each[1], each[0]))
        which = "an unexplained port matters" if len(fresh) == 1 else "unexplained ports matter"
        yield Shift(
            "worse" if is_today and old.worst_case is not None else "doubt",
            f"{'after the plan, ' * (not is_today)}{which}: {named(fresh)}. In the worst case the attack on "
            f"{target} is {rate(worst)}, not {rate(known)} (quality "
            f"{format_share(new.quality(max(figures)[0]))}); see `netsensor ports --suggest`",
        )
    if settled := [port for label, port in before.items() if label not in after]:
        yield Shift("neutral", f"no longer an unexplained port that matters: {named(settled)}")


def _scope(old: Plan, new: Plan) -> Iterator[Shift]:
    """What the figures leave out, or take for granted."""
    if old.inputs.partial != new.inputs.partial:
        yield Shift("neutral", f"the topology is {'partial' if new.inputs.partial else 'complete again'}")
    known = {*old.ignored, *retired(old.inputs.topology, new.inputs.topology)}
    if strangers := [name for name in new.ignored if name not in known]:
        verb, it = ("is", "it") if len(strangers) == 1 else ("are", "they")
        yield Shift(
            "doubt", f"{some(strangers)} {verb} external, and the policy does not say if {it} can attack"
        )
    before, after = ({target.name for target in plan.targets} for plan in (old, new))
    yield from (Shift("neutral", f"{name} is a new target") for name in sorted(after - before))
    yield from (Shift("doubt", f"{name} is no longer a target") for name in sorted(before - after))


def _new_duties(old: Plan, new: Plan) -> Iterator[Shift]:
    """A box without `ports` is credited with its whole node, and so with a link that nobody cabled it to."""
    ends = [end for link in old.inputs.topology.links for end in (link, link.facing(link.b))]
    known = {(end.a, name) for end in ends for name in (end.a_port, end.b)}
    known |= {(port.device, port.port) for port in old.inputs.topology.ports or ()}
    for change in new.doing("keep"):
        cables = [
            each.label(change.after or "")
            for each in change.cables
            if each.neighbour != UNKNOWN and (change.after, each.port or each.neighbour) not in known
        ]
        if change.whole and cables:
            yield Shift("doubt", f"{change.box} must now also inspect {some(cables)}")
