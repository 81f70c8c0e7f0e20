from dataclasses import replace

import pytest

from netsensor.errors import IncompleteTopologyError
from tests.collecting.plant import states, with_ports_down
from tests.lab.scripted import G, device, port, sees, summary
from tests.lab.workspace import notes

HEARD = {"a": device(sees("e1", "b", "e1")), "b": device(sees("e1", "a", "e1"))}
SILENT, DOWN = device(port("e1")), device(port("e1", up=False))
LINK = ["a e1 -- b e1 10"]


def test_a_link_is_held_while_its_ports_are_up_and_then_for_hold_links(net):
    net.snapshot(HEARD)
    first = net.topology({"a": SILENT, "b": SILENT})
    for _ in range(2):
        net.wait(days=100)
        assert net.topology() == net.offline().topology == first
    assert (summary(first), states(first)) == (LINK, {"a e1": "link, held", "b e1": "link, held"})
    net.snapshot({"a": DOWN, "b": DOWN})
    net.wait(days=6)
    assert summary(net.topology()) == LINK
    net.wait(days=1)
    assert (net.topology().links, net.topology().ports) == ((), ())


def test_one_port_that_stays_up_holds_no_link_for_good(net):
    net.snapshot(HEARD)
    assert summary(net.topology({"a": SILENT, "b": DOWN})) == LINK
    net.wait(days=8)
    assert (net.topology().links, states(net.topology())) == ((), {"a e1": "unexplained"})


def test_a_neighbour_that_left_a_shared_port_lapses(net):
    net.snapshot({"a": device(sees("e1", "x"), sees("e1", "y"))})
    net.snapshot({"a": device(sees("e1", "x"))})
    net.wait(days=8)
    assert summary(net.topology()) == ["a e1 -- x 10"]


def test_an_adjacency_takes_over_from_lldp(net, plant):
    plant.cable("a", "b", lldp=1, igp="ospf")
    net.snapshot(plant.reports())
    topology = net.topology(plant.reports(neighbours=()))
    assert (summary(topology), states(topology)["a e1"], notes(topology, "stale")) == (LINK, "link", "")


def test_a_session_that_drops_is_held_and_so_is_the_name_that_lldp_gave(net, plant):
    plant.peer("a", plant.port("a"), "192.0.2.1/30", 64500)
    plant.peer("a", plant.port("a"), "192.0.2.5/30", 64501)
    plant.add("a", "neighbours", sees("e2", "cr1"))
    net.snapshot(plant.reports())
    net.snapshot(plant.reports(neighbours=()))
    net.snapshot(plant.reports(neighbours=(), bgp_peers=()))
    net.wait(days=100)
    topology = net.topology()
    assert summary(topology) == ["a e1 -- AS64500 10", "a e2 -- cr1 10"]
    assert (topology.nodes["cr1"].asns, set(states(topology).values())) == ((64501,), {"external, held"})


def test_a_port_that_has_a_new_peer_forgets_the_old(net, plant):
    plant.peer("a", plant.port("a"), "192.0.2.1/30", 64500)
    net.snapshot(plant.reports())
    plant.tables["a"].pop("bgp_peers"), plant.tables["a"].pop("interface_addresses")
    plant.peer("a", "e1", "192.0.2.5/30", 64501)
    assert summary(net.topology(plant.reports())) == ["a e1 -- AS64501 10"]


@pytest.mark.parametrize("routing", [{}, {"igp": "isis", "subnet": False}])
def test_a_cut_link_that_only_layer_3_showed_is_held(net, plant, routing):
    plant.cable("a", "b", members=2, **routing)
    net.snapshot(plant.reports())
    cut = {
        name: with_ports_down(each, "ae1", "e1", "e2") for name, each in plant.reports(adjacencies=()).items()
    }
    topology = net.topology(cut)
    assert (len(topology.links), set(states(topology).values())) == (2, {"link, held"})
    net.wait(days=7)
    assert not net.topology().links


def test_a_port_that_a_rule_for_other_ports_made_a_link_is_held(net):
    rules = [{"port": "e1", "role": "customer"}]
    net.snapshot({"a": SILENT}, other_ports=rules)
    assert states(net.topology({"a": DOWN})) == {"a e1": "external, held"}


def test_an_earlier_speed_does_not_outlast_hold_links(net):
    net.snapshot({"a": device(sees("ae0", "x"), port("ae0", 20 * G))})
    assert summary(net.topology({"a": device(port("ae0"))})) == ["a ae0 -- x 20"]
    net.wait(days=8)
    assert summary(net.topology()) == ["a ae0 -- x 10"]


def test_data_dated_in_the_future_does_not_stand_in_or_hold_for_good(net):
    net.snapshot({**HEARD, "c": SILENT})
    net.snapshot({"a": DOWN, "b": DOWN})
    net.wait(days=-3650)
    with pytest.raises(IncompleteTopologyError, match="in the future"):
        net.offline()
    snapshot = net.snapshot({"c": None})
    assert (snapshot.missing, summary(snapshot.topology)) == (("c",), LINK)
    assert "is dated in the future" in notes(snapshot.topology, "missing")
    net.wait(days=7)
    assert not net.topology().links


@pytest.mark.parametrize("lldp", [0, 1])
def test_a_router_that_left_the_inventory_keeps_its_name_and_gets_one_note(net, plant, lldp):
    plant.cable("a", "rtr7.example.net", lldp=lldp, igp="ospf")
    reports = plant.reports()
    net.snapshot({"a": reports["a"], "old": replace(reports["rtr7.example.net"])})
    del net.reports["old"]
    first = net.topology()
    net.wait(days=100)
    assert net.topology() == net.topology() == first
    assert ([link.b for link in first.links], first.nodes["old"].tags) == (["old"], ("former-device",))
    assert [note.message.partition(",")[0] for note in first.notes] == ["old is no longer in the inventory"]
    assert not net.topology(nodes=[{"name": "old"}]).notes
