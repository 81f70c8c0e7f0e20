"""Snapshots on disk. Each carries all that the next collection needs, so none depends on an older one."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import Any

from netsensor.collecting.memory import DeviceRecord, Loss, Memory, SourceRecord
from netsensor.collecting.snapshot import Failure, Snapshot
from netsensor.inventory.model import Box, DeviceEntry
from netsensor.notes import Note
from netsensor.plugins import SourceReport
from netsensor.store.state import State
from netsensor.topology.document import from_document, to_document
from netsensor.topology.observations import DeviceReport, Neighbour, Port

Document = Mapping[str, Any]


@dataclass(frozen=True)
class StoredSnapshot:
    document: Document

    @cached_property
    def snapshot(self) -> Snapshot:
        return Snapshot(
            id=self.document["id"],
            taken_at=datetime.fromisoformat(self.document["taken_at"]),
            topology=from_document(self.document["topology"]),
            failures=tuple(Failure(**failure) for failure in self.document["failures"]),
            missing=tuple(self.document["missing"]),
            boxes=tuple(Box(**_frozen(box)) for box in self.document["boxes"]),
            polled=self.document["polled"],
        )

    @cached_property
    def memory(self) -> Memory:
        return Memory(
            {(each["device"], each["collector"]): _read_device(each) for each in self.document["devices"]},
            {each["source"]: _read_source(each) for each in self.document["sources"]},
        )


def save_snapshot(state: State, snapshot: Snapshot, memory: Memory) -> Snapshot:
    snapshot_id = state.snapshots.next_id(snapshot.taken_at)
    document = {
        "id": snapshot_id,
        "taken_at": snapshot.taken_at.isoformat(),
        "polled": snapshot.polled,
        "missing": snapshot.missing,
        "failures": [asdict(failure) for failure in snapshot.failures],
        "boxes": [asdict(box) for box in snapshot.boxes],
        "topology": to_document(snapshot.topology),
        "devices": [_write_device(*key, memory.devices[key]) for key in sorted(memory.devices)],
        "sources": [_write_source(name, record) for name, record in memory.sources.items()],
    }
    state.snapshots.put(snapshot_id, document)
    return replace(snapshot, id=snapshot_id)


def load_snapshot(state: State, reference: str) -> StoredSnapshot:
    return StoredSnapshot(state.snapshots.get(reference))


def newest_snapshot(state: State, notes: list[Note]) -> StoredSnapshot | None:
    return next(map(StoredSnapshot, state.snapshots.newest_first(notes)), None)


def prune_snapshots(state: State, keep: int) -> None:
    """Keep the newest `keep`, the newest that can be read, and the newest that is complete."""
    protected: list[str] = []
    for document in state.snapshots.newest_first([]):
        if not protected or not document["missing"]:
            protected.append(document["id"])
        if not document["missing"]:
            break
    state.snapshots.prune(max(keep, 1), protected)


def _write_device(device: str, collector: str, record: DeviceRecord) -> Document:
    return {
        "device": device,
        "collector": collector,
        "seen_at": record.seen_at.isoformat(),
        "report": _fields(record.report)
        | {key: list(map(_fields, getattr(record.report, key))) for key in ("ports", "neighbours")},
        "losses": [{**asdict(loss), "since": loss.since.isoformat()} for loss in record.losses],
    }


def _read_device(document: Document) -> DeviceRecord:
    fields = _frozen(document["report"])
    fields["ports"] = tuple(Port(**_frozen(port)) for port in fields["ports"])
    fields["neighbours"] = _read_neighbours(fields)
    losses = tuple(
        Loss(
            port=Port(**_frozen(loss["port"])),
            neighbours=_read_neighbours(loss),
            since=datetime.fromisoformat(loss["since"]),
            shared=loss["shared"],
        )
        for loss in document["losses"]
    )
    seen_at = datetime.fromisoformat(document["seen_at"])
    return DeviceRecord(report=DeviceReport(**fields), seen_at=seen_at, losses=losses)


def _read_neighbours(document: Document) -> tuple[Neighbour, ...]:
    return tuple(Neighbour(**_frozen(row)) for row in document["neighbours"])


def _write_source(name: str, record: SourceRecord) -> Document:
    report = record.report
    return {
        "source": name,
        "seen_at": record.seen_at.isoformat(),
        "devices": [asdict(replace(entry, options=_drivers_only(entry))) for entry in report.devices],
        "topology": to_document(report.topology) if report.topology else None,
        "boxes": [asdict(box) for box in report.boxes],
    }


def _drivers_only(entry: DeviceEntry) -> dict[str, dict[str, Any]]:
    """Any other option may be a secret."""
    return {name: {"driver": block["driver"]} for name, block in entry.options.items() if "driver" in block}


def _read_source(document: Document) -> SourceRecord:
    report = SourceReport(
        devices=tuple(DeviceEntry(**_frozen(entry)) for entry in document["devices"]),
        topology=from_document(document["topology"]) if document["topology"] else None,
        boxes=tuple(Box(**_frozen(box)) for box in document["boxes"]),
    )
    return SourceRecord(report=report, seen_at=datetime.fromisoformat(document["seen_at"]))


def _fields(value: DeviceReport | Port | Neighbour) -> dict[str, Any]:
    """Unlike asdict it copies nothing, which matters at tens of thousands of ports."""
    return {name: getattr(value, name) for name in value.__slots__}


def _frozen(fields: Document) -> dict[str, Any]:
    return {key: tuple(value) if isinstance(value, list) else value for key, value in fields.items()}
