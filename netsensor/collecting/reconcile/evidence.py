"""What every kind of evidence comes down to: this port leads to that node."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from datetime import datetime

from netsensor.collecting.reconcile.view import DeviceView
from netsensor.notes import Note
from netsensor.topology.model import Link
from netsensor.topology.observations import Port

PortId = tuple[str, str]  # a node, and its port as the device spells it


@dataclass(frozen=True, eq=False)
class Sighting:
    view: DeviceView
    port: Port
    node: str
    evidence: str  # "lldp+cdp", "ospf", "bundle"
    _: KW_ONLY
    far_port: Port | None = None  # where the far device is polled and the port could be told
    told_port: str | None = None  # in the neighbour's words
    interface: str = ""  # the unit or VLAN that the evidence is on
    held_since: datetime | None = None
    shared: bool = False  # it was lost while other neighbours stayed on the port
    doubt: str = ""  # why the port may lead elsewhere: the link counts, but does not explain the port
    roomy: bool = False  # known only by a subnet in which others may be

    @property
    def end(self) -> PortId:
        return self.view.name, self.port.name

    @property
    def ends(self) -> list[PortId]:
        return [self.end, (self.node, self.far_port.name)] if self.far_port else [self.end]

    @property
    def is_firm(self) -> bool:
        return not (self.held_since or self.doubt or self.roomy)

    @property
    def far_port_name(self) -> str | None:
        return self.far_port.name if self.far_port else self.told_port

    @property
    def origin(self) -> str:
        return f"{self.evidence} on {self.view.name}{' (held)' if self.held_since else ''}"


@dataclass
class Log:
    """What the steps find out on the way, for the notes and the ports' accounts."""

    notes: list[Note] = field(default_factory=list)
    routing_notes: list[Note] = field(default_factory=list)
    live: set[PortId] = field(default_factory=set)
    held: set[PortId] = field(default_factory=set)
    ignored: dict[PortId, str] = field(default_factory=dict)
    doubts: dict[PortId, str] = field(default_factory=dict)  # unexplained, although a link is on it
    hints: dict[PortId, str] = field(default_factory=dict)  # what to say if it stays unexplained


class Wiring:
    """Where ports are known to lead."""

    def __init__(self, sightings: Iterable[Sighting] = ()) -> None:
        self._leads: dict[PortId, set[str]] = defaultdict(set)
        self._neighbours: dict[str, set[str]] = defaultdict(set)
        self.add(sightings)

    def add(self, sightings: Iterable[Sighting]) -> None:
        for each in sightings:
            self._join(each.view.name, each.port.name, each.node)
            self._join(each.node, each.far_port.name if each.far_port else None, each.view.name)

    def add_links(self, links: Iterable[Link], views: Mapping[str, DeviceView]) -> None:
        for link in links:
            for node, name, far in ((link.a, link.a_port, link.b), (link.b, link.b_port, link.a)):
                port = views[node].ports.named(name) if name and node in views else None
                self._join(node, port.name if port else None, far)

    def leads(self, device: str, *ports: Port) -> set[str]:
        return {node for port in ports for node in self._leads.get((device, port.name), ())}

    def connects(self, nodes: Collection[str], closed: Collection[str]) -> bool:
        """Whether these nodes reach each other without passing a closed node that is not one of them."""
        queue, sought = [min(nodes)], set(nodes) - {min(nodes)}
        seen = set(queue)
        while queue and sought:
            found = self._neighbours.get(queue.pop(), set()) - seen
            seen |= found
            sought -= found
            queue += (node for node in found if node in nodes or node not in closed)
        return not sought

    def _join(self, node: str, port: str | None, far: str) -> None:
        self._neighbours[node].add(far)
        if port:
            self._leads[node, port].add(far)
