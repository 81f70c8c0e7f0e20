"""Lanes as links, and what became of each port's lanes."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

from netsensor.plugins import Link, Note, some
from netsensor_collectors.netbox.lanes import Lane, cabled_lanes
from netsensor_collectors.netbox.notes import on_links
from netsensor_collectors.netbox.outside import Outside, is_internet
from netsensor_collectors.netbox.ports import Ports
from netsensor_collectors.netbox.speeds import BY_COMMIT, BY_TYPE, link_speed
from netsensor_collectors.netbox.survey import Survey

ABSENT = "planned or decommissioned in NetBox"
_MANAGEMENT = "management only in NetBox"
_WITHIN = "it stays within one node"


class Cabling:
    def __init__(self, survey: Survey, names: Mapping[int, str]) -> None:
        self._survey, self.ports = survey, Ports(survey, names)
        self.own = {names[key] for key in survey.own}
        self.links: list[Link] = []
        self.on_port: dict[int, list[Link]] = defaultdict(list)  # facing away from it
        self.lost: dict[int, list[Link]] = defaultdict(list)  # of those, the ones of lost lanes
        self.ignored: dict[int, str] = {}  # by port, why
        self._left_out: dict[str, list[Link]] = defaultdict(list)  # by reason
        live = []
        for lane in (*cabled_lanes(survey), *self._virtual_lanes()):
            if reason := self.reason_to_ignore(lane):
                self._leave_out(lane, reason)
            else:
                live.append(lane)
        self._sharing = Counter(circuit.id for lane in live for circuit in lane.circuits)
        self.outside = Outside(live)
        for lane in live:
            self._add(lane)
        leaving = [
            (circuit, link)
            for circuit, port in self.ports.virtual_circuits()
            for link in self.on_port[port.id]
            if link.b not in self.own and not circuit.is_absent
        ]
        self.links += (*self.outside.network_joins(), *self.outside.virtual_joins(leaving))

    def _virtual_lanes(self) -> list[Lane]:
        """A port with no cable leads into the network of the virtual circuits on it."""
        lanes = {
            (port.id, circuit.network, circuit.type, circuit.is_absent): Lane(port, circuits=(circuit,))
            for circuit, port in self.ports.virtual_circuits()
            if port.id not in self._survey.paths and self.ports.speed(port)
        }
        return list(lanes.values())

    def reason_to_ignore(self, lane: Lane) -> str | None:
        devices = [self._survey.devices[port.device.id] for port in lane.ports]
        if any(map(self.ports.is_management, lane.ports)):
            return _MANAGEMENT
        if lane.planned or any(each.is_absent for each in (*devices, *lane.circuits)):
            return ABSENT
        is_loop = lane.far and not lane.circuits and len({*map(self.ports.node, lane.ports)}) == 1
        return _WITHIN if is_loop else None

    def _leave_out(self, lane: Lane, reason: str) -> None:
        far = self.ports.node(lane.far) if lane.far else lane.circuits[-1].cid
        self._left_out[reason].append(self._link(lane, far, None, ""))
        self.ignored |= {port.id: reason for port in lane.ports}

    def _add(self, lane: Lane) -> None:
        ends = list(zip(lane.ports, lane.legs, strict=False))
        shared = any(self._sharing[circuit.id] > 1 for circuit in lane.circuits)
        speed = link_speed(ends, lane.circuits, self._survey.interfaces, shared)
        is_managed = bool(lane.far) and all(self._survey.devices[p.device.id].primary_ip for p in lane.ports)
        stops = [self.ports.node(lane.port), *self.outside.stops(lane, is_managed)]
        stops += [self.ports.node(lane.far)] if lane.far else []
        whole = self._link(lane, stops[-1], *speed)
        links = [replace(whole, a=a, b=b, a_port=None, b_port=None) for a, b in pairwise(stops)]
        links[0] = replace(links[0], a_port=whole.a_port)
        links[-1] = replace(links[-1], b_port=whole.b_port)
        self.links += links
        self.outside.enter(links[-1])
        self.on_port[lane.port.id].append(links[0])
        if lane.far:
            self.on_port[lane.far.id].append(links[-1].facing(stops[-1]))
        elif lane.lost and not any(map(is_internet, lane.circuits)):
            self.lost[lane.port.id].append(links[0])

    def _link(self, lane: Lane, far: str, bps: int | None, speed_origin: str) -> Link:
        if lane.circuits:
            origin = f"NetBox circuit {lane.circuits[-1].cid}"
        elif lane.port.wireless_link:
            origin = f"NetBox wireless link {lane.port.wireless_link.id}"
        else:
            origin = f"NetBox cable {min((port.cable.id for port in lane.ports if port.cable), default='')}"
        ports = self.ports.name(lane.port), self.ports.name(lane.far) if lane.far else None
        description = next((port.description for port in lane.ports if port.description), "")
        return Link(self.ports.node(lane.port), far, bps, bps, *ports, origin, speed_origin, description)

    def notes(self) -> Iterator[Note]:
        by_type, by_commit = (
            [k for k in self.links if k.speed_origin == origin] for origin in (BY_TYPE, BY_COMMIT)
        )
        yield from on_links(
            "warning", by_commit, "taken at the commit rate, which bursts exceed", "Give the port speed."
        )
        if unreached := sorted(circuit.cid for circuit in self._survey.unreached if is_internet(circuit)):
            yield Note(
                "warning",
                "Active transit or peering circuits at your sites reach no port, so they send nothing: "
                f"{some(unreached)}. Cable them in NetBox, or widen `filter`.",
            )
        yield from on_links("assumed", self._left_out[ABSENT], "left out as planned or decommissioned")
        yield from on_links("info", by_type, "taken at the speed of the interface type")
        yield from on_links("info", self._left_out[_MANAGEMENT], "on a management-only interface left out")
