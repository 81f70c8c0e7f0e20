"""The routed interfaces of the polled devices, and who is next to each."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property

from netsensor.collecting.clues import AS_TRANS, Clue, Subnet
from netsensor.collecting.reconcile.register import Register
from netsensor.collecting.reconcile.view import DeviceView
from netsensor.topology.observations import Port


@dataclass(frozen=True)
class Contact:
    clue: Clue
    held_since: datetime | None
    node: str | None = None  # the neighbour, where it is a known node or an IGP router


@dataclass(eq=False)
class Interface:
    view: DeviceView
    port: Port
    subnets: dict[Subnet, Contact] = field(default_factory=dict)
    routers: list[Contact] = field(default_factory=list)  # IGP neighbours, and BGP peers that are polled
    peers: list[Contact] = field(default_factory=list)  # eBGP neighbours in other networks

    @property
    def device(self) -> str:
        return self.view.name

    @cached_property
    def carrier(self) -> Port | None:
        """Its physical port or bundle. A VLAN on several ports does not tell which leads to a neighbour."""
        beneath = [port for port in self.view.beneath(self.port) if self.view.in_use(port)]
        return beneath[0] if len(beneath) == 1 else None

    @cached_property
    def wires(self) -> list[Port]:
        return self.view.wires(self.carrier) if self.carrier else []

    @cached_property
    def ports(self) -> list[Port]:
        """All under which a link of this interface may be listed."""
        return [self.port, *filter(None, [self.carrier]), *self.wires]

    @property
    def adjacencies(self) -> list[Contact]:
        return [contact for contact in self.routers if contact.clue.is_adjacency]

    @property
    def is_usable(self) -> bool:
        is_down = self.port.up is False and not self.view.in_use(self.port)
        return bool(self.port.name) and self.view.kind(self.port) != "virtual" and not is_down


def interfaces_of(views: Mapping[str, DeviceView], register: Register, former: Register) -> list[Interface]:
    own_ases = {
        name: {peer.local_as % 2**32 for each in view.identities for peer in each.bgp_peers if peer.local_as}
        for name, view in views.items()
    }
    ours = set[int]().union(*own_ases.values())
    found: dict[tuple[str, str], Interface] = {}
    for view, port, clue, since in _clues(views):
        interface = found.setdefault((view.name, port.name), Interface(view, port))
        if clue.protocol == "subnet":
            interface.subnets.setdefault(clue.subnet, Contact(clue, since))
            continue
        node = register.router(clue, view.name)
        if clue.is_adjacency:
            node = node or former.router(clue, view.name) or _label(clue) or f"{view.name}:{port.name}"
            interface.routers.append(Contact(clue, since, node))
        elif node in own_ases and (clue.asn in (AS_TRANS, *own_ases[node]) or not own_ases[node]):
            interface.routers.append(Contact(clue, since, node))
        elif clue.asn == AS_TRANS or clue.asn not in ({clue.local_as} if clue.local_as else ours):
            interface.peers.append(Contact(clue, since))
    return list(found.values())


def _clues(views: Mapping[str, DeviceView]) -> Iterator[tuple[DeviceView, Port, Clue, datetime | None]]:
    for view in views.values():
        live = {clue.subnet for clue, since in view.clues if clue.protocol == "subnet" and not since}
        for clue, since in view.clues:
            has_moved = since and clue.protocol == "subnet" and clue.subnet in live
            port = view.ports.named(clue.interface) or Port(name=clue.interface, kind="logical")
            if not has_moved:
                yield view, port, clue, since or view.down_since(port)


def _label(clue: Clue) -> str:
    return clue.name or clue.router_id or next(iter(clue.addresses), "")
