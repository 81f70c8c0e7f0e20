import pytest

from netsensor.errors import IncompleteTopologyError
from netsensor.network import collect, recall
from tests.lab.scripted import G, device, port, sees, summary
from tests.lab.workspace import notes

UP = {"a": device(sees("e1", "b", "e1"), sees("e2", "x")), "b": device(sees("e1", "a", "e1"))}
DOWN = port("e1", None, up=False)
CUT = {"a": device(DOWN, sees("e2", "x")), "b": device(DOWN)}
BOTH = ["a e1 -- b e1 10", "a e2 -- x 10"]


def test_last_good_data_stands_in_until_it_is_too_old(net):
    net.snapshot(UP)
    for _ in range(3):
        net.wait(days=1)
        snapshot = net.snapshot({"a": None})
        assert (snapshot.missing, summary(snapshot.topology)) == ((), BOTH)
        assert "a failed: its last good data, of 2030-01-01 03:00 UTC" in notes(snapshot.topology, "stale")
    net.wait(days=1)
    snapshot = net.snapshot()
    assert (snapshot.missing, summary(snapshot.topology)) == (("a",), ["b e1 -- a e1 10"])
    assert "too old" in notes(snapshot.topology, "missing")
    assert net.snapshot(polling={"max_age": "5d"}).missing == ()


def test_a_cut_link_is_held_from_the_poll_that_missed_it(net):
    net.snapshot(UP)
    net.wait(days=30)
    first = net.topology(CUT)
    net.wait(days=6)
    assert net.topology() == first, "notes do not change from night to night"
    assert summary(first) == BOTH
    assert "a e1 -- b e1 has not been seen since 2030-01-31" in notes(first, "stale")
    net.wait(days=1)
    assert summary(net.topology()) == BOTH[1:]


def test_a_flapping_link_counts_once_and_leaves_no_trace(net):
    healthy = net.topology(UP)
    for _ in range(3):
        net.wait(days=4)
        assert summary(net.topology(CUT)) == BOTH
        assert net.topology(UP) == healthy


def test_holding_can_be_turned_off(net):
    net.snapshot(UP, polling={"hold_links": 0})
    assert summary(net.topology(CUT)) == BOTH[1:]


def test_a_neighbour_table_that_is_suddenly_empty_is_held_and_reported(net):
    net.snapshot(UP)
    topology = net.topology({"a": device(port("e1"), port("e2"))})
    assert summary(topology) == BOTH
    assert "a has stopped listing neighbours" in notes(topology, "warning")


def test_a_cable_that_was_moved_is_not_held(net):
    net.snapshot(UP)
    topology = net.topology({"a": device(sees("e1", "y"), sees("e2", "x")), "b": device(DOWN)})
    assert summary(topology) == ["a e1 -- y 10", "a e2 -- x 10"]


def test_a_neighbour_that_leaves_a_shared_port_is_held(net):
    net.snapshot({"a": device(sees("e1", "x"), sees("e1", "y"))})
    assert summary(net.topology({"a": device(sees("e1", "x"))})) == ["a e1 -- x 10", "a e1 -- y 10"]


def test_a_bundle_that_slows_is_held_and_a_port_that_slows_is_reported(net):
    def at(bps):
        return {"a": device(sees("ae0", "x"), port("ae0", bps), sees("e1", "y"), port("e1", bps))}

    net.snapshot(at(20 * G))
    topology = net.topology(at(10 * G))
    assert summary(topology) == ["a ae0 -- x 20", "a e1 -- y 10"]
    assert "a e1 -- y fell from 20 Gbit/s to 10 Gbit/s" in notes(topology, "warning")
    assert summary(net.topology(at(40 * G))) == ["a ae0 -- x 40", "a e1 -- y 40"]


def test_offline_follows_the_inventory_as_it_is_now(net):
    stored = net.snapshot(UP)
    net.wait(hours=5)
    assert net.offline({"a": None}) == stored
    edited = net.offline({"new": None}, speeds=[{"device": "a", "port": "e2", "capacity": "2G"}])
    assert (edited.id, edited.missing) == (stored.id, ("new",))
    assert summary(edited.topology) == ["a e1 -- b e1 10", "a e2 -- x 2"]
    assert summary(recall(None, net.state, stored.id).topology) == BOTH


def test_offline_refuses_no_data_and_old_data(net):
    with pytest.raises(IncompleteTopologyError, match="netsensor collect"):
        net.offline(UP)
    stored = net.snapshot()
    net.wait(days=4)
    with pytest.raises(IncompleteTopologyError, match=f"4 days old.*--snapshot {stored.id}"):
        net.offline()


def test_an_inventory_of_files_needs_no_snapshot(net):
    snapshot = net.offline(links=[{"a": "a", "b": "b", "capacity": "1G"}])
    assert (snapshot.id, snapshot.polled, summary(snapshot.topology)) == (None, False, ["a -- b 1"])


def test_a_what_if_run_reads_the_state_and_writes_nothing(net):
    stored = net.snapshot(UP)
    snapshot = collect(net.configure({"a": None}), net.state, store=False)
    assert (snapshot.id, snapshot.missing, net.state.snapshots.ids()) == (None, (), [stored.id])


def test_another_inventory_in_the_workspace_does_not_erase_last_good_data(net):
    net.snapshot(UP)
    net.reports = {}
    assert summary(net.topology({"lab": device(sees("e1", "z"))})) == ["lab e1 -- z 10"]
    net.reports = {}
    assert summary(net.topology({"a": None, "b": None})) == BOTH
