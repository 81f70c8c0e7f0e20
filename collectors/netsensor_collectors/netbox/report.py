"""From what NetBox said to devices, a topology and boxes."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from urllib.parse import urlsplit

from netsensor.inventory.importers.platforms import napalm_driver
from netsensor.notes import Note, some
from netsensor.plugins import Box, DeviceEntry, Link, SourceReport, Topology
from netsensor.units import count
from netsensor_collectors.netbox.cabling import Cabling
from netsensor_collectors.netbox.nodes import device_node, node_names
from netsensor_collectors.netbox.options import NetboxOptions
from netsensor_collectors.netbox.shapes import Device, has, slugs
from netsensor_collectors.netbox.survey import Survey, is_box

Devices = Mapping[str, Device]  # by node


def make_report(survey: Survey, options: NetboxOptions) -> SourceReport:
    names = node_names(survey.devices)
    # Of a virtual chassis, the member with the address speaks for the node.
    ranked = sorted(survey.devices.values(), key=lambda d: (d.id in survey.own, bool(d.primary_ip), -d.id))
    devices = {names[device.id]: device for device in ranked}
    own = {name: device for name, device in sorted(devices.items()) if device.id in survey.own}
    cabling = Cabling(survey, names)
    hosts = _hosts_of_boxes(own, cabling.links, options)
    attached = {box for box, host in hosts.items() if box != host}
    links = [link for link in cabling.links if attached.isdisjoint((link.a, link.b))]
    boxes = tuple(_boxes(own, hosts, options))
    pollable = {
        name: each for name, each in own.items() if options.poll and each.is_active and name not in hosts
    }
    notes = list(_notes(pollable, boxes, options))
    topology = Topology({}, (), tuple(notes)) if notes else None
    if options.links:
        linked = {end for link in links for end in (link.a, link.b)}
        nodes = [
            device_node(name, device, name not in own) for name, device in devices.items() if name in linked
        ]
        nodes += [node for name, node in cabling.providers.items() if name in linked]
        topology = Topology.of(nodes, links, [*notes, *cabling.notes(), *_uncabled(own, linked | attached)])
    return SourceReport(devices=tuple(_entries(pollable)), topology=topology, boxes=boxes)


def _hosts_of_boxes(own: Devices, links: Sequence[Link], options: NetboxOptions) -> dict[str, str]:
    """A box that hangs off one device is a sensor there. One in line between several is a node."""
    boxes = {name for name, device in own.items() if is_box(device, options)}
    neighbours = defaultdict(set)
    for link in links:
        neighbours[link.a].add(link.b)
        neighbours[link.b].add(link.a)
    only = {box: min(neighbours[box]) for box in boxes if len(neighbours[box]) == 1}
    return {
        box: only[box] if only.get(box) in own and only[box] not in boxes else box for box in sorted(boxes)
    }


def _boxes(own: Devices, hosts: Mapping[str, str], options: NetboxOptions) -> Iterator[Box]:
    for name, device in own.items():
        if device.is_active and name in hosts:
            yield Box(
                name=name, node=hosts[name], model=device.device_type.model if device.device_type else None
            )
        elif device.is_active and has(options.host_tag, *device.tags):
            yield Box(name=f"{name}-ips", node=name)


def _entries(devices: Devices) -> Iterator[DeviceEntry]:
    for name, device in devices.items():
        if device.primary_ip:
            node = device_node(name, device, external=False)
            driver = next(filter(None, map(napalm_driver, slugs(device.platform))), None)
            yield DeviceEntry(
                name=name,
                host=device.primary_ip.address.partition("/")[0],
                site=node.site,
                role=node.role,
                tags=node.tags,
                aliases=(device.name,) if device.name and device.virtual_chassis else (),
                options={"napalm": {"driver": driver}} if driver else {},
                origin=f"NetBox device {device.id}",
            )


def _notes(pollable: Devices, boxes: Sequence[Box], options: NetboxOptions) -> Iterator[Note]:
    if silent := [
        name for name, each in pollable.items() if not each.primary_ip and each.interface_count != 0
    ]:
        yield _note_on_devices(silent, "no primary address and cannot be polled")
    if not boxes and (marker := options.box_role or options.box_tag or options.host_tag):
        yield Note("warning", f"No active device in NetBox is marked '{marker}', so it adds no IPS boxes.")
    url = urlsplit(options.url)
    if options.token and url.scheme == "http" and url.hostname not in ("localhost", "127.0.0.1", "::1"):
        yield Note("warning", "The NetBox token travels unencrypted. Use an https:// url.")


def _uncabled(own: Devices, linked: set[str]) -> Iterator[Note]:
    if alone := [
        name for name, each in own.items() if name not in linked and each.is_active and each.primary_ip
    ]:
        yield _note_on_devices(alone, "no link")


def _note_on_devices(names: list[str], lack: str) -> Note:
    verb = "has" if len(names) == 1 else "have"
    return Note("warning", f"{count(len(names), 'device')} in NetBox {verb} {lack}: {some(names)}.")
