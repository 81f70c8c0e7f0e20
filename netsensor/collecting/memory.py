"""What is carried from one collection to the next: each last good answer, and what has dropped out of it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import cached_property

from netsensor.collecting.clues import Clue, clues_of
from netsensor.plugins import SourceReport
from netsensor.topology.observations import DeviceReport, Neighbour, Port
from netsensor.topology.ports import PortTable

Key = tuple[str, str]  # device, collector
_CLOCK_SKEW = timedelta(minutes=10)


@dataclass(frozen=True, kw_only=True)
class Loss:
    """A port as it was before it went down, slowed down, was described anew or lost these neighbours."""

    port: Port
    neighbours: tuple[Neighbour, ...] = ()
    clues: tuple[Clue, ...] = ()
    since: datetime  # the first poll that missed it
    lapses_from: datetime | None  # when `hold_links` began to run; None while the port is up and silent
    shared: bool = False  # other neighbours stayed on the port

    def is_held(self, now: datetime, hold: timedelta) -> bool:
        return now - (self.lapses_from or now) < hold


@dataclass(frozen=True, kw_only=True)
class DeviceRecord:
    report: DeviceReport
    seen_at: datetime
    losses: tuple[Loss, ...] = ()

    @cached_property
    def clues(self) -> list[Clue]:
        return clues_of(self.report)


@dataclass(frozen=True, kw_only=True)
class SourceRecord:
    report: SourceReport
    seen_at: datetime


@dataclass(frozen=True)
class Memory:
    devices: Mapping[Key, DeviceRecord] = field(default_factory=dict)
    sources: Mapping[str, SourceRecord] = field(default_factory=dict)


def is_future(moment: datetime, now: datetime) -> bool:
    return moment - now > _CLOCK_SKEW


def is_recent(moment: datetime, now: datetime, span: timedelta) -> bool:
    """What is dated in the future is of unknown age."""
    return now - moment <= span and not is_future(moment, now)


def remember(
    before: DeviceRecord | None, report: DeviceReport, now: datetime, hold: timedelta
) -> DeviceRecord:
    record = DeviceRecord(report=report, seen_at=now)
    return replace(record, losses=tuple(_Change(before, record, hold).losses())) if before else record


class _Change:
    """From one answer of a device to the next."""

    def __init__(self, before: DeviceRecord, after: DeviceRecord, hold: timedelta) -> None:
        self.before, self.now, self.hold = before, after.seen_at, hold
        self.ports = {port.name: port for port in after.report.ports}
        self.table = PortTable(after.report.ports)
        self.rows = set(map(_identity, after.report.neighbours))
        self.clues = {clue.identity for clue in after.clues}
        self.heard = {row.local_port for row in after.report.neighbours}
        self.spoken = {(clue.interface, clue.protocol) for clue in after.clues}
        known = (*before.clues, *(clue for loss in before.losses for clue in loss.clues))
        self.rewired = {interface for interface, *_ in self.clues - {clue.identity for clue in known}}

    def losses(self) -> Iterator[Loss]:
        for old in (*self.before.losses, *self._new_losses()):
            loss = self._carried(old)
            is_real = (
                loss.neighbours or loss.clues or _has_declined(loss.port, self.ports.get(loss.port.name))
            )
            if is_real and loss.is_held(self.now, self.hold):
                yield loss

    def _new_losses(self) -> Iterator[Loss]:
        rows, clues = defaultdict(list), defaultdict(list)
        for row in self.before.report.neighbours:
            rows[row.local_port].append(row)
        for clue in self.before.clues:
            clues[clue.interface].append(clue)
        ports = {name: Port(name=name) for name in (*rows, *clues) if name}
        for name, port in (ports | {port.name: port for port in self.before.report.ports}).items():
            stayed = [_identity(row) in self.rows for row in rows[name]]
            lost = tuple(clue for clue in clues[name] if clue.identity not in self.clues)
            if not all(stayed) or (
                port.up is not False and (lost or _has_declined(port, self.ports.get(name)))
            ):
                yield Loss(
                    port=port,
                    neighbours=tuple(rows[name]),
                    clues=lost,
                    since=self.now,
                    lapses_from=self.now,
                    shared=any(stayed),
                )

    def _carried(self, loss: Loss) -> Loss:
        """Without what has come back. A date in the future starts anew, or it would never lapse."""
        name, since = loss.port.name, min(loss.since, self.now)
        rows = tuple(row for row in loss.neighbours if _identity(row) not in self.rows)
        clues = tuple(
            clue for clue in loss.clues if clue.identity not in self.clues and name not in self.rewired
        )
        is_silent = (rows and name not in self.heard) or any(
            (name, clue.protocol) not in self.spoken for clue in clues
        )
        lapses_from = None if is_silent and self._is_up(name) else min(loss.lapses_from or self.now, self.now)
        # Only the link outlasts `hold_links`: the port's earlier speed and description do not.
        is_old = self.now - since >= self.hold and lapses_from is None
        port = self.ports.get(name, loss.port) if is_old else loss.port
        return replace(loss, port=port, neighbours=rows, clues=clues, since=since, lapses_from=lapses_from)

    def _is_up(self, name: str) -> bool:
        port = self.table.local(name)
        return port.name in self.ports and port.up is not False


def _identity(row: Neighbour) -> tuple[str, ...]:
    return row.local_port, row.protocol, row.chassis_id or row.name


def _has_declined(was: Port, port: Port | None) -> bool:
    if port is None:
        return bool(was.bps or was.up)
    slower = (port.bps or 0) < (was.bps or 0)
    return slower or port.description != was.description or (port.up is False and was.up is not False)
