"""Cables and circuits as links."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from netsensor.notes import Note
from netsensor.plugins import Link, Node
from netsensor.topology.assembly import note_on
from netsensor_collectors.netbox.nodes import circuit_node
from netsensor_collectors.netbox.shapes import Interface
from netsensor_collectors.netbox.speeds import BY_COMMIT, BY_TYPE, link_speed
from netsensor_collectors.netbox.survey import Survey, far_interfaces


@dataclass
class Cabling:
    survey: Survey
    names: Mapping[int, str]
    links: list[Link] = field(default_factory=list)
    providers: dict[str, Node] = field(default_factory=dict)
    _management: list[Link] = field(default_factory=list)
    _planned: list[Link] = field(default_factory=list)
    _dead_ends: list[Link] = field(default_factory=list)

    def __post_init__(self) -> None:
        pairs = set()
        for port in self.survey.own_interfaces():
            far = far_interfaces(port)
            pairs |= {(min(port.id, key), max(port.id, key)) for key in far}
            if port.cable and not far:
                self._add_one_ended(port)
        for pair in sorted(pairs):
            near, other = (self.survey.interfaces[key] for key in pair)
            self._add([near, other], self.names[other.device.id], self.links)

    def notes(self) -> list[Note]:
        by_type, by_commit = (
            [k for k in self.links if k.speed_origin == origin] for origin in (BY_TYPE, BY_COMMIT)
        )
        return [
            *note_on(
                "warning", self._dead_ends, "left out for want of a far end", "Complete the path in NetBox."
            ),
            *note_on(
                "warning", by_commit, "taken at the commit rate, which bursts exceed", "Give the port speed."
            ),
            *note_on("info", by_type, "taken at the speed of the interface type"),
            *note_on("info", self._planned, "on a planned cable left out"),
            *note_on("info", self._management, "on a management-only interface left out"),
        ]

    def _add_one_ended(self, port: Interface) -> None:
        if (circuit := self.survey.circuits.get(port.id)) is None:
            self._add([port], "?", self._dead_ends)
            return
        node = circuit_node(circuit, port)
        known = self.providers.get(node.name, node)
        self.providers[node.name] = replace(known, tags=tuple(dict.fromkeys(known.tags + node.tags)))
        self._add([port], node.name, self.links)

    def _add(self, ports: list[Interface], far_node: str, into: list[Link]) -> None:
        circuits = [self.survey.circuits[port.id] for port in ports if port.id in self.survey.circuits]
        cables = [port.cable.id for port in ports if port.cable]
        bps, speed_origin = link_speed(ports, circuits)
        origin = (
            f"NetBox circuit {circuits[0].cid}" if circuits else f"NetBox cable {min(cables, default='')}"
        )
        if any(port.mgmt_only for port in ports):
            into = self._management
        elif self.survey.planned_cables.intersection(cables):
            into = self._planned
        near, far_port = ports[0], ports[1].name if ports[1:] else None
        into.append(
            Link(self.names[near.device.id], far_node, bps, bps, near.name, far_port, origin, speed_origin)
        )
