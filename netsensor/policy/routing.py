"""The metrics that a routed plan may rely on. A wrong one hides a path, so doubt is refused."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from netsensor.errors import InputError, MultipleInputError
from netsensor.notes import Note, some
from netsensor.policy.schema import Policy
from netsensor.topology.model import Link, Topology
from netsensor.topology.parts import parts_of
from netsensor.units import count

_MOST_NAMED = 10
_WITHOUT = "Or plan without --routing igp, which holds whatever the routing does."


def with_known_metrics(topology: Topology, policy: Policy, sources: Collection[str]) -> Topology:
    """Each link of the result has a metric in both directions, or is outside the IGP and has none."""
    if refusals := [note for note in topology.routing_notes if note.kind == "missing"]:
        errors = [InputError(note.message) for note in refusals[:_MOST_NAMED]]
        raise MultipleInputError(
            [*errors, InputError("shortest paths cannot be trusted here", remedy=_WITHOUT)]
        )
    default, foreign = (
        policy.rules.default_metric,
        {*sources, *(n.name for n in topology.nodes.values() if n.external)},
    )
    routers = {end for link in topology.links if _metrics(link) != (None, None) for end in (link.a, link.b)}
    if not routers and default is None:
        remedy = f"Give the links a `metric`, or set `default_metric` here for hop counts. {_WITHOUT}"
        raise InputError("no link has an IGP metric", remedy=remedy, file=policy.file.path)
    routers = routers or topology.nodes.keys() - foreign

    def lacks_metric(link: Link) -> bool:
        inside = link.a in routers and link.b in routers and not link.outside_igp
        return inside and None in _metrics(link)

    lacking = [link for link in topology.links if lacks_metric(link)]
    notes = [*topology.routing_notes, *_possible_routers(topology, routers, foreign)]
    if not lacking:
        return replace(topology, notes=(*topology.notes, *notes))
    if default is None:
        raise _unknown_metrics(lacking, policy)

    def filled(link: Link) -> Link:
        metric, reverse = (default if each is None else each for each in _metrics(link))
        return replace(link, metric=metric, reverse_metric=reverse) if lacks_metric(link) else link

    named = some(sorted(link.label for link in lacking), 3)
    message = (
        f"{count(len(lacking), 'link')} without a metric taken to have {default} (default_metric): {named}."
    )
    notes.append(Note("assumed", message))
    return replace(topology, links=tuple(map(filled, topology.links)), notes=(*topology.notes, *notes))


def _metrics(link: Link) -> tuple[int | None, int | None]:
    return (None, None) if link.outside_igp else (link.metric, link.reverse_metric)


def _possible_routers(topology: Topology, routers: set[str], foreign: set[str]) -> Iterator[Note]:
    """A router that gives no metric at all looks like a host, and shortest paths through it are not seen."""
    unmarked = [link for link in topology.links if not link.outside_igp]
    others = topology.nodes.keys() - routers - foreign
    part_of = {name: part[0] for part in parts_of(others, unmarked) for name in part}
    touched: dict[str, set[str]] = {}
    for link in unmarked:
        for near, far in (link.a, link.b), (link.b, link.a):
            if near in others and far in routers:
                touched.setdefault(part_of[near], set()).add(far)
    if between := sorted(name for name, part in part_of.items() if len(touched.get(part, ())) > 1):
        yield Note(
            "assumed",
            f"Taken to be outside the IGP, though they lie between its routers: {some(between)}. "
            "Give their links a metric, or mark them `igp: false`.",
        )


def _unknown_metrics(links: Sequence[Link], policy: Policy) -> InputError:
    errors = [
        InputError(f"{link.label} joins two IGP routers, but lacks a metric", file=link.origin or None)
        for link in links[:_MOST_NAMED]
    ]
    remedy = (
        "Give each its `metric` (for a polled link, under `metrics` in the inventory), mark it `igp: false`, "
        "or set `default_metric` here."
    )
    if all(link.origin == "--add-link" for link in links):
        return InputError(
            "a new link between IGP routers needs a metric",
            remedy=f"Add --set-metric {links[0].a},{links[0].b},N.",
        )
    problem = f"{count(len(links), 'link')} without a metric"
    return MultipleInputError([*errors, InputError(problem, remedy=remedy, file=policy.file.path)])
