"""Devices and circuits as nodes."""

from collections import Counter
from collections.abc import Mapping

from netsensor.names import clean_name, name_key
from netsensor.plugins import Node
from netsensor_collectors.netbox.shapes import Circuit, Device, Interface, slugs


def node_names(devices: Mapping[int, Device]) -> dict[int, str]:
    """By device. A virtual chassis is one node; a name that is used twice gets its site, or else its id."""
    units = {key: device.virtual_chassis or device for key, device in devices.items()}
    names = {key: clean_name(unit.name or "") or f"device#{key}" for key, unit in units.items()}
    sites = {key: "".join(slugs(device.site)) for key, device in devices.items()}
    for suffixes in (sites, {key: str(unit.id) for key, unit in units.items()}):
        bearers = {(name_key(names[key]), type(unit), unit.id) for key, unit in units.items()}
        uses = Counter(name for name, _, _ in bearers)
        names = {
            key: f"{name}#{suffixes[key]}" if uses[name_key(name)] > 1 else name
            for key, name in names.items()
        }
    return names


def device_node(name: str, device: Device, external: bool) -> Node:
    site, role = ("".join(slugs(item)) or None for item in (device.site, device.role))
    return Node(name, site, role, slugs(*device.tags), external)


def circuit_node(circuit: Circuit, port: Interface) -> Node:
    """The far side of a one-ended circuit. Circuits into one provider network meet in one node."""
    in_network = port.connected_endpoints_type == "circuits.providernetwork" and port.connected_endpoints
    far_side = in_network[0].name if in_network else circuit.cid
    return Node(
        clean_name(f"{circuit.provider.name} {far_side}"),
        role="".join(slugs(circuit.type)) or None,
        tags=slugs(circuit.provider, *circuit.tags),
        external=True,
    )
