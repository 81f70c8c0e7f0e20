from dataclasses import replace

import pytest

from netsensor.plugins import IgpInterface
from tests.collecting.plant import with_ports_down
from tests.lab.scripted import device, port, sees


def metrics(topology):
    return {
        link.label: "outside" if link.outside_igp else (link.metric, link.reverse_metric)
        for link in topology.links
    }


def said(topology, kind):
    return "\n".join(note.message for note in topology.routing_notes if note.kind == kind)


def test_each_direction_has_its_metric_on_heard_links_and_on_members(net, plant):
    plant.cable("a", "b", lldp=1, igp="ospf", metrics=(10, 70))
    plant.cable("a", "b", members=2, unit=True, igp="ospf", subnet=False, metrics=(5, 6))
    topology = net.topology(plant.reports())
    assert metrics(topology) == {"a e1 -- b e1": (10, 70), "a e2 -- b e2": (5, 6), "a e3 -- b e3": (5, 6)}
    assert (topology.links[0].metric_origin, topology.routing_notes) == ("ospf on a, ospf on b", ())


@pytest.mark.parametrize("switch", ["sw", "lan:10.9.0.0/24"])
def test_the_way_out_of_a_segment_or_a_switch_costs_nothing(net, plant, switch):
    plant.route([(name, plant.port(name)) for name in "abc"], "10.9.0.0/24", "isis", metrics=(1, 2, 3))
    for name in "abc" if switch == "sw" else ():
        plant.add(name, "neighbours", sees("e1", "sw"))
    topology = net.snapshot(plant.reports()).topology
    assert metrics(topology) == {f"{name} e1 -- {switch}": (at, 0) for at, name in enumerate("abc", 1)}
    assert not topology.routing_notes


def test_separate_adjacencies_over_one_switch_are_refused(net, plant):
    for pair in ("ab", "cd"):
        plant.route([(name, plant.port(name)) for name in pair], igp="ospf")
        for name in pair:
            plant.add(name, "neighbours", sees("e1", "sw"))
    assert "Separate IGP adjacencies cross sw" in said(net.topology(plant.reports()), "missing")


def test_only_devices_that_show_their_igp_put_a_link_outside_it(net, plant):
    plant.cable("a", "b", igp="ospf")
    plant.cable("a", "b")
    plant.add("a", "igp_interfaces", IgpInterface(protocol="ospf", interface="e2", metric=1, area="passive"))
    plant.cable("c", "d")
    topology = net.topology(plant.reports())
    assert metrics(topology) == {
        "a e1 -- b e1": (10, 10),
        "a e2 -- b e2": "outside",
        "c e1 -- d e1": (None, None),
    }
    assert not topology.routing_notes


def test_a_held_link_that_is_down_has_no_metric_whoever_gives_one(net, plant):
    plant.cable("a", "b", lldp=1)
    net.snapshot(plant.reports(), metrics=[{"device": "a", "port": "e1", "metric": 5}])
    assert metrics(net.topology(plant.reports(neighbours=()))) == {"a e1 -- b e1": (5, 5)}
    cut = {name: with_ports_down(each, "e1") for name, each in plant.reports(neighbours=()).items()}
    assert metrics(net.topology(cut)) == {"a e1 -- b e1": "outside"}


def test_the_inventory_gives_metrics_that_devices_lack(net, plant):
    plant.cable("a", "b", igp="ospf")
    plant.cable("b", "c", members=2)
    plant.cable("b", "d")
    reports = plant.reports()
    reports["b"] = replace(reports["b"], adjacencies=(), igp_interfaces=())
    rules = [
        {"device": "b", "neighbour": "a", "metric": 20},
        {"device": "b", "port": "ae1", "metric": 30},
        {"device": "c", "port": "e2", "metric": 40},
        {"device": "d", "port": "e1", "igp": False},
    ]
    assert metrics(net.topology(reports))["a e1 -- b e1"] == (10, None)
    topology = net.topology(metrics=rules)
    assert list(metrics(topology).values()) == [(10, 20), (30, 30), (30, 40), "outside"]
    assert not topology.routing_notes


