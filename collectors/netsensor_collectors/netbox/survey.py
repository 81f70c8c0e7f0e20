"""All that is asked of NetBox in one run."""

from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field

from netsensor.plugins import CollectorError, count, some
from netsensor_collectors.netbox.client import Client, ItemT, RefusedError
from netsensor_collectors.netbox.options import NetboxOptions
from netsensor_collectors.netbox.paths import Path
from netsensor_collectors.netbox.shapes import (
    Circuit,
    Device,
    End,
    Interface,
    Item,
    Segment,
    VirtualTermination,
    has,
)

_LEAN = {"exclude": "config_context"}  # rendering it is most of NetBox's time


@dataclass
class Survey:
    devices: dict[int, Device]  # with the far ends of the links
    chosen: frozenset[int]  # by the filter
    own: set[int] = field(
        default_factory=set
    )  # those, the rest of their stacks, and the boxes cabled to them
    interfaces: dict[int, Interface] = field(default_factory=dict)
    circuits: dict[int, Circuit] = field(default_factory=dict)
    paths: dict[int, Path] = field(default_factory=dict)  # by own interface
    virtual_circuits: dict[int, Circuit] = field(default_factory=dict)  # by own interface
    unreached: list[Circuit] = field(default_factory=list)  # active at an own device's site, and on no path

    def own_interfaces(self) -> list[Interface]:
        return [port for _, port in sorted(self.interfaces.items()) if port.device.id in self.own]


def is_box(device: Device, options: NetboxOptions) -> bool:
    return has(options.box_role, device.role) or has(options.box_tag, *device.tags)


def survey(client: Client, options: NetboxOptions) -> Survey:
    devices = client.all(Device, "dcim/devices", {**options.filter, **_LEAN})
    if not devices:
        cause = "a `filter` that is too narrow, or a token that may view no device"
        raise CollectorError("NetBox lists no devices", likely_cause=cause)
    found = Survey(devices, frozenset(devices))
    new = _with_their_stacks(client, found, found.chosen)
    if not (options.links or options.box_role or options.box_tag):
        found.own |= new
        return found
    while new:
        found.own |= new
        _add_interfaces(client, found, new)
        boxes = {key for key, device in found.devices.items() if is_box(device, options)} - found.own
        new = _with_their_stacks(client, found, boxes)
    _leave_cables_to_channels(found)
    _add_paths(client, found)
    _add_virtual_circuits(client, found)
    return found


def _with_their_stacks(client: Client, found: Survey, devices: Collection[int]) -> set[int]:
    stacks = {stack.id: stack for key in devices if (stack := found.devices[key].virtual_chassis)}
    members = client.among(Device, "dcim/devices", "virtual_chassis_id", stacks, **_LEAN)
    seen = Counter(each.virtual_chassis.id for each in members.values() if each.virtual_chassis)
    short = [stack.name or "?" for key, stack in stacks.items() if seen[key] < stack.member_count]
    _require_counted(short, "members", "devices")
    found.devices |= members
    return {*devices, *members}


def _add_interfaces(client: Client, found: Survey, devices: Collection[int]) -> None:
    # All of them: only their number shows what the token hides, and a port with no cable may be in use.
    ports = client.among(Interface, "dcim/interfaces", "device_id", devices)
    seen = Counter(port.device.id for port in ports.values())
    owners = (found.devices[key] for key in sorted(devices))
    short = [each.name or f"#{each.id}" for each in owners if seen[each.id] < (each.interface_count or 0)]
    _require_counted(short, "interfaces", "interfaces")
    found.interfaces |= ports
    far = {key for port in ports.values() for key in port.far_interfaces}
    _add_missing(client, Interface, "dcim/interfaces", far, found.interfaces)
    parents = {port.parent.id for port in found.interfaces.values() if port.parent and port.channel_id}
    _add_missing(client, Interface, "dcim/interfaces", parents, found.interfaces)
    neighbours = {port.device.id for port in found.interfaces.values()}
    _add_missing(client, Device, "dcim/devices", neighbours, found.devices, **_LEAN)


