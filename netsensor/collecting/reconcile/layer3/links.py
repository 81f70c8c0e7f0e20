"""From LANs to sightings, on the ports that layer 2 has not explained."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from ipaddress import ip_network

from netsensor.collecting.clues import Subnet
from netsensor.collecting.reconcile.evidence import Sighting, Wiring
from netsensor.collecting.reconcile.layer3.interfaces import Interface
from netsensor.collecting.reconcile.layer3.lans import Lan
from netsensor.collecting.reconcile.view import DeviceView
from netsensor.notes import some
from netsensor.topology.model import Node
from netsensor.topology.observations import Port

_INNER = tuple(
    map(
        ip_network,
        ("10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "100.64.0.0/10", "198.18.0.0/15", "fc00::/7"),
    )
)


class Linker:
    def __init__(
        self, views: Mapping[str, DeviceView], hubs: Mapping[Lan, Node], wiring: Wiring, held: Wiring
    ) -> None:
        self.views, self.hubs, self.wiring, self.held = views, hubs, wiring, held
        reports = {
            name: [record.report for record in view.records] for name, view in views.items() if view.records
        }
        self.routers = {
            name for name, own in reports.items() if any(each.adjacencies or each.bgp_peers for each in own)
        }
        self.without_addresses = {
            name for name, own in reports.items() if not any(each.interface_addresses for each in own)
        }
        self.without_ids = {name for name, own in reports.items() if not any(each.router_ids for each in own)}

    def sightings(self, lans: Sequence[Lan]) -> list[Sighting]:
        found = [sighting for lan in lans for sighting in self._on_ports(lan)]
        self.wiring.add(each for each in found if not each.held_since)
        return [*found, *(sighting for lan in lans for sighting in self._on_vlans(lan))]

    def _on_ports(self, lan: Lan) -> Iterator[Sighting]:
        leads = {end: self._leads(end, lan) for end in lan.ends if end.wires}
        switches = set[str]().union(*leads.values()) - lan.routers
        free = [end for end, nodes in leads.items() if not nodes]
        if lan.asns and not lan.has_igp:
            ends = free
        elif switches and self.wiring.connects(switches, self.routers | lan.routers):
            yield from (each for end in free for each in self._to_switch(end, lan, switches))
            return
        elif lan.is_segment:
            ends = list(leads) if free or switches else []
        else:
            ends = [
                end
                for end, nodes in leads.items()
                if not nodes or nodes - lan.routers or self._is_unsplit(end)
            ]
        for end in ends:
            for wire in self._wires(end, lan):
                yield self._sighting(end, wire, lan)

    def _leads(self, end: Interface, lan: Lan) -> set[str]:
        leads = self.wiring.leads(end.device, *end.ports)
        if not leads and len(lan.routers) == 1:
            # The neighbour that LLDP no longer shows keeps its name, by which a policy may know it.
            leads = self.held.leads(end.device, *end.ports) - self.views.keys()
        if not leads and self._hides_members(end):
            loose = self._loose(end)
            leads = {
                node for node in loose.keys() - lan.routers - self.routers if loose[node] == end.wires[0].bps
            }
        return leads

    def _is_unsplit(self, end: Interface) -> bool:
        """Whether all its ports lead the same way. What is left of a split bundle stays unexplained."""
        leads = [self.wiring.leads(end.device, wire) for wire in end.wires]
        return all(each == leads[0] for each in leads)

    def _hides_members(self, end: Interface) -> bool:
        return end.wires == [end.carrier] and end.view.kind(end.wires[0]) == "bundle"

    def _loose(self, end: Interface) -> dict[str, int]:
        """By neighbour, the speed of the ports that may be the members of a bundle that does not tell."""
        speeds: dict[str, int] = {}
        for port in end.view.loose_ports:
            for node in self.wiring.leads(end.device, port):
                speeds[node] = speeds.get(node, 0) + (port.bps or 0)
        return speeds

    def _wires(self, end: Interface, lan: Lan) -> list[Port]:
        heard = self._loose(end).get(self._far_node(end, lan)) if self._hides_members(end) else None
        if not heard:
            return end.wires
        rest = (end.wires[0].bps or 0) - heard
        return [replace(end.wires[0], bps=rest, speed_origin="the rest of a bundle")] if rest > 0 else []

    def _to_switch(self, end: Interface, lan: Lan, switches: set[str]) -> Iterator[Sighting]:
        """Its neighbours are behind a switch, so it is too; perhaps behind another."""
        is_sure = len(switches) == 1 and not switches & self.views.keys()
        doubt = (
            "" if is_sure else f"its neighbours are behind {some(sorted(switches))}, which does not hear it"
        )
        for wire in end.wires:
            sighting = self._sighting(end, wire, lan)
            yield replace(sighting, node=min(switches), far_port=None, doubt=doubt or sighting.doubt)

    def _on_vlans(self, lan: Lan) -> Iterator[Sighting]:
        """An interface whose port is not told gets a link of its own, if a port is left that may carry it."""
        ends = [end for end in lan.ends if not end.wires and not lan.is_roomy]
        if not ends or (not lan.asns and self.wiring.connects(lan.routers, self.routers)):
            return
        for end in ends:
            view = end.view
            ports = [
                wire for port in view.beneath(end.port) for wire in view.wires(port)
            ] or view.physical_ports
            silent = [
                port
                for port in ports
                if not self.wiring.leads(end.device, port) and not view.leaves_out(port)
            ]
            wholes = (view.ports.named(view.ports.bundle_of(port) or "") or port for port in silent)
            if bps := max((speed.bps for port in wholes if (speed := view.speed(port))), default=0):
                doubt = f"{end.device} does not tell which port carries it"
                port = replace(
                    end.port, bps=bps, speed_origin="the fastest unexplained port", speed_doubt=doubt
                )
                yield replace(self._sighting(end, port, lan), far_port=None)

    def _far_node(self, end: Interface, lan: Lan) -> str:
        return self.hubs[lan].name if lan.is_segment else min(lan.routers - {end.device})

    def _sighting(self, end: Interface, wire: Port, lan: Lan) -> Sighting:
        node, (evidence, since) = self._far_node(end, lan), lan.evidence
        far = [each for each in lan.ends if each.device == node]
        far_port = far[0].carrier if len(far) == 1 else None
        far_since = far[0].view.down_since(far_port) if far_port else None
        return Sighting(
            end.view,
            wire,
            node,
            evidence,
            far_port=far_port,
            interface=end.port.name,
            held_since=since or end.view.down_since(wire) or far_since,
            doubt=self._doubt(lan),
            roomy=lan.is_roomy,
        )

    def _doubt(self, lan: Lan) -> str:
        """Whether an attack could come over this LAN by a way that the links do not show."""
        placed = {end.device for end in lan.ends if end.wires}
        if lan.is_segment and (unplaced := (lan.routers - placed) & self.views.keys()):
            return f"{some(sorted(unplaced))} is on its segment too, by a port that is not known"
        strangers = [each for end in lan.ends for each in end.adjacencies if each.node not in self.views]
        nameless = (
            self.without_addresses if all(each.clue.addresses for each in strangers) else self.without_ids
        )
        if strangers and (suspects := (nameless & self.without_ids) - lan.routers):
            return (
                f"its IGP neighbour {strangers[0].node} may be {some(sorted(suspects), 2)}, which "
                "hides its ids"
            )
        for subnet in lan.shared if lan.is_roomy else ():
            if self.without_addresses or not all(self._would_show_peers(end, subnet) for end in lan.ends):
                return f"{subnet} has room for more than {some(sorted(lan.routers))}"
        return ""

    def _would_show_peers(self, end: Interface, subnet: Subnet) -> bool:
        """An exchange LAN has public addresses, and some devices hide the sessions of one address family."""
        peers = (peer for record in end.view.records for peer in record.report.bgp_peers)
        is_inner = any(
            subnet.version == inner.version and subnet.network_address in inner for inner in _INNER
        )
        return is_inner or any((":" in peer.address) == (subnet.version == 6) for peer in peers)
