"""The network as frozen values."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from netsensor.notes import Note
from netsensor.units import count


@dataclass(frozen=True, slots=True)
class Node:
    name: str
    site: str | None = None
    role: str | None = None
    tags: tuple[str, ...] = ()
    external: bool = False
    asns: tuple[int, ...] = ()  # the AS of an eBGP neighbour; an exchange LAN has several
    offline: bool = False  # out of service in its system of record: its links count, but it hosts no sensor


@dataclass(frozen=True, slots=True)
class Link:
    """One physical link. A speed of None is unknown; a `reverse_bps` of 0 makes the link one-way."""

    a: str
    b: str
    bps: int | None
    reverse_bps: int | None
    a_port: str | None = None
    b_port: str | None = None
    origin: str = ""  # who says that it exists: "links.csv:12", "lldp on core-1, cdp on core-2"
    speed_origin: str = ""  # who gave its speed, where that is not `origin`
    description: str = ""  # the operator's free text
    metric: int | None = None  # the IGP's, from a to b; 0 only out of a shared segment
    reverse_metric: int | None = None
    metric_origin: str = ""  # who gave the metrics, where that is not `origin`
    outside_igp: bool = False  # known to carry no IGP adjacency, so its lack of a metric is no mistake

    @property
    def label(self) -> str:
        ends = ((self.a, self.a_port), (self.b, self.b_port))
        return " -- ".join(f"{node} {port}" if port else node for node, port in ends)

    def facing(self, node: str) -> "Link":
        """The same link with `node`, one of its ends, as `a`."""
        if node == self.a:
            return self
        return replace(
            self,
            a=self.b,
            b=self.a,
            bps=self.reverse_bps,
            reverse_bps=self.bps,
            a_port=self.b_port,
            b_port=self.a_port,
            metric=self.reverse_metric,
            reverse_metric=self.metric,
        )

    def directions(self) -> Iterator[tuple[str, str, int | None]]:
        yield self.a, self.b, self.bps
        yield self.b, self.a, self.reverse_bps


PortState = Literal["link", "external", "ignored", "unexplained"]


@dataclass(frozen=True, slots=True, kw_only=True)
class PortAccount:
    """What became of one physical port that is in use."""

    device: str  # a node's name
    port: str  # as its link, if it has one, spells it
    state: PortState
    reason: str = ""
    bps: int | None = None
    description: str = ""
    neighbour: str | None = None
    bundle: str | None = None
    held: bool = False  # its link is no longer heard, and counts because it was

    @property
    def label(self) -> str:
        return f"{self.device} {self.port}"


@dataclass(frozen=True)
class Topology:
    """Nodes by name, and links one by one: parallel links stay apart, and there are no self-links."""

    nodes: Mapping[str, Node]
    links: tuple[Link, ...]
    notes: tuple[Note, ...] = ()
    ports: tuple[PortAccount, ...] | None = None  # None where no device or source listed its ports
    # They matter only to a routed plan: "missing" makes it refuse, and any other kind is shown with it.
    routing_notes: tuple[Note, ...] = ()

    @property
    def size(self) -> str:
        return f"{count(len(self.nodes), 'node')}, {count(len(self.links), 'link')}"

    @classmethod
    def of(cls, nodes: Iterable[Node], links: Iterable[Link], notes: Iterable[Note] = ()) -> "Topology":
        """Add a plain node for each link end that has none, and leave out self-links."""
        by_name = {node.name: node for node in nodes}
        links = tuple(links)
        for link in links:
            for end in (link.a, link.b):
                if end not in by_name:
                    by_name[end] = Node(end)
        return cls(by_name, tuple(link for link in links if link.a != link.b), tuple(notes))
