"""The network as frozen values."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from netsensor.notes import Note
from netsensor.units import count


@dataclass(frozen=True, slots=True)
class Node:
    name: str
    site: str | None = None
    role: str | None = None
    tags: tuple[str, ...] = ()
    external: bool = False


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

    @property
    def label(self) -> str:
        ends = ((self.a, self.a_port), (self.b, self.b_port))
        return " -- ".join(f"{node} {port}" if port else node for node, port in ends)

    def facing(self, node: str) -> "Link":
        """The same link with `node`, one of its ends, as `a`."""
        if node == self.a:
            return self
        ports = self.b_port, self.a_port
        return Link(self.b, self.a, self.reverse_bps, self.bps, *ports, self.origin, self.speed_origin)

    def directions(self) -> Iterator[tuple[str, str, int | None]]:
        yield self.a, self.b, self.bps
        yield self.b, self.a, self.reverse_bps


@dataclass(frozen=True)
class Topology:
    """Nodes by name, and links one by one: parallel links stay apart, and there are no self-links."""

    nodes: Mapping[str, Node]
    links: tuple[Link, ...]
    notes: tuple[Note, ...] = ()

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
