"""The ways to a snapshot: ask the network, recall what it said, or read a file."""

from dataclasses import replace
from datetime import datetime

from netsensor import clock
from netsensor.collecting.assemble import all_devices, assemble, usable_sources
from netsensor.collecting.memory import Memory, SourceRecord, remember
from netsensor.collecting.runner import OnProgress, fetch_source, poll_devices
from netsensor.collecting.snapshot import Failure, Snapshot
from netsensor.errors import IncompleteTopologyError, InputError
from netsensor.inventory.load import Inventory, load_inventory
from netsensor.notes import Note
from netsensor.store.snapshots import load_snapshot, newest_snapshot, save_snapshot
from netsensor.store.state import State
from netsensor.topology.formats import read_topology
from netsensor.units import format_duration
from netsensor.workspace import Workspace


def obtain(
    workspace: Workspace,
    *,
    offline: bool = False,
    reference: str | None = None,
    store: bool = False,
    on_progress: OnProgress | None = None,
) -> Snapshot:
    """The workspace's topology file, a stored snapshot, or a new poll. To store, hold the lock."""
    if workspace.topology:
        if reference or workspace.inventory:
            raise InputError("--topology replaces --snapshot and --inventory", remedy="Give one of them.")
        return Snapshot(taken_at=clock.now(), topology=read_topology(workspace.topology))
    if reference is not None:
        return recall(None, workspace.state, reference)
    inventory = load_inventory(workspace.inventory_file)
    if offline:
        return recall(inventory, workspace.state)
    return collect(inventory, workspace.state, on_progress=on_progress, store=store)


def collect(
    inventory: Inventory, state: State | None, *, on_progress: OnProgress | None = None, store: bool = True
) -> Snapshot:
    """Poll and reconcile. A failed device does not raise: see the snapshot's `failures` and `missing`."""
    now = clock.now()
    notes: list[Note] = []
    stored = newest_snapshot(state, notes) if state else None
    memory, failures = _refreshed(inventory, stored.memory if stored else Memory(), now, on_progress)
    snapshot = assemble(inventory, memory, failures, taken_at=now, now=now, notes=notes)
    return save_snapshot(state, snapshot, memory) if state and store else snapshot


def recall(inventory: Inventory | None, state: State, reference: str | None = None) -> Snapshot:
    """The named snapshot as it was stored, or else the newest answers under today's inventory."""
    if reference is not None or inventory is None:
        return load_snapshot(state, reference or "latest").snapshot
    now = clock.now()
    if not inventory.is_polled:
        return assemble(inventory, Memory(), (), taken_at=now, now=now)
    notes: list[Note] = []
    stored = newest_snapshot(state, notes)
    if stored is None:
        damage = "".join(f"{note.message} " for note in notes)
        raise IncompleteTopologyError(f"{damage}There is no snapshot to use. Run `netsensor collect` first.")
    old, max_age = stored.snapshot, inventory.spec.polling.max_age
    if now - old.taken_at > max_age:
        raise IncompleteTopologyError(
            f"the newest snapshot is {format_duration(now - old.taken_at)} old, and `polling.max_age` is "
            f"{format_duration(max_age)}. Run `netsensor collect`, or insist with --snapshot {old.id}."
        )
    snapshot = assemble(inventory, stored.memory, old.failures, taken_at=old.taken_at, now=now, notes=notes)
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
