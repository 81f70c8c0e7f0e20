"""Snapshots on disk. Each carries all that the next collection needs, so none depends on an older one."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields, replace
from datetime import datetime
from functools import cache, cached_property
from typing import Any

from netsensor.collecting.clues import Clue
from netsensor.collecting.memory import DeviceRecord, Loss, Memory, SourceRecord
from netsensor.collecting.sane_speeds import sane, sane_report
from netsensor.collecting.snapshot import Failure, Snapshot
from netsensor.notes import Note
from netsensor.plugins import SourceReport
from netsensor.store.state import State
from netsensor.topology.document import from_document, to_document
from netsensor.topology.equipment import Box, DeviceEntry
from netsensor.topology.model import Topology
from netsensor.topology.observations import (
    Adjacency,
    BgpPeer,
    DeviceReport,
    IgpInterface,
    InterfaceAddress,
    Neighbour,
    Port,
)
from netsensor.units import MBPS

Document = Mapping[str, Any]
_ROWS = {
    "ports": Port,
    "neighbours": Neighbour,
    "interface_addresses": InterfaceAddress,
    "adjacencies": Adjacency,
    "igp_interfaces": IgpInterface,
    "bgp_peers": BgpPeer,
    "clues": Clue,
}


@dataclass(frozen=True)
class StoredSnapshot:
    document: Document

    @cached_property
    def snapshot(self) -> Snapshot:
        return Snapshot(
            id=self.document["id"],
            taken_at=datetime.fromisoformat(self.document["taken_at"]),
            topology=_read_topology(self.document["topology"]),
            failures=tuple(Failure(**failure) for failure in self.document["failures"]),
            missing=tuple(self.document["missing"]),
            boxes=tuple(map(_read_box, self.document["boxes"])),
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
        "report": _write(record.report),
        "losses": [
            _write(loss)
            | {
                "port": _write(loss.port),
                "since": loss.since.isoformat(),
                "lapses_from": loss.lapses_from and loss.lapses_from.isoformat(),
            }
            for loss in record.losses
        ],
    }


def _read_device(document: Document) -> DeviceRecord:
    return DeviceRecord(
        report=sane_report(DeviceReport(**_frozen(document["report"]))),
        seen_at=datetime.fromisoformat(document["seen_at"]),
        losses=tuple(map(_read_loss, document["losses"])),
    )


def _read_loss(document: Document) -> Loss:
    port = Port(**_frozen(document["port"]))
    lapses_from = document.get("lapses_from", document["since"])
    read: dict[str, Any] = {
        "port": replace(port, bps=sane(port.bps)),
        "since": datetime.fromisoformat(document["since"]),
        "lapses_from": lapses_from and datetime.fromisoformat(lapses_from),
    }
    return Loss(**_frozen(document) | read)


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
        topology=_read_topology(document["topology"]) if document["topology"] else None,
        boxes=tuple(map(_read_box, document["boxes"])),
    )
    return SourceRecord(report=report, seen_at=datetime.fromisoformat(document["seen_at"]))


def _read_box(document: Document) -> Box:
    ports = None if document.get("ports") is None else tuple(document["ports"])
    return Box(**{**document, "ports": ports, "throughput_bps": sane(document["throughput_bps"])})


def _read_topology(document: Document) -> Topology:
    """Release 0.1.0 stored impossible speeds, which no reader takes: they become unknown."""
    edges = [
        {key: value for key, value in edge.items() if not key.endswith("capacity_mbps")}
        if any(
            sane((edge.get(key) or 0) * MBPS) is None for key in ("capacity_mbps", "reverse_capacity_mbps")
        )
        else edge
        for edge in document["edges"]
    ]
    return from_document({**document, "edges": edges})


def _write(value: Any) -> dict[str, Any]:
    """Unlike asdict it copies nothing and omits defaults, which matters at tens of thousands of ports."""
    return {
        name: list(map(_write, given)) if name in _ROWS else given
        for name, default in _defaults(value.__class__)
        if (given := getattr(value, name)) != default
    }


@cache
def _defaults(kind: Any) -> list[tuple[str, Any]]:
    return [(field.name, field.default) for field in fields(kind)]


def _frozen(document: Document) -> dict[str, Any]:
    frozen = {key: tuple(value) if isinstance(value, list) else value for key, value in document.items()}
    for key in frozen.keys() & _ROWS.keys():
        frozen[key] = tuple(_ROWS[key](**_frozen(row)) for row in frozen[key])
    return frozen
