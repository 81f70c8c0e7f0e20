"""From neighbour rows to sightings: one for each port and the node at its far end."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from netsensor.collecting.reconcile import identity
from netsensor.collecting.reconcile.directory import Directory, Match
from netsensor.collecting.reconcile.evidence import Log, Sighting
from netsensor.collecting.reconcile.strangers import Seen, is_own_stack, name_strangers
from netsensor.collecting.reconcile.view import DeviceView, Row
from netsensor.inventory.schema import MANAGEMENT_PORTS
from netsensor.notes import Note, some
from netsensor.topology.observations import Port
from netsensor.topology.ports import mac_address, port_matches
from netsensor.units import count


def sightings_of(
    views: Mapping[str, DeviceView], directory: Directory, former: Directory, taken: Collection[str], log: Log
) -> list[Sighting]:
    """`former` knows the devices that have left the inventory; `taken` has the keys of the nodes' names."""
    groups: dict[tuple[str, str, str], list[Row]] = defaultdict(list)
    doubts: dict[Row, str] = {}
    unknown: list[Seen] = []
    for view in views.values():
        for row, match in _matches(view, directory):
            if match.doubt and not view.leaves_out(row.port):
                log.notes.append(_doubt(view, row, match.doubt, match.node))
                doubts[row] = f"hears a neighbour {match.doubt}"
            if node := match.node or (None if match.doubt else former.match(view, row).node):
                groups[view.name, row.port.name, node].append(row)
            else:
                unknown.append((view, row))
    for view, row, node in _strangers(unknown, taken, log.notes):
        groups[view.name, row.port.name, node].append(row)
    return [
        _sighting(views[device], node, views.get(node), [row for row in rows if not row.loss] or rows, doubts)
        for (device, _, node), rows in sorted(groups.items())
    ]


def _matches(view: DeviceView, directory: Directory) -> Iterator[tuple[Row, Match]]:
    """A row that fits no node follows the same cable's row in another protocol."""
    for rows in view.rows_by_port.values():
        matches = {row: directory.match(view, row) for row in rows}
        for row, match in matches.items():
            twins = () if match.node else (matches[twin].node for twin in view.twins_of(row))
            node = next(filter(None, twins), None)
            yield row, Match(node) if node else match


def _sighting(
    view: DeviceView, node: str, far: DeviceView | None, rows: Sequence[Row], doubts: Mapping[Row, str]
) -> Sighting:
    names = sorted(
        {row.neighbour.port for row in rows} - {""},
        key=lambda name: (bool(mac_address(name)), -len(name), name),
    )
    return Sighting(
        view,
        rows[0].port,
        node,
        "+".join(sorted({row.neighbour.protocol for row in rows}, reverse=True)),
        far_port=_far_port(rows, far),
        told_port=names[0] if names else rows[0].neighbour.port_description or None,
        held_since=max((row.loss.since for row in rows if row.loss), default=None),
        shared=any(row.loss and row.loss.shared for row in rows),
        doubt=doubts[rows[0]] if all(row in doubts for row in rows) else "",
    )


def without_left_out(
    sightings: Iterable[Sighting], views: Mapping[str, DeviceView], log: Log
) -> list[Sighting]:
    kept, left_out = [], defaultdict(list)
    for each in sightings:
        device, port = each.end
        if each.node == device:
            left_out["from a device to itself"].append(f"{device} {port}")
            reason = "leads back to the device"
        elif each.view.leaves_out(each.port) or _far_end_left_out(each, views.get(each.node)):
            left_out["on management or ignored ports"].append(f"{device} {port}")
            reason = f"leads to a management or ignored port of {each.node}"
        else:
            kept.append(each)
            continue
        for end in () if each.held_since or each.doubt else each.ends:
            log.ignored.setdefault(end, reason if end == each.end else f"leads to {device} {port}, left out")
    for why, ports in left_out.items():
        log.notes.append(Note("info", f"Left out {count(len(ports), 'link end')} {why}: {some(ports)}."))
    return kept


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
    remedy = f"add {mark or 'that name'} to the `aliases` of the right device, or give the port a rule"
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
        return bool(far.leaves_out(sighting.far_port or far.ports.local(sighting.told_port or "")))
    # A stranger's port is judged only by the built-in names, and only while the device keeps them.
    globs = tuple(glob for glob in MANAGEMENT_PORTS if glob in sighting.view.device.settings.management_ports)
    return port_matches(sighting.view.ports.local(sighting.told_port or ""), globs)
