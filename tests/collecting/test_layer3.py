from dataclasses import replace

import pytest

from netsensor.plugins import Adjacency, BgpPeer
from netsensor.topology.model import Node
from tests.collecting.plant import OUR_AS, address, states, unexplained
from tests.lab.scripted import G, device, port, sees, summary
from tests.lab.workspace import notes


@pytest.mark.parametrize(
    ("routing", "evidence"),
    [
        ({"igp": "ospf"}, "ospf"),
        ({"igp": "isis", "subnet": False}, "isis"),
        ({"subnet": "2001:db8::/126"}, "subnet"),
    ],
)
def test_a_link_is_found_without_lldp(net, plant, routing, evidence):
    plant.cable("a", "b", unit=True, **routing)
    topology = net.topology(plant.reports())
    assert [(link.label, link.origin) for link in topology.links] == [
        ("a e1 -- b e1", f"{evidence} on a, {evidence} on b")
    ]
    assert (states(topology), topology.notes) == ({"a e1": "link", "b e1": "link"}, ())


def test_a_junos_bundle_is_reached_through_its_units(net, plant):
    plant.add("a", "ports", port("ae0", 20 * G), port("ae0.0", kind="logical", lower=("xe-1.0", "xe-2.0")))
    for name in ("xe-1", "xe-2"):
        plant.add("a", "ports", port(name), port(f"{name}.0", bundle="ae0.0"))
    plant.peer("a", "ae0.0", "192.0.2.1/30", 64500)
    assert summary(net.topology(plant.reports())) == ["a xe-1 -- AS64500 10", "a xe-2 -- AS64500 10"]


def test_a_bundle_is_completed_from_one_member(net, plant):
    plant.cable("a", "b", members=3, lldp=1, subnet=False)
    topology = net.topology(plant.reports())
    assert summary(topology) == [f"a e{number} -- b e{number} 10" for number in (1, 2, 3)]
    assert not unexplained(topology)


def test_a_silent_member_is_not_given_to_a_device_that_has_no_port_for_it(net, plant):
    plant.cable("a", "b", members=2, lldp=1, subnet=False)
    plant.port("a", bundle="ae1")
    topology = net.topology(plant.reports())
    assert (len(topology.links), list(unexplained(topology))) == (2, ["a e3"])


def test_a_split_bundle_stays_split(net):
    members = (port(name, bundle="ae0") for name in ("e1", "e2", "e3"))
    topology = net.topology({"a": device(sees("e1", "x"), sees("e2", "y"), *members, port("ae0"))})
    assert summary(topology) == ["a e1 -- x 10", "a e2 -- y 10"]
    assert "lead to x, y" in unexplained(topology)["a e3"]


@pytest.mark.parametrize(("heard", "speeds"), [(0, [30]), (1, [10, 20]), (3, [10, 10, 10])])
def test_a_bundle_that_does_not_tell_its_members_counts_once(net, plant, heard, speeds):
    plant.cable("a", "b", members=3, lldp=heard)
    reports = {
        name: replace(report, ports=tuple(replace(each, bundle=None) for each in report.ports))
        for name, report in plant.reports().items()
    }
    topology = net.topology(reports)
    assert (sorted(link.bps / G for link in topology.links), unexplained(topology)) == (speeds, {})


def through_switches(plant, **heard):
    ends = [(name, plant.port(name)) for name in heard]
    plant.route(ends, "10.9.0.0/29", "ospf")
    for name, switch in heard.items():
        plant.add(name, "neighbours", *([sees("e1", switch)] if switch else []))


@pytest.mark.parametrize(
    ("heard", "links"),
    [
        ({"a": "sw", "b": "sw"}, ["a e1 -- sw 10", "b e1 -- sw 10"]),
        ({"a": "sw", "b": None}, ["a e1 -- sw 10", "b e1 -- sw 10"]),
        ({"a": "x", "b": "y"}, ["a e1 -- b e1 10", "a e1 -- x 10", "b e1 -- y 10"]),
        (dict.fromkeys("abc"), [f"{name} e1 -- lan:10.9.0.0/29 10" for name in "abc"]),
    ],
)
def test_a_path_through_a_switch_counts_once_and_is_never_lost(net, plant, heard, links):
    through_switches(plant, **heard)
    topology = net.topology(plant.reports())
    assert (summary(topology), unexplained(topology)) == (links, {})


