"""The nodes and links found so far."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches

from netsensor.collecting.reconcile.evidence import Log
from netsensor.collecting.reconcile.merge import Merge, merge
from netsensor.collecting.reconcile.names import Spellings
from netsensor.collecting.reconcile.view import DeviceView
from netsensor.collecting.snapshot import FORMER_DEVICE
from netsensor.inventory.load import Inventory
from netsensor.notes import Note, some
from netsensor.topology.model import Link, Node, Topology
from netsensor.units import count

Layer = tuple[str, Topology]
_NUMBER = re.compile("[1-9][0-9]*")


class Draft:
    def __init__(self, inventory: Inventory, views: Sequence[DeviceView]) -> None:
        self.inventory = inventory
        self.views = {view.name: view for view in sorted(views, key=lambda view: view.name)}
        self.log = Log()
        self.spellings = Spellings(self.views.values(), self.log.notes)
        self.nodes = {name: view.device.node for name, view in self.views.items()}
        self.links: list[Link] = []
        self.unlisted: set[str] = set()  # nodes whose name only a neighbour table or a port gave

    def declare(self, where: str, topology: Topology) -> Layer:
        topology = self.spellings.respelled(topology, where)
        for node in topology.nodes.values():
            self.describe(node)
        self.log.notes += topology.notes
        self.log.routing_notes += topology.routing_notes
        return where, topology

    def declare_manual(self) -> Layer:
        where = self.inventory.file.path.name
        listed = [(self.spellings.adopt(spec.name, where), spec) for spec in self.inventory.spec.nodes]
        for name, spec in listed:
            given = {key: getattr(spec.to_node(), key) for key in spec.model_fields_set - {"name"}}
            self.nodes[name] = replace(self.nodes.get(name, Node(name)), **given)
        links = [
            replace(link, a=self.spellings.adopt(link.a, where), b=self.spellings.adopt(link.b, where))
            for link in self.inventory.links
        ]
        self._add_ends("links", links)
        return where, Topology.of((), links)

    def add_manual(self, key: str, links: Sequence[Link]) -> None:
        self._add_ends(key, links)
        self.links = merge(self.links, links, self.views, ()).links

    def add(self, where: str, topology: Topology) -> Merge:
        if not topology.links:
            return Merge(only_known=self.links)
        merged = merge(self.links, topology.links, self.views, self.unlisted)
        self.links = merged.links
        self.log.notes += merged.notes
        self.log.routing_notes += merged.routing_notes
        for old, new in merged.renamed:
            role = self.nodes[old].role  # only a picked port has one, and it faces outward
            self.describe(Node(new, role=role, external=bool(role)))
            self.log.notes.append(Note("info", f"{old} is {new}, as {where} has it on that port."))
        for old in {old for old, _ in merged.renamed} - {link.b for link in self.links}:
            del self.nodes[old]
        if merged.joined:
            message = (
                f"{count(merged.joined, 'link')} in {where} already known from elsewhere, and counted once."
            )
            self.log.notes.append(Note("info", message))
        return merged

    def add_unlisted(self, node: Node) -> None:
        self.nodes[node.name] = node
        self.unlisted.add(node.name)
        self.spellings.add([node.name])

    def rename(self, names: Mapping[str, str]) -> None:
        """Only unlisted nodes give up their name."""
        names = {old: new for old, new in names.items() if old in self.unlisted and old != new}
        for old, new in names.items():
            self.describe(replace(self.nodes.pop(old), name=new, site=None))
        self.spellings.add(names.values())
        self.links = [replace(link, b=names[link.b]) if link.b in names else link for link in self.links]

    def describe(self, node: Node) -> None:
        """What was said first about a node stands. A device that is polled is never external."""
        old = self.nodes.setdefault(node.name, node)
        if old is not node:
            self.nodes[node.name] = Node(
                node.name,
                old.site or node.site,
                old.role or node.role,
                tags=tuple(dict.fromkeys((*old.tags, *node.tags))),
                external=(old.external or node.external) and node.name not in self.views,
                asns=tuple(sorted({*old.asns, *node.asns})),
                offline=old.offline or node.offline,
            )

    def retire(self, name: str) -> None:
        """A device that has left the inventory, and that its neighbours still show."""
        if name in self.nodes:
            self.describe(Node(name, tags=(FORMER_DEVICE,)))
            message = (
                f"{name} is no longer in the inventory, but is still a neighbour: "
                "it counts as an external node, "
                "which hosts no sensor, and links that only it knew of are gone. "
                "Put it back under `devices`, "
                "or list it under `nodes`."
            )
            self.log.notes.append(Note("warning", message))

    def _add_ends(self, key: str, links: Sequence[Link]) -> None:
        """Beside polled devices, a name that only a link has is external."""
        new = {end: link for link in links for end in (link.a, link.b) if end not in self.nodes}
        known = {name.casefold(): name for name in self.nodes} if new else {}
        is_outside = bool(self.inventory.devices)
        for name, link in new.items():
            for close in get_close_matches(name.casefold(), known, n=1, cutoff=0.8):
                # Where nothing is polled, core-3 beside core-2 is just one more router.
                if is_outside or _NUMBER.sub("0", close) != _NUMBER.sub("0", name.casefold()):
                    message = f"Only {link.origin} names '{name}', so it is a node of its own."
                    remedy = f"Did you mean '{known[close]}'? If not, list it under `nodes`."
                    self.log.notes.append(Note("warning", f"{message} {remedy}"))
        self.nodes |= {name: Node(name, external=is_outside) for name in new}
        if new and is_outside:
            message = (
                f"Only `{key}` names {some(list(new))}: external, with no sensor, unless listed under "
                "`nodes`."
            )
            self.log.notes.append(Note("info", message))
