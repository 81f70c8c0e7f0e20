"""From neighbour rows to sightings: one for each port and the node at its far end."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from netsensor.collecting.reconcile import identity
from netsensor.collecting.reconcile.directory import Directory
from netsensor.collecting.reconcile.strangers import Seen, is_own_stack, name_strangers
from netsensor.collecting.reconcile.view import DeviceView, Row
from netsensor.inventory.schema import MANAGEMENT_PORTS
from netsensor.notes import Note, some
from netsensor.topology.observations import Port
from netsensor.topology.ports import mac_address, port_matches
from netsensor.units import count


@dataclass(frozen=True, eq=False)
class Sighting:
    view: DeviceView
    port: Port
    node: str
    far_port: Port | None  # where the far device is polled and the port could be told
    rows: Sequence[Row]  # the live ones or, where there is none, the held ones

    @property
    def held_since(self) -> datetime | None:
        return max((row.loss.since for row in self.rows if row.loss), default=None)

    @property
    def far_port_name(self) -> str | None:
        if self.far_port:
            return self.far_port.name
        rows = [row.neighbour for row in self.rows]
        names = sorted(
            {row.port for row in rows} - {""}, key=lambda name: (bool(mac_address(name)), -len(name), name)
        )
        return names[0] if names else rows[0].port_description or None

    @property
    def origin(self) -> str:
        protocols = "+".join(sorted({row.neighbour.protocol for row in self.rows}, reverse=True))
        return f"{protocols} on {self.view.name}{' (held)' if self.held_since else ''}"


def sightings_of(
    views: Mapping[str, DeviceView], directory: Directory, taken: Collection[str], notes: list[Note]
) -> list[Sighting]:
    groups: dict[tuple[str, str, str], list[Row]] = defaultdict(list)
    for view, row, node in _far_nodes(views, directory, taken, notes):
        groups[view.name, row.port.name, node].append(row)
    sightings, left_out = [], defaultdict(list)
    for (device, port, node), rows in sorted(groups.items()):
        rows = [row for row in rows if not row.loss] or rows
        sighting = Sighting(views[device], rows[0].port, node, _far_port(rows, views.get(node)), rows)
        if node == device:
            left_out["from a device to itself"].append(f"{device} {port}")
        elif sighting.view.leaves_out(sighting.port) or _far_end_left_out(sighting, views.get(node)):
            left_out["on management or ignored ports"].append(f"{device} {port}")
        else:
            sightings.append(sighting)
    for reason, ports in left_out.items():
        notes.append(Note("info", f"Left out {count(len(ports), 'link end')} {reason}: {some(ports)}."))
    return sightings


def _far_nodes(
    views: Mapping[str, DeviceView], directory: Directory, taken: Collection[str], notes: list[Note]
) -> Iterator[tuple[DeviceView, Row, str]]:
    unknown: list[Seen] = []
    for view in views.values():
        for rows in view.rows_by_port.values():
            matches = [directory.match(view, row) for row in rows]
            known = {row: match.node for row, match in zip(rows, matches, strict=True) if match.node}
            for row, match in zip(rows, matches, strict=True):
                node = match.node or next((known[twin] for twin in view.twins_of(row) if twin in known), None)
                if match.doubt and node == match.node and not view.leaves_out(row.port):
                    notes.append(_doubt(view, row, match.doubt, node))
                if node:
                    yield view, row, node
                else:
                    unknown.append((view, row))
    yield from _strangers(unknown, taken, notes)


def _strangers(
    unknown: list[Seen], taken: Collection[str], notes: list[Note]
) -> Iterator[tuple[DeviceView, Row, str]]:
    by_name = defaultdict(list)
    for seen, name in zip(unknown, name_strangers(unknown, taken), strict=True):
        by_name[name].append(seen)
    for name, group in by_name.items():
        view = group[0][0]
        if all(other is view for other, _ in group) and is_own_stack(view, [row for _, row in group]):
            message = (
                f"'{name}' is taken for {view.name} itself: its stack members see each other under that name."
            )
            notes.append(Note("assumed", f"{message} Add it to the device's `aliases` to confirm."))
            name = view.name
        yield from ((view, row, name) for view, row in group)


def _doubt(view: DeviceView, row: Row, doubt: str, node: str | None) -> Note:
    called = identity.advertised_name(row.neighbour) or identity.chassis_of(row.neighbour)
    mark = identity.chassis_of(row.neighbour) or next(iter(identity.addresses_of(row.neighbour)), "")
    outcome = (
        f"It is taken for {node}"
        if node
        else "It is kept as an external node, so routes through it may be absent"
    )
    remedy = f"add {mark or 'that name'} to the `aliases` of the right device"
    return Note("warning", f"{view.name} sees '{called}' on {row.port.name}, {doubt}. {outcome}; {remedy}.")


def _far_port(rows: Sequence[Row], far: DeviceView | None) -> Port | None:
    if far is None:
        return None
    ports = filter(
        None, (far.ports.advertised(row.neighbour.port, row.neighbour.port_description) for row in rows)
    )
    return min(ports, key=far.ports.is_bundle, default=None)


def _far_end_left_out(sighting: Sighting, far: DeviceView | None) -> bool:
    if far:
        return far.leaves_out(sighting.far_port or far.ports.local(sighting.far_port_name or ""))
    # A stranger's port is judged only by the built-in names, and only while the device keeps them.
    globs = tuple(glob for glob in MANAGEMENT_PORTS if glob in sighting.view.device.settings.management_ports)
    return all(port_matches(sighting.view.ports.local(row.neighbour.port), globs) for row in sighting.rows)
