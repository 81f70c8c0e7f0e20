"""Circuits and provider networks as external nodes, whose role is the circuit's type."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from netsensor.plugins import Link, Node, clean_name
from netsensor_collectors.netbox.lanes import Lane
from netsensor_collectors.netbox.shapes import Circuit, Named, slugs

_TO_THE_INTERNET = re.compile(r"transit|internet|upstream|peering|(?<![a-z])(?:ixp?|pni|dia|ipt)(?![a-z])")


@dataclass
class _Network:
    name: str
    roles: set[str | None] = field(default_factory=set)
    entries: list[Link] = field(default_factory=list)  # the links into it, from their near ends


class Outside:
    def __init__(self, lanes: Sequence[Lane]) -> None:
        self.nodes: dict[str, Node] = {}
        ending = [lane.circuits[-1] for lane in lanes if not lane.far]
        self._words = {word for circuit in ending for word in _words(circuit)}
        self._networks: dict[int, _Network] = {}
        self._network_of: dict[str, _Network] = {}
        # Resellers' circuits enter the same network, so it is known by its id and named after one provider.
        for circuit in sorted(ending, key=lambda each: (not each.provider, slugs(each.provider))):
            if network := circuit.network:
                name = _name(circuit.provider, network.name)
                self._networks.setdefault(network.id, _Network(name)).roles.add(_role(circuit))

    def stops(self, lane: Lane, is_managed: bool) -> list[str]:
        """The external nodes along a lane: its end, and any circuit that a policy may mean as a source."""
        passed = lane.circuits if lane.far else lane.circuits[:-1]
        stops = [
            self._add(_label(circuit), circuit)
            for circuit in passed
            if is_internet(circuit) or (not is_managed and self._words.intersection(_words(circuit)))
        ]
        return stops if lane.far else [*stops, self._end(lane.circuits[-1])]

    def enter(self, link: Link) -> None:
        if link.b in self._network_of:
            self._network_of[link.b].entries.append(link)

    def network_joins(self) -> Iterator[Link]:
        """A network with circuits of several types has a node for each type, so that a source enters by its
        own circuits alone. Traffic still crosses from one type to another, by one-way links through a hub.
        """
        for network in self._networks.values():
            if len(network.roles) == 1:
                continue
            origin = f"NetBox provider network {network.name}"
            self.nodes[network.name] = Node(network.name, external=True)
            for link in network.entries:
                yield Link(network.name, link.b, link.bps, 0, origin=origin)
                if any(other.a != link.a and other.b != link.b for other in network.entries):
                    yield replace(link, b=network.name, reverse_bps=0)

    def virtual_joins(self, riders: Sequence[tuple[Circuit, Link]]) -> Iterator[Link]:
        """Each rider is a virtual circuit and a link to an external node, on a port that carries it."""
        by_circuit = defaultdict(list)
        for circuit, link in riders:
            by_circuit[circuit.id].append((circuit, link))
        for ends in by_circuit.values():
            circuit = ends[0][0]
            places = {self._network_of[k.b].name if k.b in self._network_of else k.b for _, k in ends}
            roles = {self.nodes[link.b].role if link.b in self.nodes else None for _, link in ends}
            is_a_source = is_internet(circuit) or self._words.intersection(_words(circuit))
            if len(places) > 1 or (is_a_source and roles != {_role(circuit)}):
                name, origin = self._add(_label(circuit), circuit), f"NetBox circuit {circuit.cid}"
                yield from (Link(link.b, name, link.bps, link.bps, origin=origin) for _, link in ends)

    def _end(self, circuit: Circuit) -> str:
        if not circuit.network:
            return self._add(_label(circuit), circuit)
        network = self._networks[circuit.network.id]
        name = network.name if len(network.roles) == 1 else f"{network.name} ({_role(circuit)})"
        self._network_of[name] = network
        return self._add(name, circuit)

    def _add(self, name: str, circuit: Circuit) -> str:
        known = self.nodes.get(name) or Node(name, role=_role(circuit), external=True)
        tags = dict.fromkeys((*known.tags, *slugs(circuit.provider, *circuit.tags)))
        self.nodes[name] = replace(known, tags=tuple(tags))
        return name


def _name(owner: Named | None, name: str | None) -> str:
    return clean_name(f"{owner.name} {name}" if owner else f"{name}")


def _label(circuit: Circuit) -> str:
    return _name(circuit.provider or circuit.provider_network, circuit.cid)


def _role(circuit: Circuit) -> str | None:
    return "".join(slugs(circuit.type)) or None


def _words(circuit: Circuit) -> tuple[str, ...]:
    return slugs(circuit.type, *circuit.tags)


def is_internet(circuit: Circuit) -> bool:
    return any(_TO_THE_INTERNET.search(word.lower()) for word in _words(circuit))
