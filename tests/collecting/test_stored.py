import shutil
from pathlib import Path

import pytest

from netsensor.errors import StoreError
from netsensor.network import recall
from netsensor.store.snapshots import prune_snapshots
from tests.lab.scripted import device, sees, summary
from tests.lab.workspace import notes

FORMAT_1 = Path(__file__).parents[1] / "fixtures/format-1/snapshot.json"
UP = {"a": device(sees("e1", "x"), sees("e2", "y")), "b": device(sees("e1", "z"))}


def test_a_snapshot_of_format_1_opens_and_serves_as_last_good_data(net):
    expected = ["a e1 -- b e1 10", "a e2 -- x e7 10", "a e3 -- a:e3 100", "b -- far 1"]
    snapshot = recall(None, net.state, str(FORMAT_1))
    assert summary(snapshot.topology) == expected
    assert (snapshot.missing, [each.device for each in snapshot.failures]) == (("c",), ["c"])
    assert [box.node for box in snapshot.boxes] == ["a"]
    net.state.snapshots.folder.mkdir(parents=True)
    shutil.copy(FORMAT_1, net.state.snapshots.path(snapshot.id))
    net.wait(days=2)
    rules = [{"role": "transit", "description": "transit"}]
    assert summary(net.topology({"a": None, "b": None}, external_ports=rules)) == expected[:3]


def test_a_snapshot_reads_back_as_it_was_taken(net):
    taken = net.snapshot({**UP, "c": None})
    back = recall(None, net.state, taken.id)
    assert (back.taken_at, back.failures, back.missing) == (taken.taken_at, taken.failures, taken.missing)
    assert (set(back.topology.links), back.topology.notes) == (
        set(taken.topology.links),
        taken.topology.notes,
    )


def test_layer_3_and_what_is_held_read_back(net, plant):
    plant.cable("a", "b", members=2, igp="ospf")
    plant.peer("a", plant.port("a"), "192.0.2.1/30", 64500)
    net.snapshot(plant.reports())
    taken = net.snapshot(plant.reports(bgp_peers=()))
    assert net.offline() == taken
    back = recall(None, net.state, taken.id).topology
    assert (set(back.links), back.ports, back.nodes) == (
        set(taken.topology.links),
        taken.topology.ports,
        taken.topology.nodes,
    )


def test_a_damaged_snapshot_is_passed_over_with_a_warning(net):
    net.snapshot(UP)
    net.state.snapshots.path(net.snapshot().id).write_text('{"format_ver')
    snapshot = net.snapshot({"a": None})
    assert (snapshot.missing, len(snapshot.topology.links)) == ((), 3)
    assert "damaged" in notes(snapshot.topology, "warning")


def test_a_newer_format_is_refused(net):
    net.state.snapshots.path(net.snapshot(UP).id).write_text('{"format_version": 3}')
    with pytest.raises(StoreError, match="newer netsensor"):
        net.snapshot()


def test_pruning_keeps_the_last_complete_snapshot_last_good_data_and_held_links(net):
    net.snapshot(UP)
    complete = net.snapshot({"a": device(sees("e1", "x"))})
    for _ in range(3):
        net.wait(hours=1)
        newest = net.snapshot({"b": None, "never-seen": None})
        prune_snapshots(net.state, 1)
    assert net.state.snapshots.ids() == [complete.id, newest.id]
    assert summary(net.topology()) == ["a e1 -- x 10", "a e2 -- y 10", "b e1 -- z 10"]