def test_a_polled_switch_that_does_not_hear_a_router_leaves_its_port_in_doubt(net, plant):
    through_switches(plant, a="sw", b=None)
    topology = net.topology({**plant.reports(), "sw": device(sees("e1", "a", "e1"), port("e2"))})
    assert "b e1 -- sw 10" in summary(topology)
    assert list(unexplained(topology)) == ["b e1", "sw e2"]


def test_ebgp_neighbours_are_named_by_their_as_and_an_exchange_is_one_node(net, plant):
    plant.peer("a", plant.port("a"), "192.0.2.1/30", 64500)
    plant.peer("a", plant.port("a"), "2001:db8::1", 4200000000)
    plant.peer("a", plant.port("a"), "192.0.2.5/30", None)
    for name, own in (("a", "203.0.113.1/24"), ("b", "203.0.113.9/24")):
        plant.peer(name, plant.port(name), own, 64510, 64511)
    topology = net.topology(plant.reports())
    assert {name: node.asns for name, node in topology.nodes.items() if node.external} == {
        "AS64500": (64500,),
        "AS4200000000": (4200000000,),
        "lan:192.0.2.4/30": (23456,),
        "lan:203.0.113.0/24": (64510, 64511),
    }
    assert (len(topology.links), set(states(topology).values())) == (5, {"external"})


def test_a_trunk_with_many_sessions_counts_once(net, plant):
    trunk = plant.port("a")
    for vlan in (1, 2, 3):
        plant.peer("a", plant.unit("a", trunk, vlan), f"192.0.2.{4 * vlan + 1}/30", 64500 + vlan)
    topology = net.topology(plant.reports())
    assert (summary(topology), topology.nodes["a:e1"].asns) == (["a e1 -- a:e1 10"], (64501, 64502, 64503))


def test_a_peer_that_is_heard_picked_or_declared_keeps_one_link_and_gets_its_as(net, plant):
    for at in range(3):
        name = plant.unit("a", plant.port("a", description="picked" * (at == 1)))
        plant.peer("a", name, f"192.0.2.{4 * at + 1}/30", 64500 + at)
    plant.add("a", "neighbours", sees("e1", "cr1"))
    topology = net.topology(
        plant.reports(),
        external_ports=[{"role": "peering", "description": "picked"}],
        links=[{"a": "a", "a_port": "e3", "b": "far", "capacity": "10G"}],
    )
    assert summary(topology) == ["a e1 -- cr1 10", "a e2 -- a:e2 10", "a e3 -- far 10"]
    assert [topology.nodes[name].asns for name in ("cr1", "a:e2", "far")] == [(64500,), (64501,), (64502,)]


def test_the_inventory_gives_an_as_a_name_and_a_role(net, plant):
    for at in range(2):
        plant.peer("a", plant.port("a"), f"192.0.2.{4 * at + 1}/30", 64500)
    plant.add("a", "neighbours", sees("e1", "cr1"))
    manual = [{"a": "a", "b": "telia", "capacity": "20G"}]
    assert "may be a e2 -- AS64500" in notes(
        net.topology(plant.reports(), links=[{**manual[0], "capacity": "10G"}])
    )
    topology = net.topology(
        links=manual, autonomous_systems=[{"asn": "AS64500", "name": "telia", "role": "transit"}]
    )
    assert summary(topology) == ["a e1 -- telia 10", "a e2 -- telia 10"]
    assert topology.nodes["telia"] == Node("telia", role="transit", external=True, asns=(64500,))


def test_a_session_behind_a_switch_of_ones_own_is_reported(net, plant):
    plant.peer("a", plant.port("a"), "192.0.2.1/30", 64500)
    plant.hear("a", "e1", "sw", plant.port("sw"))
    plant.add("sw", "neighbours", sees(plant.port("sw"), "cr1"))
    assert "a has eBGP with AS64500 on e1" in notes(net.topology(plant.reports()), "warning")
    assert not net.topology(nodes=[{"name": "cr1", "asn": 64500, "external": True}]).notes


def test_ebgp_between_polled_devices_is_an_inner_link(net, plant):
    plant.cable("a", "b", subnet="10.9.0.0/30")
    plant.add("a", "bgp_peers", BgpPeer(address="10.9.0.2", remote_as=65002, local_as=65001))
    plant.add("b", "bgp_peers", BgpPeer(address="10.9.0.1", remote_as=65001, local_as=65002))
    topology = net.topology(plant.reports())
    assert (summary(topology), sorted(topology.nodes)) == (["a e1 -- b e1 10"], ["a", "b"])


