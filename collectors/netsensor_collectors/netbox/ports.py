"""Physical ports: which are in use, what they carry, and what they are called."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from netsensor_collectors.netbox.shapes import Circuit, Interface
from netsensor_collectors.netbox.speeds import link_speed
from netsensor_collectors.netbox.survey import Survey

_LOGICAL = ("virtual", "lag", "bridge")


class Ports:
    def __init__(self, survey: Survey, nodes: Mapping[int, str]) -> None:
        self._survey, self._nodes = survey, nodes
        self._members: dict[int, list[Interface]] = defaultdict(list)
        for port in survey.own_interfaces():
            if port.lag:
                self._members[port.lag.id].append(port)
        self._bearers = Counter((self.node(port), port.name) for port in survey.interfaces.values())

    def node(self, port: Interface) -> str:
        return self._nodes[port.device.id]

    def name(self, port: Interface) -> str:
        """Members of a stack may use the same names."""
        device = self._survey.devices[port.device.id]
        is_unique = self._bearers[self.node(port), port.name] == 1
        return port.name if is_unique else f"{port.name}@{device.name or device.id}"

    def speed(self, port: Interface) -> int | None:
        return link_speed([(port, 1)], (), self._survey.interfaces)[0]

    def parent(self, port: Interface) -> Interface | None:
        return self._survey.interfaces.get(port.parent.id) if port.parent else None

    def is_management(self, port: Interface) -> bool:
        return any(each and each.mgmt_only for each in (port, self.parent(port)))

    def carriers(self, port: Interface) -> list[Interface]:
        """The physical ports under a unit or a bundle; a channel with a cable is one itself."""
        seen = set()
        while (
            not (port.cable or port.mark_connected) and (parent := self.parent(port)) and port.id not in seen
        ):
            seen.add(port.id)
            port = parent
        if port.type.value in _LOGICAL:
            return self._members.get(port.id, [])
        return [port]

    def virtual_circuits(self) -> Iterator[tuple[Circuit, Interface]]:
        """Each with each port that carries it: the unit itself, if NetBox names none."""
        for key, circuit in self._survey.virtual_circuits.items():
            unit = self._survey.interfaces[key]
            yield from ((circuit, port) for port in self.carriers(unit) or [unit])

    def in_use(self) -> dict[int, str]:
        """By port, what shows that it is in use, worded for one that leads nowhere."""
        own = self._survey.own_interfaces()
        signs = {port.id: "it carries a virtual circuit in NetBox" for _, port in self.virtual_circuits()}
        for port in own:
            if port.enabled and (sign := _configuration(port)):
                signs |= {
                    carrier.id: f"it {sign} in NetBox, but has no cable" for carrier in self.carriers(port)
                }
        for port in own:
            if port.cable or port.wireless_link:
                signs[port.id] = "its path in NetBox has no far end"
            elif port.mark_connected:
                signs[port.id] = "marked as connected in NetBox"
        for port in own:
            if port.parent and port.cable and not self._survey.interfaces[port.parent.id].cable:
                signs.pop(port.parent.id, None)  # its channels stand for it
        return signs


def _configuration(port: Interface) -> str | None:
    signs = {
        "has an address": port.count_ipaddresses,
        "has a sub-interface": port.parent and not port.channel_id,
        "is in a bundle": port.lag,
        "is on a wireless LAN": port.wireless_lans,
    }
    return next((sign for sign, present in signs.items() if present), None)
