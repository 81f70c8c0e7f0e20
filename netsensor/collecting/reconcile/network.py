"""The steps of reconciling, in their order."""

from collections.abc import Sequence
from dataclasses import replace

from netsensor.collecting.reconcile import checks
from netsensor.collecting.reconcile.cables import links_of
from netsensor.collecting.reconcile.directory import Directory
from netsensor.collecting.reconcile.external import pick_ports
from netsensor.collecting.reconcile.merge import Merge, merge
from netsensor.collecting.reconcile.names import Spellings
from netsensor.collecting.reconcile.overrides import overridden
from netsensor.collecting.reconcile.sightings import sightings_of
from netsensor.collecting.reconcile.view import DeviceView
from netsensor.inventory.load import Inventory
from netsensor.notes import Note, some
from netsensor.topology.model import Link, Node, Topology
from netsensor.units import count

Layer = tuple[str, Topology]


def reconcile(inventory: Inventory, views: Sequence[DeviceView], sources: Sequence[Layer]) -> Topology:
    network = _Network(inventory, views)
    sources = [network.declare(*layer) for layer in sources]
    others = [*(network.declare(*layer) for layer in inventory.files), network.declare_manual()]
    live = frozenset(network.observe())
    for name, topology in sources:
        network.notes += checks.disagreements(
            name, topology, network.add(name, topology), network.views, live
        )
    for layer in others:
        network.add(*layer)
    connected = {end for _, each in (*sources, *others) for link in each.links for end in (link.a, link.b)}
    return network.finished(connected)


class _Network:
    def __init__(self, inventory: Inventory, views: Sequence[DeviceView]) -> None:
        self.inventory = inventory
        self.views = {view.name: view for view in sorted(views, key=lambda view: view.name)}
        self.notes: list[Note] = []
        self.spellings = Spellings(self.views.values(), self.notes)
        self.nodes = {name: view.device.node for name, view in self.views.items()}
        self.links: list[Link] = []
        self.unlisted: set[str] = set()  # nodes whose name only a neighbour table or a port gave

    def declare(self, where: str, topology: Topology) -> Layer:
        topology = self.spellings.respelled(topology, where)
        for node in topology.nodes.values():
            self._describe(node)
        self.notes += topology.notes
        return where, topology

    def declare_manual(self) -> Layer:
        """The inventory's own entries. Beside polled devices, a name that only a link has is external."""
        where = self.inventory.file.path.name
        listed = [(self.spellings.adopt(spec.name, where), spec) for spec in self.inventory.spec.nodes]
        for name, spec in listed:
            given = {key: getattr(spec.to_node(), key) for key in spec.model_fields_set - {"name"}}
            self.nodes[name] = replace(self.nodes.get(name, Node(name)), **given)
        links = [
            replace(link, a=self.spellings.adopt(link.a, where), b=self.spellings.adopt(link.b, where))
            for link in self.inventory.links
        ]
        manual = Topology.of((), links)
        new = [name for name in manual.nodes if name not in self.nodes]
        is_outside = bool(self.inventory.devices)
        self.nodes |= {name: Node(name, external=is_outside) for name in new}
        if new and is_outside:
            message = (
                f"Only `links` names {some(new)}: external, with no sensor, unless listed under `nodes`."
            )
            self.notes.append(Note("info", message))
        return where, manual

    def observe(self) -> list[Link]:
        if not self.views:
            return []
        directory = Directory(self.views, self.nodes)
        sightings = sightings_of(self.views, directory, set(self.spellings.keys), self.notes)
        internal = {name for name, node in self.nodes.items() if not node.external}
        picks = pick_ports(self.inventory, self.views, sightings, internal, self.notes)
        picked = {(pick.view.name, pick.port.name): pick for pick in picks}
        kept = []
        for sighting in sightings:
            pick = picked.get((sighting.view.name, sighting.port.name))
            if pick and sighting.node in self.nodes and not pick.named and not sighting.held_since:
                picked[pick.view.name, pick.port.name] = pick.called(sighting.node)
            if not pick or sighting.node in internal:
                kept.append(sighting)
        self.links = links_of(kept, self.views, self.notes)
        self.notes += checks.shared_ports(kept)
        for name in sorted({link.b for link in self.links} - self.nodes.keys()):
            self._add_unlisted(Node(name, external=True))
        for pick in picked.values():
            pick = pick.called(self.spellings.adopt(pick.node.name, "external_ports"))
            if pick.named or pick.node.name in self.nodes:
                self._describe(pick.node)
            else:
                self._add_unlisted(pick.node)
            self.links.append(pick.link(self.notes))
        return self.links

    def add(self, where: str, topology: Topology) -> Merge:
        if not topology.links:
            return Merge(only_known=self.links)
        merged = merge(self.links, topology.links, self.views, self.unlisted)
        self.links = merged.links
        self.notes += merged.notes
        for old, new in merged.renamed:
            role = self.nodes[old].role  # only a picked port has one, and it faces outward
            self._describe(Node(new, role=role, external=bool(role)))
            self.notes.append(Note("info", f"{old} is {new}, as {where} has it on that port."))
        for old in {old for old, _ in merged.renamed} - {link.b for link in self.links}:
            del self.nodes[old]
        if merged.joined:
            message = (
                f"{count(merged.joined, 'link')} in {where} already known from elsewhere, and counted once."
            )
            self.notes.append(Note("info", message))
        return merged

    def finished(self, connected: set[str]) -> Topology:
        links = overridden(self.links, self.inventory, self.views, self.spellings, self.notes)
        notes = (
            *checks.device_notes(self.views, connected),
            *self.notes,
            *checks.unknown_speeds(links, self.views),
        )
        return Topology.of(self.nodes.values(), links, notes)

    def _add_unlisted(self, node: Node) -> None:
        self.nodes[node.name] = node
        self.unlisted.add(node.name)
        self.spellings.add([node.name])

    def _describe(self, node: Node) -> None:
        """What was said first about a node stands. A device that is polled is never external."""
        old = self.nodes.setdefault(node.name, node)
        if old is not node:
            external = (old.external or node.external) and node.name not in self.views
            tags = tuple(dict.fromkeys((*old.tags, *node.tags)))
            self.nodes[node.name] = Node(
                node.name, old.site or node.site, old.role or node.role, tags, external
            )
