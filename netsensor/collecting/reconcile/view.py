"""One device as all its collectors saw it, with what it has lately lost."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from netsensor.collecting.clues import Clue
from netsensor.collecting.memory import DeviceRecord, Loss
from netsensor.inventory.devices import Device
from netsensor.inventory.schema import Defaults
from netsensor.topology.kinds import kind_of
from netsensor.topology.observations import DeviceReport, Neighbour, Port, PortKind
from netsensor.topology.ports import PortTable, port_key, port_matches

_UNIT_NUMBER = re.compile(r"[.:][0-9]+$")


@dataclass(frozen=True, eq=False)
class Row:
    port: Port  # the physical one
    neighbour: Neighbour
    loss: Loss | None = None  # set when the row is held

    @cached_property
    def far_port_keys(self) -> set[str]:
        return {port_key(text) for text in (self.neighbour.port, self.neighbour.port_description) if text}


@dataclass(frozen=True)
class Speed:
    bps: int
    origin: str
    held_since: datetime | None = None
    assumed: bool = False
    doubt: str = ""


def why_left_out(settings: Defaults, port: Port, bundle: str | None) -> str:
    if port_matches(port, settings.management_ports):
        return "management port"
    ports = [port, Port(name=bundle)] if bundle else [port]
    return "by `ignore_ports`" if any(port_matches(each, settings.ignore_ports) for each in ports) else ""


@dataclass(frozen=True, eq=False)
class DeviceView:
    device: Device
    records: Sequence[DeviceRecord]  # young enough to plan on
    identities: Sequence[DeviceReport]  # of any age: they still tell who the device is

    @property
    def name(self) -> str:
        return self.device.name

    @cached_property
    def losses(self) -> list[Loss]:
        return [loss for record in self.records for loss in record.losses]

    @cached_property
    def present(self) -> set[str]:
        return {port.name for record in self.records for port in record.report.ports}

    @cached_property
    def ports(self) -> PortTable:
        lists = [record.report.ports for record in self.records]
        gone = {loss.port.name: loss.port for loss in self.losses if loss.port.name not in self.present}
        return PortTable(*lists, gone.values()) if gone else PortTable(*lists)

    @cached_property
    def rows(self) -> list[Row]:
        live = [(row, None) for record in self.records for row in record.report.neighbours]
        held = [(row, loss) for loss in self.losses for row in loss.neighbours]
        return [Row(self.ports.local(row.local_port), row, loss) for row, loss in (*live, *held)]

    @cached_property
    def rows_by_port(self) -> dict[str, list[Row]]:
        rows: dict[str, list[Row]] = {}
        for row in self.rows:
            rows.setdefault(row.port.name, []).append(row)
        return rows

    @cached_property
    def clues(self) -> list[tuple[Clue, datetime | None]]:
        """Each with the time since which it is held."""
        live = [(clue, None) for record in self.records for clue in record.clues]
        return [*live, *((clue, loss.since) for loss in self.losses for clue in loss.clues)]

    def twins_of(self, row: Row) -> list[Row]:
        """The same cable by other protocols: each has just one row on this port that names this far port."""
        rows = [each for each in self.rows_by_port[row.port.name] if bool(each.loss) == bool(row.loss)]
        alike = [each for each in rows if each.far_port_keys & row.far_port_keys]
        is_clear = len({each.neighbour.protocol for each in alike}) == len(alike)
        return [each for each in alike if each is not row and is_clear]

    @cached_property
    def _losses_by_port(self) -> dict[str, list[Loss]]:
        losses: dict[str, list[Loss]] = {}
        for loss in self.losses:
            losses.setdefault((self.ports.named(loss.port.name) or loss.port).name, []).append(loss)
        return losses

    def losses_of(self, port: Port) -> list[Loss]:
        return self._losses_by_port.get(port.name, [])

    def is_up(self, port: Port) -> bool:
        return port.up is not False and port.name in self.present

    def down_since(self, port: Port) -> datetime | None:
        """Only for a port that went down so lately that its link is held."""
        losses = () if self.is_up(port) else self.losses_of(port)
        return max((loss.lapses_from or loss.since for loss in losses), default=None)

    def in_use(self, port: Port) -> bool:
        return self.is_up(port) or bool(self.losses_of(port))

    def kind(self, port: Port) -> PortKind:
        kind = port.kind or kind_of(port.name, self.present)
        return "bundle" if kind == "physical" and self.ports.members(port) else kind

    @cached_property
    def physical_ports(self) -> list[Port]:
        return [port for port in self.ports if self.in_use(port) and self.kind(port) == "physical"]

    @cached_property
    def loose_ports(self) -> list[Port]:
        """Those that may be members of a bundle that does not tell: with no bundle and no address."""
        routed = {self.ports.local(clue.interface).name for clue, _ in self.clues}
        ports = (port for port in self.physical_ports if self.is_up(port) and port.name not in routed)
        return [port for port in ports if not self.ports.bundle_of(port)]

    def beneath(self, port: Port, depth: int = 4) -> list[Port]:
        """The physical ports or bundles under a unit or a VLAN; none where the device does not tell."""
        if (kind := self.kind(port)) != "logical":
            return [] if kind == "virtual" else [port]
        found = {}
        for name in port.lower or (_UNIT_NUMBER.sub("", port.name),):
            lower = self.ports.named(name)
            for each in self.beneath(lower, depth - 1) if lower and depth else ():
                whole = self.ports.named(self.ports.bundle_of(each) or "") or each
                found[whole.name] = whole
        return list(found.values())

    def wires(self, port: Port) -> list[Port]:
        """A bundle's members that are up or held, where they are known; else the port."""
        members = self.ports.members(port)
        lost = (loss.port for loss in self.losses if loss.port.bundle) if self.kind(port) == "bundle" else ()
        former = [self.ports.local(was.name) for was in lost if self.ports.local(was.bundle or "") == port]
        wires = {
            each.name: each for each in (*members, *filter(self.down_since, former)) if self.in_use(each)
        }
        return list(wires.values()) or [port]

    def description(self, port: Port) -> str:
        """Operators often describe only the bundle, or only the first unit."""
        others = (self.ports.bundle_of(port) or "", f"{port.name}.0") if not port.description else ()
        return next(
            (each.description for each in map(self.ports.named, others) if each and each.description),
            port.description,
        )

    def leaves_out(self, port: Port) -> str:
        return why_left_out(self.device.settings, port, self.ports.bundle_of(port))

    def speed(self, port: Port) -> Speed | None:
        """A port that is down, or a bundle that lost a member, keeps its speed while links are held."""
        best = max(self.losses_of(port), key=lambda loss: loss.port.bps or 0, default=None)
        may_recover = not port.bps or port.up is False or self.ports.is_bundle(port)
        if best and may_recover and (best.port.bps or 0) > (port.bps or 0):
            return Speed(best.port.bps or 0, f"{self._origin(best.port)}, held", best.since)
        return (
            Speed(port.bps, self._origin(port), doubt=port.speed_doubt)
            if port.bps
            else self._related_speed(port)
        )

    def _related_speed(self, port: Port) -> Speed | None:
        if (parent := self.ports.physical(port)) is not port:
            return self.speed(parent)
        members = [member.bps for member in self.ports.members(port)]
        if members and all(members):
            return Speed(sum(filter(None, members)), f"the members of {port.name} on {self.name}")
        bundle = self.ports.named(self.ports.bundle_of(port) or "")
        if bundle and bundle.bps:
            return Speed(bundle.bps, f"its bundle {bundle.name} on {self.name}", assumed=True)
        return None

    def _origin(self, port: Port) -> str:
        return f"{port.speed_origin or 'port speed'} on {self.name}"


def port_names(views: Mapping[str, DeviceView], node: str, port: str | None) -> list[str]:
    """The key of a link's port, then that of its bundle."""
    if not port or node not in views:
        return [port_key(port)] if port else []
    ports = views[node].ports
    found = ports.local(port)
    return [port_key(name) for name in (found.name, ports.bundle_of(found)) if name]
