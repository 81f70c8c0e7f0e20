"""From an inventory and what was remembered to a snapshot, by a new poll or without one."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from netsensor import clock
from netsensor.collecting.assemble import all_devices, assemble, usable_sources
from netsensor.collecting.memory import Memory, SourceRecord, is_future, is_recent, remember
from netsensor.collecting.sane_speeds import sane_report, sane_source
from netsensor.collecting.snapshot import Failure, OnProgress, Snapshot
from netsensor.errors import IncompleteTopologyError
from netsensor.inventory.load import Inventory
from netsensor.notes import Note
from netsensor.units import format_duration, format_time


def poll(
    inventory: Inventory, memory: Memory, notes: Sequence[Note] = (), on_progress: OnProgress | None = None
) -> tuple[Snapshot, Memory]:
    now = clock.now()
    memory, failures = _refreshed(inventory, memory, now, on_progress)
    snapshot = assemble(inventory, memory, failures, taken_at=now, now=now, notes=notes)
    # What this inventory does not name is kept a while too: it may be one of several in the workspace.
    keep = max(inventory.spec.polling.max_age, inventory.spec.polling.hold_links)
    return snapshot, Memory(
        {
            key: record
            for key, record in memory.devices.items()
            if key[0] in snapshot.topology.nodes or is_recent(record.seen_at, now, keep)
        },
        {name: record for name, record in memory.sources.items() if is_recent(record.seen_at, now, keep)},
    )


def replay(inventory: Inventory, memory: Memory, old: Snapshot, notes: Sequence[Note] = ()) -> Snapshot:
    """The answers behind `old`, under today's inventory."""
    now, max_age = clock.now(), inventory.spec.polling.max_age
    if is_future(old.taken_at, now):
        raise IncompleteTopologyError(
            f"the newest snapshot is dated {format_time(old.taken_at)}, in the future, so its age is "
            "unknown. "
            f"Check the clock and run `netsensor collect`, or insist with --snapshot {old.id}."
        )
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
    if not inventory.is_polled:
        return memory, []
    from netsensor.collecting.runner import fetch_source, poll_devices  # asyncio is slow to import

    sources, records = dict(memory.sources), dict(memory.devices)
    failures = []
    for name in inventory.sources:
        fetched = fetch_source(inventory, name)
        if isinstance(fetched, Failure):
            failures.append(fetched)
        else:
            sources[name] = SourceRecord(report=sane_source(fetched), seen_at=now)

    devices, unpollable = all_devices(inventory, usable_sources(inventory, Memory({}, sources), now))
    polled = [device for device in devices if device.options]
    for key, result in poll_devices(inventory, polled, on_progress).items() if polled else ():
        if isinstance(result, Failure):
            failures.append(result)
        else:
            records[key] = remember(
                records.get(key), sane_report(result), now, inventory.spec.polling.hold_links
            )
    return Memory(records, sources), [*failures, *unpollable]
