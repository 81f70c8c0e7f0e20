import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.lab.scripted import G, device, port, sees, summary
from tests.lab.workspace import cables, notes


def test_a_cable_seen_from_both_ends_by_two_protocols_is_one_link(net):
    a = device(sees("Te1/1", "b", "Eth1/9"), sees("Te1/1", "b", "Ethernet1/9", protocol="cdp"))
    b = device(sees("Ethernet1/9", "a", "TenGigabitEthernet1/1"))
    (link,) = net.topology({"a": a, "b": b}).links
    assert (link.label, link.origin) == ("a Te1/1 -- b Ethernet1/9", "lldp+cdp on a, lldp on b")


@pytest.mark.parametrize(
    ("far_port", "description"),
    [
        ("Fif1/0/2", ""),
        ("612", ""),
        ("8c60.4f19.163a", ""),
        ("FiftyGigE1/0/2.0", ""),
        ("bridge1/trunk/uplink1", ""),
        ("Fifty-GigabitEth", ""),
        ("", "FiftyGigE1/0/2"),
        ("7", "to the core"),
    ],
)
def test_the_far_port_is_found_however_it_is_advertised(net, far_port, description):
    aliases = ("Fifty-GigabitEthernet1/0/2", "uplink1")
    far = port(
        "FiftyGigE1/0/2",
        50 * G,
        index=612,
        mac="8c:60:4f:19:16:3a",
        aliases=aliases,
        description="to the core",
    )
    a = device(sees("e1", "b", far_port, port_description=description), port("e1", None))
    assert summary(net.topology({"a": a, "b": device(far, port("e9"))})) == ["a e1 -- b FiftyGigE1/0/2 50"]


def test_parallel_cables_add_up_even_with_useless_port_ids(net):
    a = device(sees("e1", "b", "Ten-GigabitEther"), sees("e2", "b", "Ten-GigabitEther"))
    b = device(sees("x1", "a"), sees("x2", "a"))
    assert cables(net.topology({"a": a, "b": b}), ports=False) == {("a", "b", 10 * G): 2}


def test_two_cables_each_seen_from_one_end_are_two(net):
    a, b = device(sees("e1", "b", "e1"), port("e2")), device(port("e1"), sees("e2", "a", "e2"))
    assert summary(net.topology({"a": a, "b": b})) == ["a e1 -- b e1 10", "b e2 -- a e2 10"]


def test_ends_that_disagree_give_the_higher_speed_and_a_warning(net):
    a, b = device(sees("e1", "b", "e1"), port("e1", G)), device(sees("e1", "a", "e1"))
    topology = net.topology({"a": a, "b": b})
    assert [(link.bps, link.speed_origin) for link in topology.links] == [(10 * G, "port speed on b")]
    assert "disagree" in notes(topology, "warning")


def test_each_neighbour_on_a_shared_port_counts(net):
    topology = net.topology({"a": device(*(sees("e1", f"n{number}", "e1") for number in range(6)))})
    assert [link.bps for link in topology.links] == [10 * G] * 6


def bundled(*rows):
    return device(*rows, port("e1", bundle="BE1"), port("e2", bundle="BE1"), port("Bundle-Ether1", 20 * G))


def test_members_or_their_bundle_count_never_both(net):
    members = sees("e1", "b", "e1"), sees("e1", "b", "Bundle-Ether1"), sees("e2", "b", "e2")
    reports = {
        "a": bundled(*members, sees("Bundle-Ether1", "b", "BE1")),
        "b": bundled(sees("Bundle-Ether1", "a", "BE1")),
    }
    assert summary(net.topology(reports)) == ["a e1 -- b e1 10", "a e2 -- b e2 10"]


def test_a_bundle_counts_where_no_member_is_seen(net):
    reports = {
        "a": bundled(sees("Bundle-Ether1", "b", "BE1")),
        "b": bundled(sees("Bundle-Ether1", "a", "BE1")),
    }
    assert summary(net.topology(reports)) == ["a Bundle-Ether1 -- b Bundle-Ether1 20"]


def test_a_member_that_is_told_the_far_bundle_keeps_its_own_speed(net):
    reports = {"a": bundled(sees("e1", "b", "BE1"), sees("e2", "b", "BE1")), "b": bundled()}
    assert [link.bps for link in net.topology(reports).links] == [10 * G, 10 * G]


