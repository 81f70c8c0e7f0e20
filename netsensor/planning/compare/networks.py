"""What differs between two topologies, and between two sets of boxes."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields

from netsensor.collecting.snapshot import FORMER_DEVICE
from netsensor.notes import some
from netsensor.planning.plan import Difference
from netsensor.topology.equipment import Box
from netsensor.topology.model import Link, Node, PortAccount, Topology
from netsensor.units import count, format_rate

_ByLabel = defaultdict[str, list[Link]]


def retired(old: Topology, new: Topology) -> dict[str, Difference]:
    """The routers that have left the inventory, and that their neighbours still show."""
    return {
        name: Difference("nodes", f"{name} has left the inventory, and counts as an external node")
        for name, node in sorted(new.nodes.items())
        if FORMER_DEVICE in node.tags and name in old.nodes and FORMER_DEVICE not in old.nodes[name].tags
    }


def compare_topologies(old: Topology, new: Topology) -> Iterator[Difference]:
    before, after, told = _by_label(old.links), _by_label(new.links), set[str]()
    for name, difference in retired(old, new).items():
        lost = [link.facing(name) for link in old.links if name in (link.a, link.b)]
        lost = [link for link in lost if not any(_joins(each, link) for each in new.links)]
        told |= {name, *(link.b for link in lost if link.b not in new.nodes)}
        yield difference
        if lost:
            ends = some([f"{link.b} ({_speeds(link.bps, link.reverse_bps)})" for link in lost])
            yield Difference("links", f"only {name} knew of its links to {ends}, so they no longer count")
    for name in sorted((old.nodes.keys() | new.nodes.keys()) - told):
        if name not in old.nodes or name not in new.nodes:
            yield Difference("nodes", f"{name} is {'new' if name in new.nodes else 'gone'}")
        elif changed := _changed_fields(old.nodes[name], new.nodes[name]):
            yield Difference("nodes", f"{name}: {changed}")
    for label in sorted(before.keys() | after.keys()):
        link = (before[label] or after[label])[0]
        if told.isdisjoint((link.a, link.b)) or (before[label] and after[label]):
            yield from _compare_speeds(label, before[label], after[label])
    yield from _compare_metrics(before, after, told)
    if old.ports is not None and new.ports is not None:
        yield from _compare_ports(
            *([p for p in each.ports or () if p.device not in told] for each in (old, new))
        )
    elif old.ports != new.ports:
        yield Difference("ports", f"they are {'no longer' if new.ports is None else 'now'} accounted for")


def compare_deployments(old: Sequence[Box], new: Sequence[Box]) -> Iterator[Difference]:
    before, after = ({box.name: box for box in boxes} for boxes in (old, new))
    for name in sorted(before.keys() | after.keys()):
        if name not in before:
            box = after[name]
            details = [*filter(None, [box.model]), *([f"ports {_shown(box, 'ports')}"] if box.ports else [])]
            yield Difference("deployment", ", ".join([f"{name} is new on {box.node}", *details]))
        elif name not in after:
            yield Difference("deployment", f"{name} is gone from {before[name].node}")
        elif changed := _changed_fields(before[name], after[name]):
            yield Difference("deployment", f"{name}: {changed}")


def turned(link: Link) -> Link:
    """The way round in which a difference names it."""
    return link.facing(min(link.a, link.b))


def _by_label(links: Iterable[Link]) -> _ByLabel:
    found: _ByLabel = defaultdict(list)
    for link in map(turned, links):
        found[link.label].append(link)
    return found


def _joins(link: Link, other: Link) -> bool:
    return {link.a, link.b} == {other.a, other.b}


def _compare_speeds(label: str, old: Sequence[Link], new: Sequence[Link]) -> Iterator[Difference]:
    before, after = (Counter((link.bps, link.reverse_bps) for link in links) for links in (old, new))
    gone, added = ([_speeds(*each) for each in only.elements()] for only in (before - after, after - before))
    for was, now in zip(gone, added, strict=False):
        yield Difference("speeds", f"{label}: {was}, now {now}")
    yield from (Difference("links", f"{label} is new ({now})") for now in added[len(gone) :])
    yield from (Difference("links", f"{label} is gone ({was})") for was in gone[len(added) :])


def _compare_metrics(before: _ByLabel, after: _ByLabel, told: set[str]) -> Iterator[Difference]:
    had, has = (
        sum(link.metric is not None for links in each.values() for link in links) for each in (before, after)
    )
    if not had or not has:
        if had or has:
            yield Difference("metrics", f"known for {count(had, 'link')}, now for {has:,}")
        return
    for label in sorted(label for label, links in after.items() if links):
        a, b = after[label][0].a, after[label][0].b
        if told.isdisjoint((a, b)) and len(before[label]) == len(after[label]):
            there, back = ((_metrics(before[label], end), _metrics(after[label], end)) for end in (a, b))
            ways = {"": there} if there == back else {f" from {a}": there, f" from {b}": back}
            for way, (was, now) in ways.items():
                if was != now:
                    yield Difference("metrics", f"{label}: the metric{way} was {was}, now {now}")


def _compare_ports(old: Sequence[PortAccount], new: Sequence[PortAccount]) -> Iterator[Difference]:
    """A port that comes or goes with its link is left to that link's line."""
    before, after = ({port.label: port for port in ports} for ports in (old, new))
    for label in sorted(before.keys() | after.keys()):
        was, now = (_state(ports[label]) if label in ports else "not in use" for ports in (before, after))
        if was != now and {was, now} != {"a link", "not in use"}:
            yield Difference("ports", f"{label}: {was}, now {now}")


def _state(port: PortAccount) -> str:
    if port.state == "unexplained":
        return f"unexplained ({format_rate(port.bps) if port.bps else 'unknown speed'})"
    return "ignored" if port.state == "ignored" else "a held link" if port.held else "a link"


def _speeds(*speeds: int | None) -> str:
    there, back = ("unknown speed" if bps is None else format_rate(bps) for bps in speeds)
    return there if speeds[0] == speeds[1] else f"{there} and {back} back"


def _metrics(links: Sequence[Link], tail: str) -> str:
    metrics = ("outside the IGP" if link.outside_igp else link.facing(tail).metric for link in links)
    return " and ".join(sorted("unknown" if each is None else str(each) for each in metrics))


def _changed_fields(old: Node | Box, new: Node | Box) -> str:
    pairs = ((field.name, _shown(old, field.name), _shown(new, field.name)) for field in fields(old))
    return "; ".join(
        f"{name.removesuffix('_bps')} {was}, now {now}" for name, was, now in pairs if was != now
    )


def _shown(thing: Node | Box, field: str) -> str:
    value = getattr(thing, field)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if value is None:
        return "all" if field == "ports" else "none"
    if isinstance(value, tuple):
        return " ".join(map(str, sorted(value))) or "none"
    return format_rate(value) if field.endswith("_bps") else str(value)