def _leave_cables_to_channels(found: Survey) -> None:
    """A port shares its cable with its channels. It keeps only the far ends that none of them has."""
    taken: dict[int, list[End]] = defaultdict(list)
    for port in found.own_interfaces():
        if port.parent and port.cable:
            taken[port.parent.id] += port.link_peers
    for key in taken.keys() & found.interfaces.keys():
        parent = found.interfaces[key]
        left = [end for end in parent.link_peers if end not in taken[key]]
        found.interfaces[key] = parent.model_copy(
            update={"link_peers": left, "cable": parent.cable if left else None}
        )


def _add_paths(client: Client, found: Survey) -> None:
    sites = {site.id for key in found.own if (site := found.devices[key].site)}
    at_sites = client.among(Circuit, "circuits/circuits", "site_id", sites)
    found.circuits |= at_sites
    ports = [port for port in found.own_interfaces() if port.cable or port.wireless_link]
    beside = {end.circuit.id for port in ports for end in port.link_peers if end.circuit}
    _add_missing(client, Circuit, "circuits/circuits", beside, found.circuits)
    traces = client.traces([port.id for port in ports if _needs_a_trace(port, found)])
    planned = client.all(Item, "dcim/cables", {"status": "planned"}).keys()
    for port in ports:
        first: Segment = [End(id=port.id, url="/dcim/interfaces/", cable=port.cable)], None, port.link_peers
        found.paths[port.id] = Path.of(traces.get(port.id) or [first], planned)
    crossed = {key for path in found.paths.values() for key in path.circuits}
    _add_missing(client, Circuit, "circuits/circuits", crossed, found.circuits)
    found.unreached = [each for key, each in at_sites.items() if key not in crossed and each.is_active]


def _needs_a_trace(port: Interface, found: Survey) -> bool:
    def ends_the_path(end: End) -> bool:
        return not found.circuits[end.circuit.id].may_lead_on if end.circuit else end.is_interface

    if port.wireless_link:  # a trace gives its status, with no permission to view wireless links
        return not port.connected_endpoints_reachable
    return not port.mgmt_only and not all(map(ends_the_path, port.link_peers))


def _add_virtual_circuits(client: Client, found: Survey) -> None:
    try:
        ends = client.all(VirtualTermination, "circuits/virtual-circuit-terminations", {}).values()
        own = {port.id for port in found.own_interfaces()}
        on = {end.interface.id: end.virtual_circuit.id for end in ends if end.interface.id in own}
        circuits = client.among(Circuit, "circuits/virtual-circuits", "id", set(on.values()))
    except RefusedError as error:
        if error.status not in (403, 404):  # a token that may not view them, or a NetBox before 4.2
            raise
    else:
        found.virtual_circuits = {port: circuits[key] for port, key in on.items() if key in circuits}


def _add_missing(
    client: Client,
    shape: type[ItemT],
    endpoint: str,
    wanted: set[int],
    known: dict[int, ItemT],
    **filters: str,
) -> None:
    known |= client.among(shape, endpoint, "id", wanted - known.keys(), **filters)
    if hidden := wanted - known.keys():
        what = endpoint.partition("/")[2]
        problem = f"NetBox does not show {len(hidden):,} of the {what} that cables lead to"
        raise CollectorError(problem, likely_cause=f"a token that may view only some {what}")


def _require_counted(short: list[str], parts: str, what: str) -> None:
    if short:
        raise CollectorError(
            f"NetBox shows fewer {parts} than it counts on {count(len(short), 'device')}: {some(short)}",
            likely_cause=f"a token that may view only some {what}, or else counts that are out of date, "
            "which NetBox's `manage.py calculate_cached_counts` mends",
        )