def test_one_bundle_can_go_to_two_switches(net):
    topology = net.topology({"a": bundled(sees("e1", "x", "e1"), sees("e2", "y", "e1"))})
    assert summary(topology) == ["a e1 -- x e1 10", "a e2 -- y e1 10"]


def test_subinterfaces_share_their_port_s_cable(net):
    rows = (sees(f"Gi0/1.{vlan}", "x", f"Gi0/2.{vlan}", protocol="cdp") for vlan in (10, 20))
    assert [link.a_port for link in net.topology({"a": device(*rows, port("Gi0/1"))}).links] == ["Gi0/1"]


@pytest.mark.parametrize(
    "name", ["mgmt0", "Management1", "Ma1", "MEth0/0/1", "fxp0", "me0.0", "MgmtEth0/RP0/CPU0/0"]
)
def test_a_management_port_at_either_end_is_no_attack_path(net, name):
    reports = {
        "a": device(sees(name, "oob", "e1"), sees("e1", "x", name), sees("e2", "b", name)),
        "b": device(port(name)),
    }
    topology = net.topology(reports)
    assert (topology.links, sorted(topology.nodes)) == ((), ["a", "b"])
    assert len(net.topology(defaults={"management_ports": []}).links) == 3


def test_the_inventory_can_leave_out_more_ports(net):
    reports = {
        "a": device(sees("Gi0/0", "b", "e1"), sees("Gi0/1", "x")),
        "b": device(sees("e1", "a", "Gi0/0")),
    }
    assert summary(net.topology(reports, own={"a": {"ignore_ports": "GigabitEthernet0/0"}})) == [
        "a Gi0/1 -- x 10"
    ]


def test_an_unknown_speed_is_kept_as_unknown_with_the_remedies(net):
    topology = net.topology({"a": device(sees("wlan1", "phone"), port("wlan1", None))})
    assert summary(topology) == ["a wlan1 -- phone ?"]
    assert all(word in notes(topology, "warning") for word in ("a wlan1", "`speeds`", "`ignore_ports`"))
    fixed = net.topology(speeds=[{"device": "a", "port": "wlan1", "capacity": "300M"}])
    assert (summary(fixed), notes(fixed, "warning")) == (["a wlan1 -- phone 0.3"], "")


def test_a_member_with_no_speed_is_bounded_by_its_bundle(net):
    topology = net.topology(
        {"a": device(sees("e1", "x"), port("e1", None, bundle="ae0"), port("ae0", 20 * G))}
    )
    assert summary(topology) == ["a e1 -- x 20"]
    assert "its bundle ae0" in notes(topology, "assumed")


def test_a_device_with_lldp_off_is_named_and_linked_by_its_neighbours(net):
    topology = net.topology({"a": device(sees("e1", "b", "e1")), "b": device(port("e1"))})
    assert summary(topology) == ["a e1 -- b e1 10"]
    assert "No LLDP or CDP neighbours on b" in notes(topology, "warning")


def test_every_cable_counts_once_whoever_sees_it(net):
    ends = st.permutations("abcd").map(lambda names: names[:2])
    seen_by = st.sets(st.tuples(st.integers(0, 1), st.sampled_from(["lldp", "cdp"])), min_size=1)

    @settings(max_examples=40)
    @given(st.lists(st.tuples(ends, st.sampled_from([G, 10 * G]), seen_by), max_size=10))
    def check(wiring):
        parts = {name: [] for name in "abcd"}
        for number, (pair, bps, views) in enumerate(wiring):
            for name in pair:
                parts[name].append(port(f"e{number}", bps))
            for end, protocol in views:
                parts[pair[end]].append(sees(f"e{number}", pair[1 - end], f"e{number}", protocol=protocol))
        topology = net.topology(
            {name: device(*each) for name, each in parts.items()}, polling={"hold_links": 0}
        )
        found = sorted((link.a_port, link.b_port, {link.a, link.b}, link.bps) for link in topology.links)
        assert found == sorted(
            (f"e{at}", f"e{at}", set(pair), bps) for at, (pair, bps, _) in enumerate(wiring)
        )

    check()
