"""From an inventory and what was remembered to a snapshot, by a new poll or without one."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from netsensor import clock
from netsensor.collecting.assemble import all_devices, assemble, usable_sources
from netsensor.collecting.memory import Memory, SourceRecord, remember
from netsensor.collecting.runner import OnProgress, fetch_source, poll_devices
from netsensor.collecting.snapshot import Failure, Snapshot
from netsensor.errors import IncompleteTopologyError
from netsensor.inventory.load import Inventory
from netsensor.notes import Note
from netsensor.units import format_duration


def poll(
    inventory: Inventory, memory: Memory, notes: Sequence[Note] = (), on_progress: OnProgress | None = None
) -> tuple[Snapshot, Memory]:
    now = clock.now()
    memory, failures = _refreshed(inventory, memory, now, on_progress)
    return assemble(inventory, memory, failures, taken_at=now, now=now, notes=notes), memory


def replay(inventory: Inventory, memory: Memory, old: Snapshot, notes: Sequence[Note] = ()) -> Snapshot:
    """The answers behind `old`, under today's inventory."""
    now, max_age = clock.now(), inventory.spec.polling.max_age
    if now - old.taken_at > max_age:
        raise IncompleteTopologyError(
            f"the newest snapshot is {format_duration(now - old.taken_at)} old, and `polling.max_age` is "
            f"{format_duration(max_age)}. Run `netsensor collect`, or insist with --snapshot {old.id}."
        )
    snapshot = assemble(inventory, memory, old.failures, taken_at=old.taken_at, now=now, notes=notes)
    return replace(snapshot, id=old.id)


def _refreshed(
    inventory: Inventory, memory: Memory, now: datetime, on_progress: OnProgress | None
) -> tuple[Memory, list[Failure]]:
    polling = inventory.spec.polling
    # What this inventory does not name is kept a while too: it may be one of several in the workspace.
    keep = max(polling.max_age, polling.hold_links)
    sources = {name: record for name, record in memory.sources.items() if now - record.seen_at <= keep}
    failures = []
    for name in inventory.sources:
        fetched = fetch_source(inventory, name)
        if isinstance(fetched, Failure):
            failures.append(fetched)
        else:
            sources[name] = SourceRecord(report=fetched, seen_at=now)

    devices, unpollable = all_devices(inventory, usable_sources(inventory, Memory({}, sources), now))
    polled = [device for device in devices if device.options]
    listed = {(device.name, collector) for device in polled for collector in device.options}
    records = {
        key: each for key, each in memory.devices.items() if key in listed or now - each.seen_at <= keep
    }
    for key, result in poll_devices(inventory, polled, on_progress).items() if polled else ():
        if isinstance(result, Failure):
            failures.append(result)
        else:
            records[key] = remember(records.get(key), result, now, polling.hold_links)
    return Memory(records, sources), [*failures, *unpollable]
