from netsensor.topology.model import Node
from tests.lab.scripted import G, device, port, sees, summary
from tests.lab.workspace import notes

TRANSIT = {"role": "transit", "description": "transit*"}


def test_ports_are_picked_by_description_or_name(net):
    a = device(port("e1", 100 * G, description="TRANSIT: Telia"), port("e2"), port("e3"))
    rules = [TRANSIT, {"role": "peering", "device": "a", "port": "e2", "name": "ix"}]
    topology = net.topology({"a": a, "b": device(port("e2"))}, external_ports=rules)
    assert summary(topology) == ["a e1 -- a:e1 100", "a e2 -- ix 10"]
    assert topology.nodes["a:e1"] == Node("a:e1", role="transit", external=True)
    assert topology.nodes["ix"] == Node("ix", role="peering", external=True)


def test_a_policy_names_the_role_as_a_source(net):
    net.configure(
        {"a": device(port("e1", description="transit"), sees("e2", "dc", "e1"), port("e2", 40 * G))},
        external_ports=[TRANSIT],
    )
    net.space.policy(targets=["dc"], sources=[{"role": "transit"}])
    plan = net.space.run("plan", "--quality", "1", "--format", "json").json
    assert (plan["baseline_mbps"], plan["sensors"]) == (10_000, ["a"])


def test_the_neighbours_on_a_picked_port_do_not_count_again(net):
    a = device(sees("e1", "peer-1"), sees("e1", "peer-2"), port("e1", description="transit"))
    topology = net.topology({"a": a}, external_ports=[TRANSIT])
    assert (summary(topology), sorted(topology.nodes)) == (["a e1 -- a:e1 10"], ["a", "a:e1"])


def test_a_bundle_its_members_and_its_units_count_once(net):
    described = {"description": "transit"}
    parts = [
        port("ae0", 20 * G, **described),
        port("ae0.0", 20 * G, **described),
        port("xe-1", **described),
        port("xe-2"),
    ]
    parts += [port("xe-1.0", bundle="ae0.0"), port("xe-2.0", bundle="ae0.0")]
    topology = net.topology({"a": device(*parts)}, external_ports=[TRANSIT])
    assert summary(topology) == ["a xe-1 -- a:ae0 10", "a xe-2 -- a:ae0 10"]
    committed = net.topology(speeds=[{"device": "a", "port": "ae0", "capacity": "4G"}])
    assert [link.bps for link in committed.links] == [2 * G, 2 * G]


def test_transit_on_a_vlan_of_an_inner_link_counts(net):
    a = device(sees("e1", "b", "e1"), port("e1.100", None, description="transit"))
    topology = net.topology({"a": a, "b": device(port("e1"))}, external_ports=[TRANSIT])
    assert summary(topology) == ["a e1 -- b e1 10", "a e1.100 -- a:e1.100 10"]


def test_a_port_that_leads_to_a_polled_device_stays_inside(net):
    a = device(sees("e1", "b", "e1"), port("e1", description="transit backhaul"))
    topology = net.topology({"a": a, "b": device(port("e1"))}, external_ports=[TRANSIT])
    assert summary(topology) == ["a e1 -- b e1 10"]
    assert "leads to b" in notes(topology, "warning")


def test_a_rule_that_picks_nothing_is_reported(net):
    topology = net.topology(
        {"a": device(port("e1", description="transit", up=False))}, external_ports=[TRANSIT]
    )
    assert not topology.links
    assert "picks no port" in notes(topology, "warning")


def test_a_manual_link_on_a_picked_port_names_it_and_counts_once(net):
    link = {"a": "telia", "b": "a", "b_port": "e1", "capacity": "10G"}
    topology = net.topology(
        {"a": device(port("e1", description="transit"))}, external_ports=[TRANSIT], links=[link]
    )
    assert summary(topology) == ["a e1 -- telia 10"]
    assert topology.nodes["telia"] == Node("telia", role="transit", external=True)


def test_a_picked_port_is_held_when_it_goes_down_or_loses_its_description(net):
    net.topology(
        {"a": device(*(port(name, description="transit") for name in ("e1", "e2", "e3")))},
        external_ports=[TRANSIT],
    )
    topology = net.topology({"a": device(port("e1", None, up=False, description="transit"), port("e2"))})
    assert summary(topology) == [f"a e{number} -- a:e{number} 10" for number in (1, 2, 3)]
    assert notes(topology, "stale").count("it is held") == 3
    net.wait(days=8)
    assert not net.topology().links


def test_a_lost_member_of_a_picked_bundle_is_held(net):
    members = port("e1", bundle="ae0"), port("e2", bundle="ae0")
    net.topology(
        {"a": device(*members, port("ae0", 20 * G, description="transit"))}, external_ports=[TRANSIT]
    )
    cut = device(members[0], port("e2", None, up=False), port("ae0", description="transit"))
    assert summary(net.topology({"a": cut})) == ["a e1 -- a:ae0 10", "a e2 -- a:ae0 10"]


def test_brackets_in_a_description_stand_for_themselves(net):
    a = device(port("e1", description="[TRANSIT] Telia"), port("e2", description="to the core"))
    topology = net.topology({"a": a}, external_ports=[{"role": "transit", "description": "[transit]*"}])
    assert summary(topology) == ["a e1 -- a:e1 10"]


def test_a_bundle_of_unknown_members_beside_plain_ports_is_reported(net):
    a = device(port("Po1", 20 * G, description="transit"), port("Te1", description="transit"))
    topology = net.topology({"a": a}, external_ports=[TRANSIT])
    assert summary(topology) == ["a Po1 -- a:Po1 20", "a Te1 -- a:Te1 10"]
    assert "does not tell the members of Po1" in notes(topology, "warning")
