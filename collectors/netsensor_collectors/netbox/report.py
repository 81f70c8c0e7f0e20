"""From what NetBox said to devices, a topology and boxes."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from urllib.parse import urlsplit

from netsensor.plugins import (
    DeviceEntry,
    Note,
    PortAccount,
    SourceReport,
    Topology,
    napalm_driver,
    some,
)
from netsensor_collectors.netbox.accounts import accounts
from netsensor_collectors.netbox.boxes import Boxes
from netsensor_collectors.netbox.cabling import Cabling
from netsensor_collectors.netbox.nodes import Unit, node_names, units
from netsensor_collectors.netbox.notes import on_devices
from netsensor_collectors.netbox.options import NetboxOptions
from netsensor_collectors.netbox.shapes import slugs
from netsensor_collectors.netbox.survey import Survey


def make_report(survey: Survey, options: NetboxOptions) -> SourceReport:
    names = node_names(survey.devices)
    everyone = units(survey, names)
    own = {name: unit for name, unit in everyone.items() if unit.is_own}
    cabling = Cabling(survey, names)
    ports = list(accounts(survey, cabling))
    boxes = Boxes(own, cabling.links, ports, options)
    pollable = [
        unit for name, unit in own.items() if options.poll and unit.active and name not in boxes.names
    ]
    notes = (*_notes(pollable, options), *boxes.notes())
    topology = Topology({}, (), notes) if notes else None
    if options.links:
        topology = _topology(everyone, cabling, ports, boxes.attached)
        topology = replace(topology, notes=(*notes, *topology.notes, *_hidden_virtual_circuits(survey)))
    return SourceReport(devices=tuple(_entries(pollable)), topology=topology, boxes=tuple(boxes.in_service()))


def _topology(
    everyone: Mapping[str, Unit], cabling: Cabling, ports: Sequence[PortAccount], attached: Mapping[str, str]
) -> Topology:
    links = [link for link in cabling.links if link.a not in attached and link.b not in attached]
    linked = {end for link in links for end in (link.a, link.b)}
    shown = linked | {port.device for port in ports if port.state == "unexplained"}
    nodes = [
        *(unit.node for name, unit in everyone.items() if name in shown),
        *cabling.outside.nodes.values(),
    ]
    alone = [
        name
        for name, unit in everyone.items()
        if unit.is_own
        and name not in linked
        and name not in attached
        and any(d.primary_ip for d in unit.active)
    ]
    offline = [node.name for node in nodes if node.offline]
    notes = [*cabling.notes(), *on_devices(alone, "no link")]
    if offline:
        message = f"Not active in NetBox, so their links count but they get no sensor: {some(offline)}."
        notes.append(Note("assumed", message))
    settled = (
        replace(port, state="ignored", reason="it leads to an IPS box")
        if port.neighbour in attached
        else port
        for port in ports
        if port.device in shown
    )
    return replace(Topology.of(nodes, links, notes), ports=tuple(settled))


def _entries(pollable: Sequence[Unit]) -> Iterator[DeviceEntry]:
    for unit in pollable:
        for device in unit.active:
            if device.primary_ip:
                node, driver = unit.node, next(filter(None, map(napalm_driver, slugs(device.platform))), None)
                yield DeviceEntry(
                    name=unit.name,
                    host=device.primary_ip.address.partition("/")[0],
                    site=node.site,
                    role=node.role,
                    tags=node.tags,
                    aliases=(device.name,) if device.name and device.virtual_chassis else (),
                    options={"napalm": {"driver": driver}} if driver else {},
                    origin=f"NetBox device {device.id}",
                )
                break


def _notes(pollable: Sequence[Unit], options: NetboxOptions) -> Iterator[Note]:
    silent = [
        unit.name
        for unit in pollable
        if not any(d.primary_ip for d in unit.active) and any(d.interface_count != 0 for d in unit.active)
    ]
    yield from on_devices(silent, "no primary address and cannot be polled")
    url = urlsplit(options.url)
    if options.token and url.scheme == "http" and url.hostname not in ("localhost", "127.0.0.1", "::1"):
        yield Note("warning", "The NetBox token travels unencrypted. Use an https:// url.")


def _hidden_virtual_circuits(survey: Survey) -> Iterator[Note]:
    hidden = {
        survey.devices[port.device.id].name or "?"
        for port in survey.own_interfaces()
        if port.connected_endpoints_type == "circuits.virtualcircuittermination"
        and port.id not in survey.virtual_circuits
    }
    lack = "virtual circuits that the token may not view, so a path may be missing"
    return on_devices(sorted(hidden), lack)