def test_sources_that_disagree_are_reported(net, plant):
    plant.cable("a", "b", igp="ospf")
    link = {"a": "b", "b": "a", "capacity": "10G", "metric": 99}
    topology = net.topology(plant.reports(), links=[link])
    assert metrics(topology) == {"a e1 -- b e1": (10, 10)}
    assert "10 by ospf on a, ospf on b, but has the metric 99 by inventory.yaml" in said(topology, "warning")
    topology = net.topology(links=[], metrics=[{"device": "b", "port": "e1", "metric": 7}])
    assert (metrics(topology), "has the metric 10 by ospf" in said(topology, "warning")) == (
        {"a e1 -- b e1": (10, 7)},
        True,
    )


def test_a_file_s_metrics_and_routing_notes_survive_merging(net):
    net.space.write(
        "inventory/links.csv", "a,b,capacity,metric,reverse_metric,area\nB,a,10G,1,2,0\nb,c,1G,3,,1\n"
    )
    topology = net.topology({"a": device(sees("e1", "b")), "b": device()}, files=["links.csv"])
    assert metrics(topology) == {"a e1 -- b": (2, 1), "b -- c": (3, 3)}
    assert "more than one area" in said(topology, "missing")


@pytest.mark.parametrize(
    ("igp", "areas"), [("ospf", ("0.0.0.0", "0.0.0.1")), ("isis", ("level 1", "level 2"))]
)
def test_several_areas_or_levels_are_refused(net, plant, igp, areas):
    for pair, area in zip(("ab", "bc"), areas, strict=True):
        plant.cable(*pair, igp=igp, area=area)
    assert f"({', '.join(areas)}), so routes need not" in said(net.topology(plant.reports()), "missing")


@pytest.mark.parametrize(("isis", "refused"), [((100, 200), False), ((200, 100), True)])
def test_two_igps_are_refused_if_their_paths_may_differ(net, plant, isis, refused):
    plant.cable("a", "b", igp="ospf", metrics=(10, 20))
    plant.route([("a", "e1"), ("b", "e1")], False, "isis", metrics=isis)
    assert ("with `igp:`" in said(net.topology(plant.reports()), "missing")) == refused
    chosen = net.topology(igp="IS-IS")
    assert (metrics(chosen), chosen.routing_notes) == ({"a e1 -- b e1": isis}, ())


def test_an_overload_bit_is_refused_and_a_doubted_metric_is_reported_once(net, plant):
    plant.cable("a", "b", igp="isis")
    row = IgpInterface(protocol="isis", interface="e1", metric=10, metric_doubt="another table says 1")
    topology = net.topology(plant.reports(overloaded=True, igp_interfaces=(row,)))
    assert "Routes avoid a, b, by an overload bit" in said(topology, "missing")
    assert "a e1 counts as 10, but another table says 1. Likewise on 1 more" in said(topology, "warning")


def test_a_router_that_is_not_polled_can_be_given_its_metrics(net, plant):
    plant.cable("a", "far", igp="isis", lldp=1)
    assert "are unknown: far" in said(net.topology({"a": plant.reports()["a"]}), "missing")
    topology = net.topology(metrics=[{"device": "far", "neighbour": "a", "metric": 7}])
    assert (metrics(topology), topology.routing_notes) == ({"a e1 -- far e1": (10, 7)}, ())


def test_an_adjacency_to_a_router_that_is_not_polled_or_over_no_link_is_refused(net, plant):
    plant.cable("a", "b", igp="ospf")
    plant.cable("a", "far", igp="ospf")
    for name in "ab":
        plant.add(name, "ports", port("Tunnel1"))
    plant.route([("a", "Tunnel1"), ("b", "Tunnel1")], igp="ospf")
    topology = net.topology({name: each for name, each in plant.reports().items() if name != "far"})
    assert "not polled, so routes through them are unknown: 10.0.0.3" in said(topology, "missing")
    assert "no single link or switch: a Tunnel1 to b, b Tunnel1 to a" in said(topology, "missing")
