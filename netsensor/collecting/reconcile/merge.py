"""Adding the links that a file, a source or the inventory declares to those already known, none twice."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from netsensor.collecting.reconcile.metrics import metric_disagreements, with_metrics_of
from netsensor.collecting.reconcile.view import DeviceView, port_names
from netsensor.notes import Note
from netsensor.topology.model import Link
from netsensor.units import format_rate


@dataclass
class Merge:
    links: list[Link] = field(default_factory=list)
    only_known: list[Link] = field(default_factory=list)
    only_declared: list[Link] = field(default_factory=list)
    joined: int = 0
    renamed: list[tuple[str, str]] = field(default_factory=list)  # unlisted neighbours and their real names
    notes: list[Note] = field(default_factory=list)
    routing_notes: list[Note] = field(default_factory=list)


def merge(
    known: Sequence[Link],
    declared: Sequence[Link],
    views: Mapping[str, DeviceView],
    unlisted: Collection[str],
) -> Merge:
    if not known:
        return Merge(links=list(declared), only_declared=list(declared))
    renames = dict(_renames(known, declared, views, unlisted))
    result = Merge(renamed=sorted({(link.b, name) for link, name in renames.items()}))
    # A neighbour's other links follow it, unless its links were given different names.
    uses = Counter(old for old, _ in result.renamed)
    wholly = {old: new for old, new in result.renamed if uses[old] == 1}
    if renames:
        known = [replace(link, b=renames.get(link) or wholly.get(link.b, link.b)) for link in known]
    ours, theirs = _by_pair(link for link in known if link.a != link.b), _by_pair(declared)
    for pair in ours | theirs:
        if pair in ours and pair in theirs:
            first = ours[pair][0].a
            _Pair(views, result).merge(
                *([link.facing(first) for link in side[pair]] for side in (ours, theirs))
            )
        else:
            result.only_known += ours.get(pair, [])
            result.only_declared += theirs.get(pair, [])
    result.links += (*result.only_known, *result.only_declared)
    return result


def _by_pair(links: Iterable[Link]) -> dict[frozenset[str], list[Link]]:
    pairs: dict[frozenset[str], list[Link]] = {}
    for link in links:
        pairs.setdefault(frozenset((link.a, link.b)), []).append(link)
    return pairs


def _renames(
    known: Sequence[Link],
    declared: Sequence[Link],
    views: Mapping[str, DeviceView],
    unlisted: Collection[str],
) -> Iterator[tuple[Link, str]]:
    """A declared link on a port whose only neighbour is unlisted tells what that neighbour is called."""
    on_port = defaultdict(list)
    for link in known if unlisted else ():
        for key in port_names(views, link.a, link.a_port):
            on_port[link.a, key].append(link)
    for link in (each.facing(end) for each in declared for end in (each.a, each.b) if end in views):
        seen = [old for key in port_names(views, link.a, link.a_port)[:1] for old in on_port[link.a, key]]
        if len({old.b for old in seen}) == 1 and seen[0].b in unlisted and link.b not in views:
            yield from ((old, link.b) for old in seen if old.b != link.b)


@dataclass
class _Pair:
    """The links between two nodes, all facing the same way."""

    views: Mapping[str, DeviceView]
    result: Merge

    def merge(self, known: list[Link], declared: list[Link]) -> None:
        self._join_each(known, declared, lambda old, new: self._relation(old, new) == "same port")
        for new in list(declared):
            self._join_all(
                known, declared, [old for old in known if self._relation(old, new) == "member"], [new]
            )
        for old in list(known):
            self._join_all(
                known, declared, [old], [new for new in declared if self._relation(old, new) == "bundle"]
            )

        def may_be(old: Link, new: Link) -> bool:
            return self._relation(old, new) == "unknown"

        self._join_each(known, declared, lambda old, new: may_be(old, new) and old.bps == new.bps)
        self._join_each(known, declared, lambda old, new: may_be(old, new) and None in (old.bps, new.bps))
        # One line may stand for several cables, or the reverse: what is left is compared by its total.
        olds = [old for old in known if any(may_be(old, new) for new in declared)]
        self._join_all(
            known, declared, olds, [new for new in declared if any(may_be(old, new) for old in olds)]
        )
        self.result.only_known += known
        self.result.only_declared += declared

    def _relation(self, old: Link, new: Link) -> str:
        relation = "unknown"
        for node, old_port, new_port in ((old.a, old.a_port, new.a_port), (old.b, old.b_port, new.b_port)):
            olds, news = (port_names(self.views, node, port) for port in (old_port, new_port))
            if olds and news:
                if olds[0] == news[0]:
                    return "same port"
                if news[0] in olds or olds[0] in news:
                    return "member" if news[0] in olds else "bundle"
                relation = "other port"
        return relation

    def _join_each(self, known: list[Link], declared: list[Link], same: Callable[[Link, Link], bool]) -> None:
        for new in list(declared):
            self._join_all(known, declared, next(([old] for old in known if same(old, new)), []), [new])

    def _join_all(self, known: list[Link], declared: list[Link], olds: list[Link], news: list[Link]) -> None:
        if not olds or not news:
            return
        for links, taken in ((known, olds), (declared, news)):
            for link in taken:
                links.remove(link)
        self.result.joined += len(news)
        self.result.links += _joined(olds, news)
        self.result.routing_notes += metric_disagreements(olds[0], news[0])
        totals = [
            [_total(link.bps for link in side), _total(link.reverse_bps for link in side)]
            for side in (olds, news)
        ]
        for old, new in zip(*totals, strict=True):
            if old is not None and new is not None and old != new:
                self.result.notes.append(_disagreement(olds, news, old, new))
                break


def _total(speeds: Iterable[int | None]) -> int | None:
    speeds = list(speeds)
    return None if None in speeds else sum(filter(None, speeds))


def _joined(olds: list[Link], news: list[Link]) -> Iterator[Link]:
    """The known links, raised to the declared total where that is higher."""
    forward = _raised([link.bps for link in olds], _total(link.bps for link in news))
    reverse = _raised([link.reverse_bps for link in olds], _total(link.reverse_bps for link in news))
    new = news[0]
    ports = new if len(olds) == len(news) == 1 else olds[0]
    for old, bps, reverse_bps in zip(olds, forward, reverse, strict=True):
        speaker = old if (bps, reverse_bps) == (old.bps, old.reverse_bps) else new
        a_port, b_port = (
            (old.a_port or ports.a_port, old.b_port or ports.b_port)
            if ports is new
            else (old.a_port, old.b_port)
        )
        origin = f"{old.origin}, {new.origin}"
        speed_origin = speaker.speed_origin or speaker.origin
        link = Link(old.a, old.b, bps, reverse_bps, a_port, b_port, origin, speed_origin)
        yield with_metrics_of(replace(link, description=old.description or new.description), old, new)


def _raised(speeds: list[int | None], total: int | None) -> list[int | None]:
    short = (total or 0) - sum(filter(None, speeds))
    if short <= 0:
        return [0 if speed is None and total == 0 else speed for speed in speeds]
    unknown = speeds.count(None)
    share = -(-short // (unknown or len(speeds)))
    return [share if speed is None else speed if unknown else speed + share for speed in speeds]


def _disagreement(olds: list[Link], news: list[Link], old_bps: int, new_bps: int) -> Note:
    old, new = olds[0], news[0]
    label = old.label if len(olds) == 1 else f"{old.a} -- {old.b}"
    return Note(
        "warning",
        f"{label} is {format_rate(old_bps)} by {old.speed_origin or old.origin} but {format_rate(new_bps)} "
        f"by {new.origin}. The higher counts; `speeds` overrides it, and another link needs its own ports.",
    )
