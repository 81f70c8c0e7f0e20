import pytest

from tests.lab.scripted import device, port, sees, summary
from tests.lab.workspace import notes

MAC, OTHER_MAC = "00:1c:73:00:00:01", "44:4c:a8:00:00:02"


@pytest.mark.parametrize(
    "row",
    [
        {"name": "", "chassis_id": "001C.7300.0001"},
        {"name": "", "chassis_id": "00:1c:73:00:00:77"},
        {"name": "B"},
        {"name": "its-own-name"},
        {"name": "its-sysname"},
        {"name": "its-sysname.ams.example.net"},
        {"name": "its-own-name(SSI183706KA)"},
        {"name": "re0-its-own-name"},
        {"name": "its-own-name-re1"},
        {"name": "", "chassis_id": "its-own-name(SSI183706KA)"},
        {"name": "Switch", "chassis_id": MAC},
        {"name": "", "addresses": ("192.0.2.2",)},
        {"name": "", "addresses": ("2001:DB8::0:2",)},
        {"name": "old-name"},
    ],
)
def test_a_neighbour_is_matched_and_takes_the_inventory_name(net, row):
    b = device(
        port("e2", mac="00:1c:73:00:00:77"),
        names=("its-own-name", "its-sysname"),
        chassis_ids=(MAC,),
        addresses=("2001:db8::2",),
    )
    own = {"b": {"host": "192.0.2.2", "aliases": ["old-name"]}}
    topology = net.topology({"a": device(sees("e1", far_port="e2", **row)), "b": b}, own=own)
    assert summary(topology) == ["a e1 -- b e2 10"]


def test_a_short_name_matches_a_device_listed_with_its_domain(net):
    topology = net.topology({"a": device(sees("e1", "b", "e2")), "b.ams.example": device(port("e2"))})
    assert summary(topology) == ["a e1 -- b.ams.example e2 10"]


def test_dots_in_host_names_keep_sites_apart(net):
    reports = {"core1.ams": device(port("e2")), "a": device(sees("e1", "core1.fra", "e2"))}
    assert net.topology(reports).nodes["core1.fra"].external


def test_another_network_s_router_of_the_same_short_name_stays_external(net):
    ours = device(port("e2"), names=("core1.ours.net",), chassis_ids=(MAC,))
    topology = net.topology({"core1": ours, "a": device(sees("e1", "core1.theirs.net", "e2"))})
    assert summary(topology) == ["a e1 -- core1.theirs.net e2 10"]


def test_a_loose_match_with_another_chassis_is_reported_and_not_made(net):
    theirs = sees("e1", "core1.theirs.net", "e2", chassis_id=OTHER_MAC)
    topology = net.topology({"core1": device(port("e2"), chassis_ids=(MAC,)), "a": device(theirs)})
    assert topology.nodes["core1.theirs.net"].external
    assert "another chassis id" in notes(topology, "warning")


def test_an_ambiguous_name_is_reported_and_an_alias_settles_it(net):
    twins = {name: device(port("e2"), names=("core1",)) for name in ("core1", "fra-core1")}
    topology = net.topology({"a": device(sees("e1", "core1", "e2", chassis_id=MAC)), **twins})
    assert summary(topology) == [f"a e1 -- core1 ({MAC}) e2 10"]
    assert "could be core1 or fra-core1" in notes(topology, "warning")
    assert summary(net.topology(own={"fra-core1": {"aliases": MAC}})) == ["a e1 -- fra-core1 e2 10"]


def test_the_twin_that_sees_the_cable_too_is_the_neighbour(net):
    reports = {
        "a": device(sees("e1", "core1", "e2")),
        "ams": device(port("e2"), names=("core1",)),
        "fra": device(sees("e2", "a", "e1"), names=("core1",)),
    }
    assert summary(net.topology(reports)) == ["a e1 -- fra e2 10"]


def test_a_factory_name_is_no_evidence(net):
    reports = {
        "a": device(sees("e1", "Switch", "e1", chassis_id=MAC), names=("Switch",)),
        "b": device(sees("e1", "Switch", "e9", chassis_id=OTHER_MAC)),
    }
    assert summary(net.topology(reports)) == [
        f"a e1 -- Switch ({MAC}) e1 10",
        f"b e1 -- Switch ({OTHER_MAC}) e9 10",
    ]


def test_an_unknown_neighbour_is_one_external_node_however_it_is_seen(net):
    reports = {
        "a": device(
            sees("e1", "x.example.net", "Eth1/1", chassis_id=MAC),
            sees("e1", "x(SSI183706KA)", "Ethernet1/1", protocol="cdp"),
        ),
        "b": device(
            sees("e1", "x", "Eth1/2", chassis_id=OTHER_MAC), sees("e2", "", "Eth1/3", chassis_id=MAC)
        ),
    }
    topology = net.topology(reports)
    assert [name for name, node in topology.nodes.items() if node.external] == ["x.example.net"]
    assert len(topology.links) == 3


def test_a_neighbour_with_no_name_at_all_still_counts(net):
    assert summary(net.topology({"a": device(sees("e1", ""))})) == ["a e1 -- a:e1 10"]


def test_a_stack_that_sees_itself_has_no_link(net):
    rows = (
        sees("Te1/0/1", "stack", "Te2/0/1", protocol="cdp"),
        sees("Te2/0/1", "stack", "Te1/0/1", protocol="cdp"),
    )
    named = net.topology({"a": device(*rows, names=("stack", "stack"))})
    assert not named.links
    assert "to itself" in notes(named, "info")
    unnamed = net.topology({"a": device(*rows)})
    assert not unnamed.links
    assert "taken for a itself" in notes(unnamed, "assumed")
    assert len(net.topology({"a": device(*rows, names=("a", "a"))}).links) == 2, (
        "crossed cables to another stack"
    )


def test_a_dead_device_is_still_recognised_by_what_it_once_said(net):
    a = device(sees("e1", "", "e2", chassis_id=MAC))
    net.topology({"a": a, "b": device(port("e2"), chassis_ids=(MAC,))})
    net.wait(days=30)
    snapshot = net.snapshot({"b": None})
    assert (snapshot.missing, summary(snapshot.topology)) == (("b",), ["a e1 -- b e2 10"])


@pytest.mark.parametrize("far", ["b", "stranger"])
def test_two_protocols_that_disagree_on_the_name_show_one_cable(net, far):
    rows = (
        sees("e1", "", MAC, chassis_id=MAC, port_description="Gi0/1"),
        sees("e1", far, "Gi0/1", protocol="cdp"),
    )
    assert summary(net.topology({"a": device(*rows), "b": device(port("Gi0/1"))})) == [
        f"a e1 -- {far} Gi0/1 10"
    ]


def test_a_chassis_id_outweighs_a_name_that_is_another_device_s_alias(net):
    reports = {
        "a": device(sees("e1", "core1", chassis_id=MAC)),
        "ams": device(chassis_ids=(MAC,)),
        "fra": device(),
    }
    assert summary(net.topology(reports, own={"fra": {"aliases": "core1"}})) == ["a e1 -- ams 10"]
