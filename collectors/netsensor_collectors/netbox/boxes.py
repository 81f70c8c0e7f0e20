"""IPS boxes: where each stands, and which links it is in line on."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from netsensor.plugins import Box, Link, Note, PortAccount, name_key, some
from netsensor_collectors.netbox.cabling import ABSENT
from netsensor_collectors.netbox.nodes import Unit
from netsensor_collectors.netbox.options import NetboxOptions
from netsensor_collectors.netbox.shapes import has
from netsensor_collectors.netbox.survey import is_box


class Boxes:
    """A box in line is a node. One whose cables all lead to one device is a sensor on that device."""

    def __init__(
        self,
        own: Mapping[str, Unit],
        links: Sequence[Link],
        ports: Sequence[PortAccount],
        options: NetboxOptions,
    ) -> None:
        self._own, self._options = own, options
        self.names = {name for name, unit in own.items() if any(is_box(d, options) for d in unit.members)}
        self._sides: dict[str, dict[str, list[Link]]] = {name: defaultdict(list) for name in self.names}
        for link in links:
            for facing in (link.facing(end) for end in self.names.intersection((link.a, link.b))):
                self._sides[facing.a][facing.b].append(facing)
        self._open = {port.device for port in ports if port.state == "unexplained" or port.reason == ABSENT}
        self.attached = {
            name: host
            for name, sides in self._sides.items()
            if len(sides) == 1 and name not in self._open and self._may_host(host := min(sides))
        }

    def _may_host(self, name: str) -> bool:
        return name in self._own and name not in self.names

    def in_service(self) -> Iterator[Box]:
        taken = set(map(name_key, self.names))
        for name, unit in self._own.items():
            if name in self.names and unit.active:
                kind, (node, ports) = unit.active[0].device_type, self._place(name)
                yield Box(name=name, node=node, model=kind.model if kind else None, ports=ports)
            elif any(has(self._options.host_tag, *member.tags) for member in unit.active):
                yield Box(
                    name=f"{name}#ips" if name_key(f"{name}-ips") in taken else f"{name}-ips", node=name
                )

    def _place(self, name: str) -> tuple[str, tuple[str, ...] | None]:
        if name in self.attached:
            return self.attached[name], None
        sides = self._sides[name]
        inner = max(sides, key=lambda far: (self._may_host(far), len(sides[far]), far), default="")
        if not self._options.links and self._may_host(inner):  # the box is no node then
            return inner, _ports([link.facing(inner) for link in sides[inner]])
        # All that crosses a box uses two neighbours, so one can go unlisted. A segment then counts once.
        skipped = inner if len(sides) > 1 and name not in self._open else None
        return name, _ports([link for far, links in sides.items() if far != skipped for link in links])

    def notes(self) -> Iterator[Note]:
        if whole := sorted(name for name in self.attached if self._own[name].active):
            yield Note(
                "assumed",
                f"NetBox shows no link that passes through {some(whole)}, so each is taken to inspect all "
                "links of the device that it is cabled to. If not, list it with `ports` in deployed.yaml.",
            )
        marker = self._options.box_role or self._options.box_tag or self._options.host_tag
        if marker and not any(self.in_service()):
            yield Note(
                "warning", f"No active device in NetBox is marked '{marker}', so it adds no IPS boxes."
            )


def _ports(links: Sequence[Link]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(link.a_port for link in links if link.a_port))