def test_tunnels_ibgp_multihop_and_the_management_lan_are_no_links(net, plant):
    for name in "ab":
        plant.add(name, "ports", port("Tunnel1"))
    plant.route([("a", "Tunnel1"), ("b", "Tunnel1")], igp="ospf")
    plant.add("a", "ports", port("mgmt0"))
    plant.route([("a", "mgmt0"), ("b", plant.port("b"))], "10.9.0.0/24")
    plant.peer("a", plant.port("a"), "192.0.2.1/30", OUR_AS)
    plant.add("a", "bgp_peers", BgpPeer(address="198.51.100.7", remote_as=64500, local_address="192.0.2.1"))
    plant.add("a", "bgp_peers", BgpPeer(address="192.0.2.2", remote_as=64501, established=False))
    topology = net.topology(plant.reports())
    assert (topology.links, states(topology)) == (
        (),
        {"a mgmt0": "ignored", "a e1": "unexplained", "b e1": "ignored"},
    )


def test_the_subnet_in_which_devices_are_polled_is_no_link(net, plant):
    plant.cable("a", "b", subnet="10.9.0.0/24")
    topology = net.topology(plant.reports(), own={"a": {"host": "10.9.0.1"}, "b": {"host": "10.9.0.2"}})
    assert (topology.links, "management LAN" in unexplained(topology)["a e1"]) == ((), True)


def test_a_subnet_that_is_reused_is_reported_unless_vrfs_or_adjacencies_settle_it(net, plant):
    for pair in ("ab", "cd"):
        plant.cable(*pair, subnet="10.9.0.0/30")
        plant.cable(*pair, subnet="10.9.1.0/30", vrf=pair)
        plant.cable(*pair, subnet="10.9.2.0/30", igp="ospf")
    plant.cable("a", "c", subnet="10.9.3.0/24")
    topology = net.topology(plant.reports(), own={"a": {"site": "north"}, "c": {"site": "south"}})
    assert summary(topology) == [f"{a} e{at} -- {b} e{at} 10" for a, b in ("ab", "cd") for at in (2, 3)]
    assert "gives no link: 10.9.0.0/30, 10.9.3.0/24" in notes(topology, "warning")
    assert len(unexplained(topology)) == 6


def test_a_public_subnet_with_room_for_unseen_peers_is_a_link_that_explains_nothing(net, plant):
    plant.cable("a", "b", subnet="203.0.113.0/24")
    topology = net.topology(plant.reports())
    assert (summary(topology), list(unexplained(topology))) == (["a e1 -- b e1 10"], ["a e1", "b e1"])
    topology = net.topology(external_ports=[{"role": "peering", "port": "e1", "name": "ix"}])
    assert (len(topology.links), unexplained(topology)) == (3, {})


def test_an_igp_neighbour_that_is_not_polled_is_an_external_node(net):
    adjacency = Adjacency(protocol="ospf", router_id="10.0.0.9", addresses=("10.9.0.2",))
    a = device(port("e1"), interface_addresses=(address("e1", "10.9.0.1/30"),), adjacencies=(adjacency,))
    topology = net.topology({"a": a})
    assert (summary(topology), states(topology)) == (["a e1 -- 10.0.0.9 10"], {"a e1": "external"})


def test_a_vlan_goes_down_to_its_port_or_else_counts_at_the_fastest_that_is_left(net, plant):
    plant.add("a", "ports", port("Vlan7", G, lower=(plant.port("a"),)), port("Vlan8", G))
    plant.port("a", 40 * G)
    plant.peer("a", "Vlan7", "192.0.2.1/30", 64500)
    plant.peer("a", "Vlan8", "192.0.2.5/30", 64501)
    topology = net.topology(plant.reports())
    assert summary(topology) == ["a Vlan8 -- AS64501 40", "a e1 -- AS64500 10"]
    assert list(unexplained(topology)) == ["a e2"]
    assert "does not tell which port carries it" in notes(topology, "warning")


def test_a_vlan_over_a_known_trunk_adds_nothing(net, plant):
    plant.cable("a", "b", lldp=1, subnet=False)
    for name in "ab":
        plant.add(name, "ports", port("Vlan7", G), port("e9"))
    plant.route([("a", "Vlan7"), ("b", "Vlan7")], igp="ospf")
    (link,) = net.topology(plant.reports()).links
    assert (link.label, link.metric, link.reverse_metric) == ("a e1 -- b e1", 10, 10)
