"""All that is asked of NetBox in one run."""

from collections.abc import Collection
from dataclasses import dataclass, field

from netsensor.plugins import CollectorError
from netsensor_collectors.netbox.client import Client
from netsensor_collectors.netbox.options import NetboxOptions
from netsensor_collectors.netbox.shapes import Cable, Circuit, Device, Interface, has

_LEAN = {"exclude": "config_context"}  # rendering it is most of NetBox's time


@dataclass
class Survey:
    devices: dict[int, Device]  # with the far ends of the links
    own: set[int]  # the devices that the filter chose, and the boxes cabled to them
    interfaces: dict[int, Interface] = field(default_factory=dict)
    planned_cables: set[int] = field(default_factory=set)
    circuits: dict[int, Circuit] = field(default_factory=dict)  # by interface

    def own_interfaces(self) -> list[Interface]:
        return [port for _, port in sorted(self.interfaces.items()) if port.device.id in self.own]


def is_box(device: Device, options: NetboxOptions) -> bool:
    return has(options.box_role, device.role) or has(options.box_tag, *device.tags)


def far_interfaces(port: Interface) -> list[int]:
    ends = port.connected_endpoints if port.connected_endpoints_type == "dcim.interface" else None
    return [end.id for end in ends or ()]


def survey(client: Client, options: NetboxOptions) -> Survey:
    devices = client.all(Device, "dcim/devices", {**options.filter, **_LEAN})
    if not devices:
        cause = "a `filter` that is too narrow, or a token that may view no device"
        raise CollectorError("NetBox lists no devices", likely_cause=cause)
    found = Survey(devices, set(devices))
    if options.links or options.box_role or options.box_tag:
        _add_cabling(client, found, found.own)
        boxes = {key for key, device in found.devices.items() if is_box(device, options)} - found.own
        found.own |= boxes
        _add_cabling(client, found, boxes)
        cables = client.all(Cable, "dcim/cables", {"status": "planned"})
        found.planned_cables = {key for key, cable in cables.items() if cable.status.value == "planned"}
        _add_circuits(client, found)
    return found


def _add_cabling(client: Client, found: Survey, devices: Collection[int]) -> None:
    # `connected=true` would drop the circuits that have one end only, and those are the transit links.
    found.interfaces |= client.among(Interface, "dcim/interfaces", "device_id", devices, cabled="true")
    far = {key for port in found.own_interfaces() for key in far_interfaces(port)}
    found.interfaces |= client.among(Interface, "dcim/interfaces", "id", far - found.interfaces.keys())
    _require(far, found.interfaces, "interfaces")
    owners = {port.device.id for port in found.interfaces.values()}
    found.devices |= client.among(Device, "dcim/devices", "id", owners - found.devices.keys(), **_LEAN)
    _require(owners, found.devices, "devices")


def _add_circuits(client: Client, found: Survey) -> None:
    by_interface = {}
    for port in found.own_interfaces():
        ends = port.link_peers
        if not (port.mgmt_only or far_interfaces(port) or any(end.circuit for end in ends)):
            ends = client.trace(port.id)  # there may be a circuit behind the patch panel
        if circuits := [end.circuit.id for end in ends if end.circuit]:
            by_interface[port.id] = circuits[-1]
    wanted = set(by_interface.values())
    by_id = client.among(Circuit, "circuits/circuits", "id", wanted)
    _require(wanted, by_id, "circuits")
    found.circuits = {port: by_id[circuit] for port, circuit in by_interface.items()}


def _require(wanted: set[int], got: Collection[int], what: str) -> None:
    if hidden := wanted.difference(got):
        problem = f"NetBox does not show {len(hidden):,} of the {what} that cables lead to"
        raise CollectorError(problem, likely_cause=f"a token that may view only some {what}")
