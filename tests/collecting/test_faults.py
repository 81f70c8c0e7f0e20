"""Data that once made a network look other than it is."""

import json

import pytest

from netsensor.network import recall
from netsensor.store.documents import write_document
from netsensor.units import MAX_BPS
from tests.collecting.plant import states, unexplained
from tests.lab.scripted import device, port, sees, summary
from tests.lab.workspace import notes

MAC = "00:1c:73:00:00:01"


@pytest.mark.parametrize("owner", ["a", "b"])
@pytest.mark.parametrize("shared", [{"chassis_id": MAC}, {"addresses": ("192.0.2.5",)}])
def test_a_shared_id_or_address_does_not_outweigh_another_name(net, owner, shared):
    marks = {owner: {"chassis_ids": (MAC,), "addresses": ("192.0.2.5",)}}
    parts = {"a": [sees("e1", "other", "e2", **shared)], "b": []}
    topology = net.topology(
        {
            name: device(*rows, port("e2"), names=(name,), **marks.get(name, {}))
            for name, rows in parts.items()
        }
    )
    assert summary(topology) == ["a e1 -- other e2 10"]
    assert f"of {owner} but another name" in notes(topology, "warning")
    assert "a e1" in unexplained(topology)
    assert states(net.topology(external_ports=[{"role": "transit", "port": "e1"}]))["a e1"] == "external"


def test_a_device_that_sees_the_cable_too_is_known_by_its_chassis_under_any_name(net):
    b = device(sees("e2", "a", "e1"), names=("b",), chassis_ids=(MAC,))
    assert summary(net.topology({"a": device(sees("e1", "old", "e2", chassis_id=MAC)), "b": b})) == [
        "a e1 -- b e2 10"
    ]


def test_the_peer_that_shares_a_chassis_id_is_told_by_its_name(net):
    a = device(sees("e1", "peer", "e1", chassis_id=MAC), names=("a",), chassis_ids=(MAC,))
    topology = net.topology({"a": a}, nodes=[{"name": "peer"}])
    assert (summary(topology), topology.notes) == (["a e1 -- peer e1 10"], ())


@pytest.mark.parametrize("chassis", ["vmnic3", "00:00:00:00:00:00", MAC])
def test_strangers_that_share_a_chassis_id_stay_apart(net, chassis):
    rows = (sees(f"e{at}", f"host-{at}", chassis_id=chassis) for at in (1, 2))
    assert summary(net.topology({"a": device(*rows)})) == ["a e1 -- host-1 10", "a e2 -- host-2 10"]


@pytest.mark.parametrize("name", ["core1.fra.example.net", "core1"])
def test_a_namesake_is_not_the_device_itself(net, name):
    own = device(sees("e1", name, "e2"), port("e2"), names=("core1", "core1.ams.example.net"))
    topology = net.topology({"core1-ams": own})
    assert ([link.a_port for link in topology.links], "of core1-ams itself" in notes(topology)) == (
        ["e1"],
        True,
    )


@pytest.mark.parametrize(
    ("name", "why"), [("core1.carrier.org", "another domain"), ("core1", "no such cable")]
)
def test_a_carrier_s_router_is_not_ours(net, name, why):
    ours = device(sees("e1", "x"), names=("core1", "core1.example.net"))
    topology = net.topology({"core1": ours, "edge": device(sees("e1", name, "et-0/0/7"))})
    assert [topology.nodes[link.b].external for link in topology.links] == [True, True]
    assert why in notes(topology, "warning")


@pytest.mark.parametrize("name", ["ManagementEthernet 1/1", "mgmt-eth0", "A/1", "oob0", "MGT", "iDRAC"])
def test_a_management_neighbour_is_no_link_and_does_not_silence_the_warning(net, name):
    topology = net.topology({"a": device(sees(name, "oob-switch", "e1"), port("e1"))})
    assert (topology.links, states(topology)) == ((), {f"a {name}": "ignored", "a e1": "unexplained"})
    assert "No LLDP or CDP neighbours on a" in notes(topology, "warning")


def test_a_manual_link_to_a_name_that_is_nearly_known_gets_a_hint(net):
    links = [{"a": "core-1", "b": name, "capacity": "1G"} for name in ("cor-2", "transit-a")]
    topology = net.topology({"core-1": device(), "core-2": device(sees("e1", "x"))}, links=links)
    assert [line.split(". ")[1] for line in notes(topology, "warning").splitlines()] == [
        "Did you mean 'core-2'? If not, list it under `nodes`."
    ]


@pytest.mark.parametrize("bps", [MAX_BPS + 1, -1, float("nan"), float("inf"), "10G"])
def test_an_impossible_speed_becomes_unknown(net, bps):
    stored = net.snapshot({"a": device(sees("e1", "x"), port("e1", bps))})
    topology = recall(None, net.state, stored.id).topology
    assert (summary(topology), topology.ports[0].bps) == (["a e1 -- x ?"], None)
    assert "The speed of e1 is impossible" in notes(topology, "warning")


def test_a_sum_of_speeds_that_is_impossible_becomes_unknown(net):
    members = (port(name, MAX_BPS, bundle="ae0") for name in ("e1", "e2"))
    stored = net.snapshot({"a": device(sees("ae0", "x"), port("ae0", None), *members)})
    assert summary(recall(None, net.state, stored.id).topology) == ["a ae0 -- x ?"]


def test_a_stored_impossible_speed_does_not_block_the_workspace(net):
    stored = net.snapshot({"a": device(sees("e1", "x"))})
    path = net.state.snapshots.path(stored.id)
    document = json.loads(path.read_text())
    del document["checksum"], document["topology"]["graph"]["ports"]
    document["topology"]["edges"][0]["capacity_mbps"] = 10**13
    document["devices"][0]["report"]["ports"][0]["bps"] = 10**19
    write_document(path, "snapshot", document)
    assert (
        summary(recall(None, net.state, stored.id).topology)
        == summary(net.offline().topology)
        == ["a e1 -- x ?"]
    )
    assert summary(net.topology()) == ["a e1 -- x 10"]
