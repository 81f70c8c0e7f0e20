"""Transit and peering ports, picked by the inventory's rules, as links to external nodes."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime

from netsensor.collecting.reconcile.cables import measured
from netsensor.collecting.reconcile.sightings import Sighting
from netsensor.collecting.reconcile.view import DeviceView
from netsensor.inventory.load import Inventory
from netsensor.inventory.schema import ExternalPorts
from netsensor.notes import Note
from netsensor.topology.model import Link, Node
from netsensor.topology.observations import Port
from netsensor.topology.ports import matches, port_matches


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

    def link(self, notes: list[Note]) -> Link:
        origin = f"{self.origin}{' (held)' if self.held_since else ''}"
        link = Link(self.view.name, self.node.name, None, None, self.port.name, None, origin)
        return measured(link, [(self.view, self.port)], self.held_since, notes)


def pick_ports(
    inventory: Inventory,
    views: Mapping[str, DeviceView],
    sightings: Collection[Sighting],
    internal: Collection[str],
    notes: list[Note],
) -> list[Pick]:
    rules = [
        (rule, inventory.place("external_ports", number))
        for number, rule in enumerate(inventory.spec.external_ports)
    ]
    inward = {
        (each.view.name, each.port.name): each.node
        for each in sightings
        if each.node in internal and not each.held_since
    }
    picks: dict[tuple[str, str], Pick] = {}
    for rule, place in rules:
        found = [
            pick
            for view in views.values()
            for pick in _picked(rule, f"{rule.role} port by {place}", view, notes)
        ]
        if not found:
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
    if not matches(view.name, rule.device):
        return
    for port in view.ports:
        fits_now = _fits(rule, port) and port.name in view.present
        fitted = [loss.since for loss in view.losses_of(port) if _fits(rule, loss.port)]
        if not (fits_now or fitted) or view.leaves_out(port):
            continue
        is_live = fits_now and port.up is not False
        if not is_live and not fitted:
            notes.append(Note("info", f"{view.name} {port.name}, a {rule.role} port, is down and left out."))
            continue
        name = rule.name or f"{view.name}:{view.ports.bundle_of(port) or port.name}"
        node = Node(name, view.device.settings.site if not rule.name else None, rule.role, external=True)
        for member, since in _carriers(view, port):
            yield Pick(view, member, node, origin, since if is_live else max(fitted), bool(rule.name))


def _fits(rule: ExternalPorts, port: Port) -> bool:
    descriptions = tuple(glob.replace("[", "[[]") for glob in rule.description)  # as in "[TRANSIT] *"
    is_described = not descriptions or matches(port.description, descriptions)
    return is_described and (not rule.port or port_matches(port, rule.port))


def _carriers(view: DeviceView, port: Port) -> list[tuple[Port, datetime | None]]:
    """A bundle's members where they are known, each with the time since which it is held; else the port."""
    carriers: dict[str, tuple[Port, datetime | None]] = {}
    members = view.ports.members(port)
    former = [view.ports.local(loss.port.name) for loss in view.losses if loss.port.bundle == port.name]
    for member in (*members, *former) if members else ():
        lost = [loss.since for loss in view.losses_of(member)]
        is_up = member.up is not False and member.name in view.present
        if lost and not is_up:
            carriers[member.name] = member, max(lost)
        elif is_up and member in members:
            carriers[member.name] = member, None
    return list(carriers.values()) or [(port, None)]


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
