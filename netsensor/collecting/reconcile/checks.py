"""What an operator should hear about the finished topology."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence

from netsensor.collecting.reconcile.evidence import Sighting
from netsensor.collecting.reconcile.layer3.lans import REUSED
from netsensor.collecting.reconcile.merge import Merge
from netsensor.collecting.reconcile.view import DeviceView
from netsensor.notes import Note, some
from netsensor.topology.model import Link, Node, PortAccount, Topology
from netsensor.units import count


def device_notes(
    views: Mapping[str, DeviceView],
    heard: Sequence[Sighting],
    sightings: Sequence[Sighting],
    declared: Sequence[Link],
) -> Iterator[Note]:
    """`heard` are those of the sightings that LLDP or CDP gave, without management ports."""
    hearing = {each.view.name for each in heard if not each.held_since}
    deaf = {each.view.name for each in heard if each.port.up} - hearing
    connected = {each.view.name for each in sightings} | {
        end for link in declared for end in (link.a, link.b)
    }
    silent = []
    for name, view in views.items():
        for record in view.records:
            yield from (Note("warning", f"{name}: {warning}") for warning in record.report.warnings)
        if name in deaf:
            message = f"{name} has stopped listing neighbours. Check that LLDP or CDP runs and may be read."
            yield Note("warning", message)
        elif view.records and name not in connected:
            silent.append(name)
    if silent:
        yield Note(
            "warning",
            f"No LLDP or CDP neighbours on {some(silent)}: links that no other device sees are absent. "
            "Turn LLDP on, let the account read it, or list the links under `links`.",
        )


def shared_ports(sightings: Sequence[Sighting]) -> Iterator[Note]:
    live = dict.fromkeys((" ".join(each.end), each.node) for each in sightings if not each.held_since)
    neighbours = Counter(port for port, _ in live)
    if ports := [port for port, number in neighbours.items() if number > 1]:
        yield Note(
            "info", f"Several neighbours share a port, and each counts at its full speed: {some(ports)}."
        )


def reused_subnets(ports: Sequence[PortAccount]) -> Iterator[Note]:
    if reasons := sorted(
        {port.reason for port in ports if port.state == "unexplained" and REUSED in port.reason}
    ):
        subnets = some([reason.partition(" ")[0] for reason in reasons])
        yield Note(
            "warning",
            "A subnet that is used at several sites or in several VRFs is ambiguous, and gives no "
            f"link: {subnets}. "
            "`netsensor ports --unexplained` lists the ports; give their links under `other_ports`.",
        )


def portless_doubles(
    links: Sequence[Link], nodes: Mapping[str, Node], live: Collection[Link]
) -> Iterator[Note]:
    """A declared link with no port cannot be told from a link that BGP shows."""
    sessions = {
        (link.a, link.bps): link for link in live if link.origin.startswith("bgp") and link.b in nodes
    }
    linked = {link.b for link in live}
    for link in (each.facing(end) for each in links if sessions for end in (each.a, each.b)):
        twin = sessions.get((link.a, link.bps))
        if twin and not link.a_port and nodes[link.b].external and link.b not in linked:
            yield Note(
                "warning",
                f"{link.label} ({link.origin}) may be {twin.label}, and then counts twice. "
                "Give the link its port.",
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
