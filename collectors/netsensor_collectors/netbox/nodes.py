"""Devices as nodes."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from netsensor.plugins import Node, clean_name, name_key
from netsensor_collectors.netbox.shapes import Device, slugs
from netsensor_collectors.netbox.survey import Survey


@dataclass(frozen=True)
class Unit:
    """A device, or the members of a virtual chassis. The first speaks for it."""

    name: str
    members: list[Device]
    is_own: bool

    @property
    def active(self) -> list[Device]:
        return [member for member in self.members if member.is_active]

    @property
    def node(self) -> Node:
        site, role = ("".join(slugs(item)) or None for item in (self.members[0].site, self.members[0].role))
        tags = slugs(*(tag for member in self.members for tag in member.tags))
        return Node(self.name, site, role, tags, not self.is_own, offline=self.is_own and not self.active)


def units(survey: Survey, names: Mapping[int, str]) -> dict[str, Unit]:
    members = defaultdict(list)
    for device in sorted(
        survey.devices.values(), key=lambda d: (d.id not in survey.chosen, not d.primary_ip, d.id)
    ):
        members[names[device.id]].append(device)
    return {name: Unit(name, each, each[0].id in survey.own) for name, each in sorted(members.items())}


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
