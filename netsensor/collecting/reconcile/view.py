"""One device as all its collectors saw it, with what it has lately lost."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from netsensor.collecting.memory import DeviceRecord, Loss
from netsensor.inventory.devices import Device
from netsensor.topology.observations import DeviceReport, Neighbour, Port
from netsensor.topology.ports import PortTable, port_key, port_matches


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

    def leaves_out(self, port: Port) -> bool:
        settings = self.device.settings
        bundle = self.ports.bundle_of(port)
        ignored_bundle = bool(bundle) and port_matches(Port(name=bundle or ""), settings.ignore_ports)
        return ignored_bundle or port_matches(port, (*settings.management_ports, *settings.ignore_ports))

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
