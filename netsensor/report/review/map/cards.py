"""Turning a choice of which nodes share a card into a sheet."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from netsensor.report.review.map.network import Network
from netsensor.report.review.map.sheet import Card, Line, MapLink, Sheet, short_rate
from netsensor.units import count


class Place(NamedTuple):
    """Nodes with equal places share a card."""

    kind: Literal["node", "site", "rest", "crowd", "beyond"]
    name: str
    site: str | None = None


class Cards:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.flows: defaultdict[str, list[tuple[str, str, int]]] = defaultdict(list)  # by head
        for target, links in network.links.items():
            for link in links:
                self.flows[link.head].append((target, link.tail, link.bps))
        self.boxes: defaultdict[str | None, list[Line]] = defaultdict(list)
        for change in network.changes:
            if change.action == "move":
                self.boxes[change.before].append(Line("leave", f"move {change.box} out"))
                self.boxes[change.after].append(Line("arrive", f"move {change.box} in"))
            else:
                self.boxes[change.after or change.before].append(
                    Line(change.action, f"{change.action} {change.box}")
                )

    def sheet(self, places: Mapping[str, Place]) -> Sheet:
        members = defaultdict(list)
        for name, place in places.items():
            members[place].append(name)
        position = {place: number for number, place in enumerate(members)}
        cards = tuple(self._card(place, names) for place, names in members.items())
        return Sheet(cards, tuple(self._links({name: position[place] for name, place in places.items()})))

    def _links(self, card_of: Mapping[str, int]) -> Iterator[MapLink]:
        speeds: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
        attacks: defaultdict[tuple[int, int], Counter[str]] = defaultdict(Counter)
        for name, card in card_of.items():
            for other, facts in self.network.graph[name].items():
                if card < card_of.get(other, -1):
                    speeds[card, card_of[other]] += facts["speeds"]
            for target, tail, bps in self.flows[name]:
                if tail in card_of:
                    attacks[card_of[tail], card][target] += bps
        for a, b in sorted(speeds):
            forward, backward = (max(attacks[ends].values(), default=0) for ends in ((a, b), (b, a)))
            yield MapLink(a, b, tuple(speeds[a, b]), forward, backward)

    def _card(self, place: Place, names: Sequence[str]) -> Card:
        network = self.network
        if place.kind == "beyond":
            return Card(place.name, "group")
        if place.kind == "crowd":
            role = network.role(names[0])
            noun = "node" if names[0] in network.outsiders else "router"
            title = count(len(names), role if role in ("source", "target") else noun)
            lines = (*(Line("name", name) for name in names), *self._leaves(names))
            return Card(title, role, lines, place.site, network.is_upstream(names[0]))
        if place.kind == "node":
            lines = (*self.boxes[place.name], *self._leaves(names), *self._unexplained(names))
            return Card(
                place.name, network.role(place.name), lines, place.site, network.is_upstream(place.name)
            )
        lines = (*self._landmarks(place, names), *self._unexplained(names))
        routers = sum(name not in network.outsiders for name in names)
        if place.kind == "rest":
            title = count(routers, "other router") if routers else count(len(names), "other node")
            return Card(title, "group", (*lines, *self._leaves(names)), place.site)
        return Card(place.name, "group", (Line("size", count(routers, "router")), *lines))

    def _landmarks(self, place: Place, names: Sequence[str]) -> Iterator[Line]:
        for role in ("source", "target"):
            yield from (Line(role, name) for name in names if self.network.role(name) == role)
        for name in names:
            short = re.sub(rf"^{re.escape(place.name)}[-._](?=\D)", "", name)
            yield from (Line(box.kind, f"{short}: {box.text}") for box in self.boxes[name])

    def _leaves(self, names: Sequence[str]) -> Iterator[Line]:
        network = self.network
        ends = [(name, leaf) for name in names for leaf in network.whole[name] if leaf in network.leaves]
        if not ends:
            return
        rate = short_rate(sum(network.speed(*each) for each in ends))
        yield Line("note", f"{count(len({leaf for _, leaf in ends}), 'leaf', 'leaves')}, {rate}")
        sent: Counter[str] = Counter()
        for target, tail, bps in (flow for name in names for flow in self.flows[name]):
            if tail in network.leaves:
                sent[target] += bps
        if sent:
            yield Line("attack", f"sending {short_rate(max(sent.values()))}")

    def _unexplained(self, names: Sequence[str]) -> Iterator[Line]:
        if ports := sum(self.network.unexplained[name] for name in names):
            yield Line("unexplained", f"? {count(ports, 'port')}")
