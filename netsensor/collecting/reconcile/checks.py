"""What an operator should hear about the finished topology."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence

from netsensor.collecting.reconcile.merge import Merge
from netsensor.collecting.reconcile.sightings import Sighting
from netsensor.collecting.reconcile.view import DeviceView
from netsensor.notes import Note, some
from netsensor.topology.model import Link, Topology
from netsensor.units import count


def device_notes(views: Mapping[str, DeviceView], declared: Collection[str]) -> Iterator[Note]:
    """`declared` are the nodes that a file, a source or a manual link connects."""
    silent = []
    for name, view in views.items():
        for record in view.records:
            yield from (Note("warning", f"{name}: {warning}") for warning in record.report.warnings)
        if not view.records or any(record.report.neighbours for record in view.records):
            continue
        if any(row.port.up for row in view.rows):
            message = f"{name} has stopped listing neighbours. Check that LLDP or CDP runs and may be read."
            yield Note("warning", message)
        elif not view.rows and name not in declared:
            silent.append(name)
    if silent:
        yield Note(
            "warning",
            f"No LLDP or CDP neighbours on {some(silent)}: links that no other device sees are absent. "
            "Turn LLDP on, let the account read it, or list the links under `links`.",
        )


def shared_ports(sightings: Sequence[Sighting]) -> Iterator[Note]:
    neighbours = Counter(f"{each.view.name} {each.port.name}" for each in sightings if not each.held_since)
    if ports := [port for port, number in neighbours.items() if number > 1]:
        yield Note(
            "info", f"Several neighbours share a port, and each counts at its full speed: {some(ports)}."
        )


def unknown_speeds(links: Sequence[Link], views: Mapping[str, DeviceView]) -> Iterator[Note]:
    unknown = [link.label for link in links if link.bps is None and link.a in views and views[link.a].records]
    if unknown:
        yield Note(
            "warning",
            f"Neither end gives a speed for {count(len(unknown), 'link')}: {some(unknown)}. Set it under "
            "`speeds`, leave the port out with `ignore_ports`, or give the policy a `default_capacity`.",
        )


def disagreements(
    source: str, topology: Topology, merged: Merge, views: Mapping[str, DeviceView], live: Collection[Link]
) -> Iterator[Note]:
    """Where the devices and a system of record differ. Links of either kind count."""
    listening = {name for name, view in views.items() if view.rows}
    for link in merged.only_declared:
        ends = [topology.nodes[name] for name in (link.a, link.b)]
        if any(end.name in listening for end in ends) and not any(end.external for end in ends):
            yield Note("warning", f"{source} lists {link.label}, which the devices do not see. It counts.")
    for link in merged.only_known:
        if link in live and link.a in topology.nodes and link.b in topology.nodes:
            yield Note("warning", f"The devices see {link.label}, which {source} does not list. It counts.")
    absent = sorted(name for name, view in views.items() if view.records and name not in topology.nodes)
    if absent and topology.nodes:
        yield Note(
            "warning", f"{source} does not list {count(len(absent), 'polled device')}: {some(absent)}."
        )
