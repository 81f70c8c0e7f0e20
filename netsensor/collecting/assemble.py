"""From remembered answers to a snapshot: which are fresh, which stand in, and what is missing."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from netsensor.collecting.memory import DeviceRecord, Memory, SourceRecord, is_future, is_recent
from netsensor.collecting.reconcile import reconcile
from netsensor.collecting.reconcile.view import DeviceView
from netsensor.collecting.sane_speeds import sane_topology
from netsensor.collecting.snapshot import Failure, Snapshot
from netsensor.errors import InputError
from netsensor.files.bulk import bulk_allocation
from netsensor.inventory.devices import Device
from netsensor.inventory.load import Inventory
from netsensor.names import name_key
from netsensor.notes import Note
from netsensor.topology.equipment import Box, DeviceEntry
from netsensor.topology.model import Topology
from netsensor.units import format_time


def usable_sources(inventory: Inventory, memory: Memory, now: datetime) -> dict[str, SourceRecord]:
    records = {name: memory.sources[name] for name in inventory.sources if name in memory.sources}
    return {
        name: each
        for name, each in records.items()
        if is_recent(each.seen_at, now, inventory.spec.polling.max_age)
    }


def all_devices(
    inventory: Inventory, sources: Mapping[str, SourceRecord]
) -> tuple[list[Device], list[Failure]]:
    """The inventory's devices and those that sources add, with a failure for each that cannot be polled."""
    devices = {name_key(device.name): device for device in inventory.devices}
    failures = []
    for name, record in sources.items():
        for entry in record.report.devices:
            if name_key(entry.name) in devices:
                continue
            try:
                devices[name_key(entry.name)] = inventory.maker.from_entry(entry)
            except InputError as error:
                devices[name_key(entry.name)] = inventory.maker.unpolled(entry)
                failures.append(
                    Failure(entry.name, error.problem, f"neither {name} nor `defaults` gives this")
                )
    return list(devices.values()), failures


def assemble(
    inventory: Inventory,
    memory: Memory,
    failures: Sequence[Failure],
    *,
    taken_at: datetime,
    now: datetime,
    notes: Sequence[Note] = (),
) -> Snapshot:
    sources = usable_sources(inventory, memory, now)
    devices, _ = all_devices(inventory, sources)
    ledger = _Ledger(inventory, failures, taken_at, now)
    for name in inventory.sources:
        ledger.enter(name, [memory.sources[name]] if name in memory.sources else [])
    by_device: dict[str, dict[str, DeviceRecord]] = {}
    for (name, collector), record in memory.devices.items():
        by_device.setdefault(name, {})[collector] = record
    views = [ledger.view(device, by_device.pop(device.name, {})) for device in devices]
    former = [_former(inventory, name, records) for name, records in by_device.items()]
    topologies = [(name, each.report.topology) for name, each in sources.items() if each.report.topology]
    with bulk_allocation():
        topology = sane_topology(reconcile(inventory, views, topologies, former))
    all_notes = dict.fromkeys((*ledger.notes, *notes, *inventory.notes, *topology.notes))
    names = {*inventory.sources, *(device.name for device in devices)}
    return Snapshot(
        taken_at=taken_at,
        topology=replace(topology, notes=tuple(all_notes)),
        failures=tuple(
            sorted((each for each in failures if each.device in names), key=lambda each: each.device)
        ),
        missing=tuple(sorted(ledger.missing)),
        boxes=tuple(_boxes(sources, topology)),
        polled=inventory.is_polled,
    )


def _former(inventory: Inventory, name: str, records: Mapping[str, DeviceRecord]) -> DeviceView:
    """A device that has left the inventory, for its neighbours to be recognised by."""
    reports = [record.report for record in records.values()]
    return DeviceView(inventory.maker.unpolled(DeviceEntry(name=name)), (), reports)


def _boxes(sources: Mapping[str, SourceRecord], topology: Topology) -> Iterator[Box]:
    boxes = [box for record in sources.values() for box in record.report.boxes]
    spelling = {name_key(name): name for name in topology.nodes} if boxes else {}
    for box in boxes:
        yield (
            box
            if box.node in topology.nodes
            else replace(box, node=spelling.get(name_key(box.node), box.node))
        )


class _Ledger:
    """Judges the age of each answer, and keeps the notes that say so."""

    def __init__(
        self, inventory: Inventory, failures: Sequence[Failure], taken_at: datetime, now: datetime
    ) -> None:
        self.polling, self.taken_at, self.now = inventory.spec.polling, taken_at, now
        self.failed = {failure.device for failure in failures}
        self.missing: list[str] = []
        self.notes: list[Note] = []

    def view(self, device: Device, records: Mapping[str, DeviceRecord]) -> DeviceView:
        own = [records[name] for name in device.options if name in records]
        known = own if any(map(self._is_usable, own)) else list(records.values())
        self.enter(device.name, known)
        usable = [self._without_old_losses(record) for record in known if self._is_usable(record)]
        if usable and len(usable) < len(device.options):
            message = f"{device.name} failed one collector: links that only that one sees are absent."
            self.notes.append(Note("missing", message))
        return DeviceView(device, usable, [record.report for record in known])

    def enter(self, name: str, records: Sequence[DeviceRecord | SourceRecord]) -> None:
        self.notes += self._caveats(name, records)
        if not any(map(self._is_usable, records)):
            self.missing.append(name)

    def _caveats(self, name: str, records: Sequence[DeviceRecord | SourceRecord]) -> Iterator[Note]:
        state = "failed" if name in self.failed else "was not read for this snapshot"
        times = [record.seen_at for record in records if self._is_usable(record)]
        if not times:
            newest = max((record.seen_at for record in records), default=None)
            fault = "dated in the future" if newest and is_future(newest, self.now) else "too old"
            data = (
                f"its last good data, of {format_time(newest)}, is {fault}"
                if newest
                else "there is no earlier data"
            )
            yield Note("missing", f"{name} {state}, and {data}: links that only it knows of are absent.")
        elif min(times) != self.taken_at:
            yield Note(
                "stale", f"{name} {state}: its last good data, of {format_time(min(times))}, stands in."
            )

    def _is_usable(self, record: DeviceRecord | SourceRecord) -> bool:
        return is_recent(record.seen_at, self.now, self.polling.max_age)

    def _without_old_losses(self, record: DeviceRecord) -> DeviceRecord:
        held = (loss for loss in record.losses if loss.is_held(self.taken_at, self.polling.hold_links))
        return replace(record, losses=tuple(held))
