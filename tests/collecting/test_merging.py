import pytest

from netsensor.topology.model import Node
from tests.lab.scripted import G, device, port, sees, summary
from tests.lab.workspace import notes


@pytest.fixture
def pair(net):
    """Two routers with a bundle of two 10G cables between them."""

    def router(other):
        members = [port(name, bundle="Po1") for name in ("Te1/1", "Te1/2")]
        return device(*members, port("Po1", 20 * G), *(sees(each.name, other, each.name) for each in members))

    net.configure({"a": router("b"), "b": router("a")})
    return net


@pytest.mark.parametrize(
    ("links", "speeds"),
    [
        ([{"capacity": "10G"}], [10, 10]),
        ([{"capacity": "10G"}] * 2, [10, 10]),
        ([{"capacity": "10G"}] * 3, [10, 10, 10]),
        ([{"capacity": "20G"}], [10, 10]),
        ([{"capacity": "40G"}], [20, 20]),
        ([{"capacity": "1G"}], [10, 10]),
        ([{}], [10, 10]),
        ([{"capacity": "10G", "a_port": "TenGigabitEthernet1/2"}], [10, 10]),
        ([{"capacity": "25G", "b_port": "te1/2"}], [10, 25]),
        ([{"capacity": "20G", "a_port": "Port-channel1"}], [10, 10]),
        ([{"capacity": "10G", "a_port": "Te1/3"}], [10, 10, 10]),
    ],
)
def test_manual_links_never_count_twice_and_never_lower_a_speed(pair, links, speeds):
    topology = pair.topology(links=[{"a": "B", "b": "a", **link} for link in links])
    assert sorted(link.bps / G for link in topology.links) == speeds
    assert sorted(topology.nodes) == ["a", "b"]


def test_a_merged_link_keeps_both_origins_and_a_difference_is_reported(pair):
    pair.space.write("inventory/links.csv", "a,b,capacity,a_port\na,b,40G,Te1/1\n")
    topology = pair.topology(files=["links.csv"])
    link = max(topology.links, key=lambda link: link.bps)
    assert (link.origin, link.speed_origin) == ("lldp on a, lldp on b, links.csv:2", "links.csv:2")
    assert "is 10 Gbit/s by port speed on a but 40 Gbit/s by links.csv:2" in notes(topology, "warning")


def test_a_manual_link_gives_the_speed_that_devices_lack(net):
    reports = {"a": device(sees("e1", "x.example.net"), port("e1", None))}
    assert summary(net.topology(reports, links=[{"a": "a", "b": "x", "capacity": "1G"}])) == ["a e1 -- x 1"]


def test_a_manual_link_names_the_unknown_neighbour_on_its_port(net):
    link = {"a": "a", "a_port": "e1", "b": "transit-a", "capacity": "10G"}
    topology = net.topology({"a": device(sees("e1", "ae1.cr7.carrier.example", "et-7"))}, links=[link])
    assert (summary(topology), topology.nodes["transit-a"].external) == (["a e1 -- transit-a et-7 10"], True)


def test_files_merge_with_each_other_under_one_spelling(net):
    net.space.write("inventory/one.csv", "a,b,capacity,reverse_capacity\nCore 1,x,10G,1G\n")
    net.space.write("inventory/two.csv", "a,b,capacity,reverse_capacity\nX,core1,1G,10G\nX,y,1G,0\n")
    topology = net.topology(files=["one.csv", "two.csv"], links=[{"a": "Y", "b": "CORE 1", "capacity": "2G"}])
    found = [(link.a, link.b, link.bps / G, link.reverse_bps / G) for link in topology.links]
    assert sorted(found) == [("Core 1", "x", 10, 1), ("x", "y", 1, 0), ("y", "Core 1", 2, 2)]
    assert not any(node.external for node in topology.nodes.values())


def test_a_file_may_use_a_device_s_own_name_and_a_device_may_see_a_file_s_node(net):
    net.space.write("inventory/links.csv", "a,b,capacity\nrtr7.example.net,far,1G\n")
    a = device(sees("e1", "far.example.net"), port("e1", G), names=("rtr7.example.net",))
    topology = net.topology({"a": a}, files=["links.csv"])
    assert (summary(topology), topology.nodes["far"].external) == (["a e1 -- far 1"], False)


def test_nodes_describe_what_is_not_polled(net):
    nodes = [{"name": "x", "role": "core", "tags": "old"}, {"name": "y", "external": True}]
    topology = net.topology({"a": device(sees("e1", "X"), sees("e2", "y"))}, nodes=nodes)
    assert (topology.nodes["x"], topology.nodes["y"].external) == (Node("x", None, "core", ("old",)), True)


@pytest.mark.parametrize(
    ("override", "speeds"),
    [({"port": "TenGigE1/1"}, [2, 10]), ({"port": "po1"}, [1, 1]), ({"neighbour": "A"}, [1, 1])],
)
def test_an_override_has_the_last_word(pair, override, speeds):
    topology = pair.topology(speeds=[{"device": "b", "capacity": "2G", **override}])
    assert sorted(link.bps / G for link in topology.links) == speeds
    assert min(topology.links, key=lambda link: link.bps).speed_origin.startswith(
        "override at inventory.yaml:"
    )


def test_an_override_that_fits_nothing_is_reported(pair):
    topology = pair.topology(speeds=[{"device": "a", "port": "Te9/9", "capacity": "2G"}])
    assert "fits no link of a" in notes(topology, "warning")


def test_one_neighbour_may_be_declared_under_a_name_for_each_port(net):
    links = [{"a": name, "a_port": "e1", "b": f"transit-{name}", "capacity": "10G"} for name in "ab"]
    topology = net.topology({name: device(sees("e1", "carrier")) for name in "ab"}, links=links)
    assert summary(topology) == ["a e1 -- transit-a 10", "b e1 -- transit-b 10"]
    assert "carrier" not in topology.nodes
