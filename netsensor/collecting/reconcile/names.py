"""One name for each node, however the inventory, the files and the sources spell it."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from netsensor.collecting.reconcile import identity
from netsensor.collecting.reconcile.view import DeviceView
from netsensor.names import name_key
from netsensor.notes import Note
from netsensor.topology.model import Topology


class Spellings:
    """The first spelling wins, and the devices come first."""

    def __init__(self, views: Iterable[DeviceView], notes: list[Note]) -> None:
        self._notes = notes
        self._exact: set[str] = set()
        self._by_key: dict[str, str] = {}
        self._also_called: dict[str, set[str]] = defaultdict(set)
        for view in views:
            self.add([view.name])
            reported = (name for report in view.identities for name in report.names)
            for name in (
                *view.device.aliases,
                *(name for name in reported if not identity.is_factory_name(name)),
            ):
                self._also_called[name_key(name)].add(view.name)

    @property
    def keys(self) -> Iterable[str]:
        return self._by_key.keys()

    def add(self, names: Iterable[str]) -> None:
        for name in names:
            self._exact.add(name)
            self._by_key.setdefault(name_key(name), name)

    def known(self, name: str) -> str:
        if name in self._exact or not self._exact:
            return name
        devices = self._also_called.get(name_key(name), set())
        return self._by_key.get(name_key(name)) or (min(devices) if len(devices) == 1 else name)

    def adopt(self, name: str, where: str) -> str:
        known = self.known(name)
        if known != name:
            self._notes.append(Note("info", f"'{name}' in {where} is read as {known}."))
        self.add([known])
        return known

    def respelled(self, topology: Topology, where: str) -> Topology:
        """Names that one file keeps apart stay apart, unless both mean a node that is already known."""
        changed = [name for name in topology.nodes if self.known(name) != name]
        names = {name: self.adopt(name, where) for name in changed}
        self.add(name for name in topology.nodes if name not in names)
        if not names:
            return topology
        nodes = (replace(node, name=names.get(name, name)) for name, node in topology.nodes.items())
        links = (
            replace(link, a=names.get(link.a, link.a), b=names.get(link.b, link.b)) for link in topology.links
        )
        ports = topology.ports and tuple(
            replace(
                port, device=self.known(port.device), neighbour=port.neighbour and self.known(port.neighbour)
            )
            for port in topology.ports
        )
        return replace(
            Topology.of(nodes, links, topology.notes), ports=ports, routing_notes=topology.routing_notes
        )
