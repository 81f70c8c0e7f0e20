"""From sightings to links: one cable seen from both ends is one link, and parallel cables stay apart."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from netsensor.collecting.reconcile.evidence import Log, Sighting
from netsensor.collecting.reconcile.view import DeviceView, Speed
from netsensor.notes import Note
from netsensor.topology.model import Link
from netsensor.topology.observations import Port
from netsensor.units import format_rate, format_time

End = tuple[DeviceView, Port]


@dataclass(frozen=True)
class _Cable:
    near: Sighting
    back: Sighting | None = None

    @property
    def sightings(self) -> list[Sighting]:
        return [self.near, self.back] if self.back else [self.near]

    @property
    def far_port(self) -> Port | None:
        return self.back.port if self.back else self.near.far_port

    @property
    def held_since(self) -> datetime | None:
        times = [sighting.held_since for sighting in self.sightings]
        return max(filter(None, times)) if all(times) else None

    def ends(self, views: Mapping[str, DeviceView]) -> list[End]:
        near: list[End] = [(self.near.view, self.near.port)]
        return [*near, (views[self.near.node], self.far_port)] if self.far_port else near


def links_of(sightings: Sequence[Sighting], views: Mapping[str, DeviceView], log: Log) -> list[Link]:
    by_pair: dict[tuple[str, ...], list[Sighting]] = defaultdict(list)
    for sighting in _strongest(sightings):
        by_pair[tuple(sorted((sighting.view.name, sighting.node)))].append(sighting)
    cables = [cable for group in by_pair.values() for cable in _paired(_without_bundles(group, views))]
    links = []
    for cable in _without_recabled(cables, views, log.notes):
        links.append(_link(cable, views, log))
        if all(sighting.doubt for sighting in cable.sightings):
            log.doubts |= {end: each.doubt for each in cable.sightings for end in each.ends}
    return links


def _strongest(sightings: Sequence[Sighting]) -> Iterable[Sighting]:
    """One for each port and neighbour: the first that is live and sure."""
    found: dict[tuple[str, str, str], Sighting] = {}
    for each in sorted(sightings, key=lambda each: (bool(each.held_since), bool(each.doubt))):
        found.setdefault((*each.end, each.node), each)
    return found.values()


def measured(link: Link, ends: Sequence[End], held_since: datetime | None, log: Log) -> Link:
    """Give a link the highest speed of its ends, and note all that is unsure about it."""
    notes = log.notes
    (log.held if held_since else log.live).update((view.name, port.name) for view, port in ends)
    link = replace(link, description=next(filter(None, (view.description(port) for view, port in ends)), ""))
    speeds = [speed for view, port in ends if (speed := view.speed(port))]
    speeds = [speed for speed in speeds if not speed.assumed] or speeds
    best = max(speeds, key=lambda speed: (speed.bps, not speed.held_since, not speed.doubt), default=None)
    if held_since:
        notes.append(
            Note("stale", f"{link.label} has not been seen since {format_time(held_since)}; it is held.")
        )
    if best is None:
        return link
    notes.extend(_speed_notes(link.label, best, speeds, is_held=bool(held_since)))
    fallen = max((loss.port.bps or 0 for view, port in ends for loss in view.losses_of(port)), default=0)
    if fallen > best.bps:
        notes.append(
            Note("warning", f"{link.label} fell from {format_rate(fallen)} to {format_rate(best.bps)}.")
        )
    return replace(link, bps=best.bps, reverse_bps=best.bps, speed_origin=best.origin)


def _speed_notes(label: str, best: Speed, speeds: list[Speed], *, is_held: bool) -> Iterator[Note]:
    rate = format_rate(best.bps)
    if best.doubt:
        yield Note(
            "warning", f"{label} counts as {rate}, but {best.doubt}. If that is wrong, set it under `speeds`."
        )
    if best.assumed:
        yield Note("assumed", f"{label} reports no speed; {rate} is assumed, from {best.origin}.")
    elif best.held_since and not is_held:
        yield Note(
            "stale",
            f"{label} has been below {rate} since {format_time(best.held_since)}; that speed is held.",
        )
    elif any(speed.bps != best.bps for speed in speeds):
        told = " and ".join(f"{format_rate(speed.bps)} by {speed.origin}" for speed in speeds)
        yield Note(
            "warning", f"The ends of {label} disagree: {told}. The higher counts; `speeds` overrides it."
        )


def _without_bundles(group: list[Sighting], views: Mapping[str, DeviceView]) -> list[Sighting]:
    """Count a bundle only where none of its members is seen."""
    ends = [end for sighting in group for end in _Cable(sighting).ends(views)]
    covered = {(view.name, view.ports.bundle_of(port)) for view, port in ends}

    def is_covered(sighting: Sighting) -> bool:
        (view, port), *far = _Cable(sighting).ends(views)
        keys = {(view.name, port.name), *((view.name, port.name) for view, port in far)}
        return view.ports.is_bundle(port) and bool(keys & covered)

    return [sighting for sighting in group if not is_covered(sighting)]


def _paired(group: list[Sighting]) -> Iterator[_Cable]:
    """Join the two ends: first where they name each other's port, then where nothing forbids it."""
    first = min(sighting.view.name for sighting in group) if group else ""
    ours = [sighting for sighting in group if sighting.view.name == first]
    theirs = [sighting for sighting in group if sighting.view.name != first]
    for least_fit in (3, 2, 1, 0):
        for near in list(ours):
            back = next((back for back in theirs if _fit(near, back) >= least_fit), None)
            if back:
                ours.remove(near)
                theirs.remove(back)
                yield _Cable(near, back)
    yield from map(_Cable, (*ours, *theirs))


