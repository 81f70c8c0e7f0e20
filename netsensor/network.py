"""The ways to a snapshot: ask the network, recall what it said, or read a file."""

from netsensor import clock
from netsensor.collecting.collect import poll, replay
from netsensor.collecting.memory import Memory
from netsensor.collecting.snapshot import OnProgress, Snapshot
from netsensor.errors import IncompleteTopologyError, InputError
from netsensor.inventory.load import Inventory, load_inventory
from netsensor.notes import Note
from netsensor.store.snapshots import load_snapshot, newest_snapshot, save_snapshot
from netsensor.store.state import State
from netsensor.topology.formats import read_topology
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
    state = State.of(workspace)
    if reference is not None:
        return recall(None, state, reference)
    inventory = load_inventory(workspace.inventory_file)
    if offline:
        return recall(inventory, state)
    return collect(inventory, state, on_progress=on_progress, store=store)


def collect(
    inventory: Inventory, state: State | None, *, on_progress: OnProgress | None = None, store: bool = True
) -> Snapshot:
    """Poll and reconcile. A failed device does not raise: see the snapshot's `failures` and `missing`."""
    notes: list[Note] = []
    snapshot, memory = poll(inventory, _remembered(state, notes), notes, on_progress)
    return save_snapshot(state, snapshot, memory) if state and store else snapshot


def _remembered(state: State | None, notes: list[Note]) -> Memory:
    """Apart, so that the stored document, which is large, is freed before the poll."""
    stored = newest_snapshot(state, notes) if state else None
    return stored.memory if stored else Memory()


def recall(inventory: Inventory | None, state: State, reference: str | None = None) -> Snapshot:
    """The named snapshot as it was stored, or else the newest answers under today's inventory."""
    if reference is not None or inventory is None:
        return load_snapshot(state, reference or "latest").snapshot
    if not inventory.is_polled:
        return collect(inventory, None)
    notes: list[Note] = []
    stored = newest_snapshot(state, notes)
    if stored is None:
        damage = "".join(f"{note.message} " for note in notes)
        raise IncompleteTopologyError(f"{damage}There is no snapshot to use. Run `netsensor collect` first.")
    return replay(inventory, stored.memory, stored.snapshot, notes)
