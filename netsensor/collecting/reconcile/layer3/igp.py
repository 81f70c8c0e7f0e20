"""The IGP as the routers tell it, put on the links. What plain shortest paths would get wrong is refused."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from netsensor.collecting.reconcile.layer3.interfaces import Interface
from netsensor.collecting.reconcile.layer3.lans import Lan
from netsensor.collecting.reconcile.layer3.planes import Planes
from netsensor.collecting.reconcile.link_index import LinkIndex
from netsensor.collecting.reconcile.metrics import metric_disagreements, with_metrics_of
from netsensor.collecting.reconcile.view import DeviceView
from netsensor.notes import Note, some
from netsensor.topology.model import Link

Way = tuple[int, str]  # a link's position, and the node that it is entered from


class Igp:
    def __init__(
        self,
        links: Sequence[Link],
        views: Mapping[str, DeviceView],
        ends: Sequence[Interface],
        lans: Sequence[Lan],
        chosen: str | None,
    ) -> None:
        self.views, self.index = views, LinkIndex(links, views)
        self.planes = Planes(views, ends, chosen)
        self.routers = {end.device for end in self.planes.neighbours}
        self.carrying: set[int] = set()  # the links that an adjacency runs over
        self.metrics: dict[Way, tuple[int, str]] = {}
        self.crossing: dict[str, set[frozenset[str]]] = defaultdict(set)  # by switch, the routers of each LAN
        self.unmapped: list[str] = []
        self.unpolled: dict[str, list[int]] = defaultdict(list)
        members = {end: lan.routers for lan in lans for end in lan.ends}
        for end, neighbours in self.planes.neighbours.items():
            for far in sorted(neighbours):
                self._follow(end, far, members.get(end, frozenset()))

    def measured(self, notes: list[Note]) -> list[Link]:
        links = []
        for at, link in enumerate(self.index.links):
            told = self._told(at, link)
            notes += metric_disagreements(told, link) if told else ()
            links.append(with_metrics_of(link, told, link) if told else link)
        return links

    def notes(self, links: Sequence[Link]) -> Iterator[Note]:
        """`links` are the finished ones, with the inventory's metrics."""
        yield from self.planes.notes()
        unpolled = [
            name
            for name, positions in sorted(self.unpolled.items())
            if not positions or any(None in (links[at].metric, links[at].reverse_metric) for at in positions)
        ]
        if unpolled:
            yield Note(
                "missing",
                "The IGP has routers that are not polled, so routes through them are unknown: "
                f"{some(unpolled)}. "
                "Add them to `devices`, or give all their links and metrics under `links` and `metrics`.",
            )
        if self.unmapped:
            yield Note(
                "missing",
                f"An IGP adjacency runs over no single link or switch: {some(self.unmapped)}. "
                "If it is a cable, "
                "add it under `links` with its ports; over a tunnel or several switches, plan "
                "without routing.",
            )
        if mixed := sorted(name for name, lans in self.crossing.items() if len(lans) > 1):
            yield Note(
                "missing",
                f"Separate IGP adjacencies cross {some(mixed)}, and one node cannot keep their routes apart. "
                "Plan without routing, or give the links between the routers in a topology file.",
            )

    def _follow(self, end: Interface, far: str, members: frozenset[str]) -> None:
        """Find the links under one adjacency: straight to the neighbour, or else to a switch before it."""
        index, device = self.index, end.device
        links = index.on(device, end.ports)
        if end.carrier is None or (not links and end.view.kind(end.carrier) == "bundle"):
            links = links or (index.at(device) if members else [])
        direct = [at for at in links if index.far(at, device) == far]
        beyond = {index.far(at, device) for at in index.on(device, end.ports)}
        if not direct and len(members) == 2 and len(beyond) == 1 and not {far, *beyond} & self.views.keys():
            direct, far = links, beyond.pop()  # LLDP knows the router by its name, and the IGP by its id
        switches = {index.far(at, device) for at in links if not direct} - self.routers
        switches = {name for name in switches if far in index.neighbours(name)}
        ways = direct or [at for at in links if index.far(at, device) in switches]
        if far not in self.views:
            self.unpolled[far] += direct or [at for at in index.at(far) if index.far(at, far) in switches]
        elif not ways:
            self.unmapped.append(f"{device} {end.port.name or '(no port)'} to {far}")
        self.carrying.update(ways)
        for at in ways:
            if metric := self.planes.metric(end.view, end.port):
                self.metrics[at, device] = min(metric, self.metrics.get((at, device), metric))
        for switch in switches:
            self.crossing[switch].add(members)
            back = [at for at in index.at(far) if index.far(at, far) == switch and far not in self.routers]
            for at in (*(at for at in ways if index.far(at, device) == switch), *back):
                self.carrying.add(at)
                self.metrics[at, switch] = 0, ""

    def _told(self, at: int, link: Link) -> Link | None:
        ends = [
            (node, name)
            for node, name in ((link.a, link.a_port), (link.b, link.b_port))
            if node in self.views
        ]
        if at not in self.carrying:
            silent = [
                node
                for node, name in ends
                if node in self.routers or self.planes.avoids(self.views[node], name)
            ]
            blank = replace(link, metric=None, reverse_metric=None)
            return (
                replace(blank, outside_igp=True, metric_origin=f"no adjacency on {silent[0]}")
                if silent
                else None
            )
        there, back = (
            self._metric(at, node, name) for node, name in ((link.a, link.a_port), (link.b, link.b_port))
        )
        return replace(
            link,
            metric=there and there[0],
            reverse_metric=back and back[0],
            metric_origin=", ".join(each[1] for each in (there, back) if each and each[1])
            or "a shared segment",
            outside_igp=False,
        )

    def _metric(self, at: int, node: str, port: str | None) -> tuple[int, str] | None:
        """A router that hides its adjacencies may still tell its metrics."""
        if (at, node) in self.metrics or node not in self.views or node in self.routers:
            return self.metrics.get((at, node))
        view = self.views[node]
        found = {self.planes.metric(view, interface) for interface in self.planes.interfaces_on(view, port)}
        return found.pop() if len(found) == 1 else None


def without_down_links(links: Sequence[Link], views: Mapping[str, DeviceView]) -> Iterator[Link]:
    """A held link that is down is on no shortest path, so its metric would hide the real one."""
    for link in links:
        ends = ((link.a, link.a_port), (link.b, link.b_port))
        ports = [
            (views[node], views[node].ports.named(name)) for node, name in ends if name and node in views
        ]
        is_down = any(port and not view.is_up(port) for view, port in ports)
        if is_down:
            link = replace(
                link, metric=None, reverse_metric=None, metric_origin="its port is down", outside_igp=True
            )
        yield link