def _fit(near: Sighting, back: Sighting) -> int:
    claims = [claim for claim in (_names_port(near, back), _names_port(back, near)) if claim is not None]
    if any(claims):
        return 1 + sum(claims)
    return -1 if claims else int(near.port.bps == back.port.bps)


def _names_port(one: Sighting, other: Sighting) -> bool | None:
    """None where it names no port, or a bundle that the other's port may be in."""
    ports = other.view.ports
    if one.far_port is None:
        return None
    if ports.is_bundle(one.far_port) and not ports.is_bundle(other.port):
        bundle = ports.bundle_of(other.port)
        return None if bundle == one.far_port.name or not (bundle or other.interface) else False
    return one.far_port.name == other.port.name


def _without_recabled(
    cables: list[_Cable], views: Mapping[str, DeviceView], notes: list[Note]
) -> Iterator[_Cable]:
    """A cable whose port now leads elsewhere was moved, not cut: there is nothing to hold."""
    busy = {
        (view.name, port.name) for cable in cables if not cable.held_since for view, port in cable.ends(views)
    }
    for cable in cables:
        ends = cable.ends(views) if cable.held_since else []
        shared = {sighting.end for sighting in cable.sightings if sighting.shared}
        own = {sighting.end for sighting in cable.sightings}
        keys = [(view.name, port.name) for view, port in ends if (view.name, port.name) in own or not shared]
        if moved := [key for key in keys if key in busy and key not in shared]:
            lost = cable.near.node if moved[0] == cable.near.end else cable.near.view.name
            notes.append(
                Note("info", f"{' '.join(moved[0])} no longer leads to {lost}, but to another neighbour.")
            )
        elif not _has_lapsed(ends):
            yield cable


def _has_lapsed(ends: Sequence[End]) -> bool:
    """One port that stays up does not hold a link whose other port is long down."""
    return any(view.is_up(port) for view, port in ends) and any(
        port.up is False and not view.in_use(port) for view, port in ends
    )


def _link(cable: _Cable, views: Mapping[str, DeviceView], log: Log) -> Link:
    near, ends = cable.near, cable.ends(views)
    far_name = cable.back.port.name if cable.back else near.far_port_name
    origin = ", ".join(sighting.origin for sighting in cable.sightings)
    # A member that faces a whole bundle has only its own speed.
    members = [(view, port) for view, port in ends if not view.ports.is_bundle(port)]
    if not cable.back and members and members[0][0] is near.view and near.view.speed(near.port):
        ends = members
    link = Link(near.view.name, near.node, None, None, near.port.name, far_name, origin)
    return measured(link, ends, cable.held_since, log)
