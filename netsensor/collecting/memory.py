"""What is carried from one collection to the next: each last good answer, and what has dropped out of it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from netsensor.plugins import SourceReport
from netsensor.topology.observations import DeviceReport, Neighbour, Port

Key = tuple[str, str]  # device, collector


@dataclass(frozen=True, kw_only=True)
class Loss:
    """A port as it was before it went down, slowed down, was described anew or lost these neighbours."""

    port: Port
    neighbours: tuple[Neighbour, ...]
    since: datetime  # the first poll that missed it
    shared: bool  # other neighbours stayed on the port


@dataclass(frozen=True, kw_only=True)
class DeviceRecord:
    report: DeviceReport
    seen_at: datetime
    losses: tuple[Loss, ...] = ()


@dataclass(frozen=True, kw_only=True)
class SourceRecord:
    report: SourceReport
    seen_at: datetime


@dataclass(frozen=True)
class Memory:
    devices: Mapping[Key, DeviceRecord] = field(default_factory=dict)
    sources: Mapping[str, SourceRecord] = field(default_factory=dict)


def remember(
    before: DeviceRecord | None, report: DeviceReport, now: datetime, hold: timedelta
) -> DeviceRecord:
    if before is None:
        return DeviceRecord(report=report, seen_at=now)
    ports = {port.name: port for port in report.ports}
    present = {_identity(row) for row in report.neighbours}
    losses = []
    for loss in (*before.losses, *_candidates(before.report, present, now)):
        gone = tuple(row for row in loss.neighbours if _identity(row) not in present)
        if now - loss.since < hold and (gone or _has_declined(loss.port, ports.get(loss.port.name))):
            losses.append(replace(loss, neighbours=gone))
    return DeviceRecord(report=report, seen_at=now, losses=tuple(losses))


def _candidates(report: DeviceReport, present: set[tuple[str, ...]], now: datetime) -> Iterator[Loss]:
    rows = defaultdict(list)
    for row in report.neighbours:
        rows[row.local_port].append(row)
    ports = {name: Port(name=name) for name in rows} | {port.name: port for port in report.ports}
    for name, port in ports.items():
        if port.up is not False or rows[name]:
            shared = any(_identity(row) in present for row in rows[name])
            yield Loss(port=port, neighbours=tuple(rows[name]), since=now, shared=shared)


def _identity(row: Neighbour) -> tuple[str, ...]:
    return row.local_port, row.protocol, row.chassis_id or row.name


def _has_declined(was: Port, port: Port | None) -> bool:
    if port is None:
        return bool(was.bps or was.up)
    slower = (port.bps or 0) < (was.bps or 0)
    return slower or port.description != was.description or (port.up is False and was.up is not False)
