"""Transit and peering ports, picked by the inventory's rules, as links to external nodes."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from netsensor.collecting.reconcile.cables import measured
from netsensor.collecting.reconcile.evidence import Log, Sighting
from netsensor.collecting.reconcile.view import DeviceView
from netsensor.inventory.load import Inventory
from netsensor.inventory.rules import ExternalPorts
from netsensor.notes import Note
from netsensor.topology.model import Link, Node, PortAccount
from netsensor.topology.observations import Port


@dataclass(frozen=True)
class Pick:
    view: DeviceView
    port: Port
    node: Node
    origin: str
    held_since: datetime | None
    named: bool  # by the rule, rather than after the port

    def called(self, name: str) -> "Pick":
        return replace(self, node=replace(self.node, name=name))

    def link(self, log: Log) -> Link:
        origin = f"{self.origin}{' (held)' if self.held_since else ''}"
        link = Link(self.view.name, self.node.name, None, None, self.port.name, None, origin)
        return measured(link, [(self.view, self.port)], self.held_since, log)


def pick_ports(
    inventory: Inventory,
    views: Mapping[str, DeviceView],
    sightings: Collection[Sighting],
    internal: Collection[str],
    listed: Sequence[PortAccount],
    notes: list[Note],
) -> list[Pick]:
    """`listed` are the ports that only a source or a file knows: a rule that fits one is not idle."""
    rules = [
        (rule, inventory.place("external_ports", number))
        for number, rule in enumerate(inventory.spec.external_ports)
    ]
    inward = {
        (each.view.name, each.port.name): each.node
        for each in sightings
        if each.node in internal and each.is_firm
    }
    picks: dict[tuple[str, str], Pick] = {}
    for rule, place in rules:
        found = [
            pick
            for view in views.values()
            for pick in _picked(rule, f"{rule.role} port by {place}", view, notes)
        ]
        if not found and not any(rule.fits(each.device, as_port(each)) for each in listed):
            notes.append(Note("warning", f"The `external_ports` rule at {place} picks no port that is up."))
        for pick in found:
            key = pick.view.name, pick.port.name
            if key in inward:
                message = f"{' '.join(key)} fits {place} but leads to {inward[key]}, so is not external."
                notes.append(Note("warning", message))
            elif key not in picks or (picks[key].held_since and not pick.held_since):
                picks[key] = pick
    kept = [pick for pick in picks.values() if not _is_part_of_a_pick(pick, picks)]
    notes += _possible_doubles(kept)
    return kept


def _picked(rule: ExternalPorts, origin: str, view: DeviceView, notes: list[Note]) -> Iterator[Pick]:
    for port in view.ports:
        fits_now = rule.fits(view.name, port) and port.name in view.present
        fitted = [loss.since for loss in view.losses_of(port) if rule.fits(view.name, loss.port)]
        if not (fits_now or fitted) or view.leaves_out(port):
            continue
        is_live = fits_now and port.up is not False
        if not is_live and not fitted:
            notes.append(Note("info", f"{view.name} {port.name}, a {rule.role} port, is down and left out."))
            continue
        name = rule.name or f"{view.name}:{view.ports.bundle_of(port) or port.name}"
        node = Node(name, view.device.settings.site if not rule.name else None, rule.role, external=True)
        for wire in view.wires(port):
            since = view.down_since(wire) if is_live else max(fitted)
            yield Pick(view, wire, node, origin, since, bool(rule.name))


def as_port(account: PortAccount) -> Port:
    return Port(name=account.port, bps=account.bps, description=account.description, bundle=account.bundle)


def _is_part_of_a_pick(pick: Pick, picks: Mapping[tuple[str, str], Pick]) -> bool:
    """A subinterface adds nothing to its port, or to its bundle's members, picked for the same role."""
    ports = pick.view.ports
    parent = ports.physical(pick.port)
    whole = (parent, *ports.members(parent)) if parent is not pick.port else ()
    others = (picks.get((pick.view.name, port.name)) for port in whole)
    return any(other and other.node.role == pick.node.role for other in others)


def _possible_doubles(picks: Collection[Pick]) -> Iterator[Note]:
    """Most NAPALM drivers do not tell a bundle's members, which often share its description."""
    bundles = [pick for pick in picks if pick.view.ports.is_bundle(pick.port)]
    for bundle in bundles:
        alike = (pick for pick in picks if pick.view is bundle.view and pick.origin == bundle.origin)
        if any(pick not in bundles and not pick.view.ports.bundle_of(pick.port) for pick in alike):
            yield Note(
                "warning",
                f"{bundle.view.name} does not tell the members of {bundle.port.name}, so they may count "
                "twice as external ports. Narrow the rule with `port`, or poll the device by SNMP too.",
            )
