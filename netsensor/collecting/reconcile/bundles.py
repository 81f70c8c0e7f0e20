"""The members of a bundle on which nothing is heard lead where its other members do."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from netsensor.collecting.reconcile.evidence import Log, PortId, Sighting, Wiring
from netsensor.collecting.reconcile.view import DeviceView
from netsensor.notes import some
from netsensor.topology.observations import Port


def completed(
    sightings: Sequence[Sighting], wiring: Wiring, views: Mapping[str, DeviceView], log: Log
) -> list[Sighting]:
    """`wiring` has the live sightings and the declared links."""
    heard: dict[PortId, list[tuple[str, Port | None, Sighting]]] = defaultdict(list)
    for each in sightings:
        if each.view.kind(each.port) == "bundle":
            continue
        heard[each.view.name, each.view.ports.bundle_of(each.port) or ""].append(
            (each.node, each.far_port, each)
        )
        if far := each.far_port:
            bundle = views[each.node].ports.bundle_of(far) or far.name
            heard[each.node, bundle].append((each.view.name, each.port, each))
    return [
        sighting
        for view in views.values()
        for port in view.ports
        if view.ports.members(port)
        for sighting in _Bundle(view, port, heard[view.name, port.name], wiring, views).rest(log)
    ]


class _Bundle:
    def __init__(
        self,
        view: DeviceView,
        port: Port,
        heard: list[tuple[str, Port | None, Sighting]],
        wiring: Wiring,
        views: Mapping[str, DeviceView],
    ) -> None:
        self.view, self.port, self.wiring, self.views = view, port, wiring, views
        self.members = [wire for wire in view.wires(port) if wire is not port]
        live = [each for each in heard if not each[2].held_since]
        self.nodes = wiring.leads(view.name, *self.members) | {node for node, _, _ in live}
        self.heard = live if self.nodes else heard
        self.nodes |= {node for node, _, _ in self.heard}
        # A member that was heard keeps its own held link, which may be to another device.
        self.held = Wiring(sighting for _, _, sighting in heard if sighting.held_since)

    def rest(self, log: Log) -> Iterator[Sighting]:
        silent = [member for member in self.members if not self._leads(member)]
        for node in sorted(self.nodes):
            sightings = [sighting for far, _, sighting in self.heard if far == node]
            since = max(filter(None, (each.held_since for each in sightings)), default=None)
            doubt = min((each.doubt for each in sightings), default="")
            far_bundle, room = self._far_bundle(node), self._room(node)
            for member in silent[:room]:
                yield Sighting(
                    self.view,
                    member,
                    node,
                    "bundle",
                    far_port=far_bundle,
                    held_since=self.view.down_since(member) or since,
                    doubt=doubt,
                )
            silent = silent[room:]
        for member in silent if self.nodes else ():
            log.hints[self.view.name, member.name] = (
                f"other members of {self.port.name} lead to {some(sorted(self.nodes))}; this one may not"
            )

    def _leads(self, member: Port) -> set[str]:
        return self.wiring.leads(self.view.name, member) or self.held.leads(self.view.name, member)

    def _far_bundle(self, node: str) -> Port | None:
        far_ports = [port for far, port, _ in self.heard if far == node and port]
        if not far_ports:
            return None
        ports = self.views[node].ports
        bundle = ports.named(ports.bundle_of(far_ports[0]) or far_ports[0].name)
        return bundle if bundle and ports.members(bundle) else None

    def _room(self, node: str) -> int:
        """How many more members can end there. A bundle may be split over two devices."""
        bundle = self._far_bundle(node)
        if bundle is None:
            return len(self.members) if len(self.nodes) == 1 else 0
        ours = sum(node in self._leads(member) for member in self.members)
        theirs = [self.wiring.leads(node, wire) for wire in self.views[node].wires(bundle)]
        return max(sum(leads <= {self.view.name} for leads in theirs) - ours, 0)
