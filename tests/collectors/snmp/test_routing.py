"""Addresses, IGPs and BGP, each on a small MIB of its own."""

import struct

import pytest

from netsensor.plugins import Adjacency, BgpPeer
from tests.collectors.snmp.mibs import arcs, interface, ipv4, packed, row
from tests.lab.agents import GENERAL_ERROR

IP, OSPF, OSPF_V3, BGP = (f"1.3.6.1.2.1.{mib}" for mib in ("4", "14", "191.1", "15"))
ISIS, CISCO_ISIS = "1.3.6.1.2.1.138.1", "1.3.6.1.4.1.9.10.118.1"
ME, FAR, V6 = "198.51.100.1", "198.51.100.2", "2001:db8::1"
ROUTER = interface(1, "lo", type=24) | interface(7, "e7") | interface(8, "e8")
ROUTER |= ipv4(1, f"{ME}/32") | ipv4(7, "192.0.2.0/31")
RUNS_OSPF = ROUTER | {f"{OSPF}.1.1.0": packed(ME), f"{OSPF}.7.1.3.192.0.2.0.0": packed("0.0.0.5")}
RUNS_OSPF |= {f"{OSPF}.8.1.4.192.0.2.0.0.0": 10} | row(f"{OSPF}.10.1", "192.0.2.1.0", {3: packed(FAR), 6: 8})
PEER = row(f"{BGP}.3.1", "192.0.2.1", {2: 6, 9: 64500})


def lsa(*links, router=ME, cut_at=None):
    """Each link is its type, its data and its metric."""
    body = b"".join(
        packed(FAR) + packed(data) + struct.pack("!BBH", kind, 0, cost) for kind, data, cost in links
    )
    octets = struct.pack("!18xH2xH", 24 + len(body), len(links)) + body
    return {f"{OSPF}.4.1.8.0.0.0.5.1.{router}.{router}": octets[:cut_at]}


def metrics(report):
    return {
        each.interface: (each.metric, each.area, bool(each.metric_doubt)) for each in report.igp_interfaces
    }


def test_addresses_come_once_from_any_of_three_tables(read):
    prefix = (1, 3, 6, 1, 2, 1, 4, 32, 1, 5, 7, 2, 16, *packed("2001:db8::"), 64)
    mib = ROUTER | ipv4(1, "127.0.0.1/8") | row(f"{IP}.34.1", "1.4.192.0.2.0", {3: 7, 5: (0, 0)})
    mib |= row(f"{IP}.34.1", "1.4.192.0.2.255", {3: 7, 4: 3})
    mib |= row(f"{IP}.34.1", f"2.16.{arcs(V6)}", {3: 7, 5: prefix})
    mib |= row(f"{IP}.34.1", f"4.20.{arcs('fe80::1')}.0.0.0.7", {3: 7, 5: (0, 0)})
    mib |= {f"1.3.6.1.2.1.55.1.8.1.2.8.{arcs('2001:db8:8::')}": 127}
    assert [(each.interface, each.address, each.prefix_length) for each in read(mib).interface_addresses] == [
        ("e7", "192.0.2.0", 31),
        ("lo", ME, 32),
        ("e7", V6, 64),
        ("e7", "fe80::1", None),
        ("e8", "2001:db8:8::", 127),
    ]


def test_addresses_out_of_order(agents, poll_agent):
    agent = agents.add(ROUTER | ipv4(8, "192.0.2.8/31"), "c")
    agent.swap(f"{IP}.20.1.2.192.0.2.0", f"{IP}.20.1.2.192.0.2.8")
    assert {each.address for each in poll_agent(agent).interface_addresses} == {ME, "192.0.2.0", "192.0.2.8"}


def test_ospf_neighbours_that_are_up_numbered_or_not(read):
    mib = RUNS_OSPF | row(f"{OSPF}.10.1", f"{FAR}.8", {3: packed(FAR), 6: 4})
    mib |= row(f"{OSPF}.10.1", "192.0.2.9.0", {3: packed(FAR), 6: 2})
    report = read(mib | {f"{OSPF}.7.1.3.0.0.0.0.8": bytes(4), f"{OSPF}.8.1.4.0.0.0.0.8.0": 30})
    assert report.adjacencies == (
        Adjacency(protocol="ospf", router_id=FAR, addresses=("192.0.2.1",)),
        Adjacency(protocol="ospf", router_id=FAR, addresses=(FAR,), interface="e8"),
    )
    assert metrics(report) == {"e7": (10, "0.0.0.5", False), "e8": (30, "0.0.0.0", False)}
    assert (report.router_ids, report.overloaded) == ((ME,), False)


@pytest.mark.parametrize(
    ("own_lsa", "metric", "doubted"),
    [
        (lsa((1, "192.0.2.0", 10), (3, "255.255.255.254", 99)), 10, False),
        (lsa((2, "192.0.2.0", 25)), 25, True),
        (lsa((2, "192.0.2.0", 25), cut_at=16), 10, False),
        (lsa((2, "192.0.2.0", 25), (1, "192.0.2.4", 5), cut_at=40), 10, False),
        (lsa((2, "192.0.2.0", 25), router=FAR), 10, False),
        (lsa((1, "192.0.2.0", 10), (1, "192.0.2.0", 25)), None, True),
    ],
    ids=["agrees", "differs", "only a header", "cut short", "another router's", "one for each neighbour"],
)
def test_a_whole_router_lsa_outranks_the_metric_column(read, own_lsa, metric, doubted):
    assert metrics(read(RUNS_OSPF | own_lsa)) == {"e7": (metric, "0.0.0.5", doubted)}


def test_a_metric_for_another_type_of_service_is_none(read):
    mib = {name.replace("192.0.2.0.0.0", "192.0.2.0.0.1"): value for name, value in RUNS_OSPF.items()}
    assert metrics(read(mib))["e7"][0] is None


def test_the_lsa_places_an_unnumbered_neighbour_that_the_table_does_not(read):
    mib = RUNS_OSPF | row(f"{OSPF}.10.1", f"{FAR}.0", {3: packed(FAR), 6: 8})
    report = read(mib | lsa((1, "192.0.2.0", 10), (1, "0.0.0.8", 70)))
    assert [(each.interface, *each.addresses) for each in report.adjacencies] == [
        ("", "192.0.2.1"),
        ("e8", FAR),
    ]
    assert metrics(report)["e8"] == (70, "0.0.0.5", False)


def test_the_lsdb_is_not_walked(agents, poll_agent):
    lsdb = {
        name: value
        for at in range(2000)
        for name, value in lsa(router=f"10.0.{at // 256}.{at % 256}").items()
    }
    small, large = agents.add(RUNS_OSPF, "c"), agents.add(RUNS_OSPF | lsdb, "c")
    assert (poll_agent(small), small.requests) == (poll_agent(large), large.requests)


def test_ospfv3(read):
    mib = ROUTER | {f"{OSPF_V3}.1.1.0": 0xC6336401} | row(f"{OSPF_V3}.7.1", "8.0", {3: 0, 18: 40})
    report = read(mib | {f"{OSPF_V3}.9.1.8.8.0.{0xC6336402}": 8, f"{OSPF_V3}.9.1.8.7.0.9": 1})
    assert report.adjacencies == (Adjacency(protocol="ospfv3", interface="e8", router_id=FAR),)
    assert (report.router_ids, metrics(report)) == ((ME,), {"e8": (40, "0.0.0.0", False)})


def isis(root=ISIS):
    """Circuit 7 is ifIndex 8, and only level 2 is in use on it."""
    mib = ROUTER | {f"{root}.1.1.3.0": bytes([0, 0, 0, 0, 0, 1]), f"{root}.3.2.1.2.7": 8}
    mib |= row(f"{root}.6.1.1", "7.1", {2: 3, 6: bytes([0, 0, 0, 0, 0, 0xAB]), 8: 2})
    mib |= row(f"{root}.6.1.1", "7.2", {2: 1, 6: bytes([0, 0, 0, 0, 0, 9]), 8: 1})
    return mib | {f"{root}.6.3.1.3.7.1.1": packed(V6), f"{root}.4.1.1.3.7.1": 10}


@pytest.mark.parametrize(("root", "length"), [(ISIS, ""), (ISIS, "6."), (CISCO_ISIS, "")])
def test_isis_adjacencies(read, root, length):
    report = read(isis(root) | {f"{root}.1.6.1.3.{length}0.0.0.0.0.171.2": b"far"})
    assert report.adjacencies == (
        Adjacency(protocol="isis", interface="e8", router_id="0000.0000.00ab", addresses=(V6,), name="far"),
    )
    assert report.router_ids == ("0000.0000.0001",)


@pytest.mark.parametrize(
    ("columns", "style", "metric", "doubted"),
    [
        ({2: 44, 3: 300}, None, 300, False),
        ({2: 44, 3: 10}, 1, 44, False),
        ({2: 44}, None, 44, True),
        ({2: 44}, 2, None, False),
    ],
)
def test_the_narrow_isis_metric_counts_only_where_it_may_be_in_use(read, columns, style, metric, doubted):
    mib = isis() | row(f"{ISIS}.4.1.1", "7.2", columns) | ({f"{ISIS}.2.1.1.7.2": style} if style else {})
    (only,) = read(mib).igp_interfaces
    assert (only.metric, only.area, bool(only.metric_doubt)) == (metric, "level 2", doubted)


@pytest.mark.parametrize(
    "mib",
    [
        isis() | {f"{ISIS}.2.1.1.4.2": 4},
        RUNS_OSPF | {f"{OSPF}.1.27.0": 2},
        RUNS_OSPF | lsa((1, "192.0.2.0", 0xFFFF), (3, "255.255.255.254", 10)),
    ],
)
def test_overload(read, mib):
    assert read(mib).overloaded


@pytest.mark.parametrize("address", ["192.0.2.1", V6])
@pytest.mark.parametrize(
    ("entry", "index", "state", "remote_as"),
    [
        ("9.9.187.1.2.5.1", "{family}.{size}.{arcs}", 3, 11),
        ("2636.5.1.1.2.1.1.1", "0.{family}.{zeros}.{family}.{arcs}", 2, 13),
        ("2636.5.1.1.2.1.1.1", "0.{family}.{size}.{zeros}.{family}.{size}.{arcs}", 2, 13),
        ("30065.4.1.1.2.1", "1.{family}.{size}.{arcs}", 13, 10),
        ("6527.3.1.2.14.4.7.1", "1.{family}.{size}.{arcs}", 59, 66),
        ("2011.5.25.177.1.1.2.1", "0.{family}.1.{family}.{size}.{arcs}", 5, 2),
    ],
    ids=["cisco", "juniper", "juniper with lengths", "arista", "nokia", "huawei"],
)
def test_the_vendors_bgp_tables(read, address, entry, index, state, remote_as):
    size = len(packed(address))
    index = index.format(family=1 + size // 16, size=size, arcs=arcs(address), zeros=".".join("0" * size))
    mib = (
        ROUTER | {f"{BGP}.2.0": 64496} | row(f"1.3.6.1.4.1.{entry}", index, {state: 6, remote_as: 4200000001})
    )
    peers = read(mib | row(f"{BGP}.3.1", "192.0.2.1", {2: 6, 9: 23456})).bgp_peers
    assert [each for each in peers if each.address == address] == [
        BgpPeer(address=address, remote_as=4200000001, local_as=64496)
    ]


@pytest.mark.parametrize(
    ("columns", "remote_as", "established"),
    [({2: 6, 9: -94967295}, 4200000001, True), ({2: 3, 9: 23456}, None, False), ({9: 64500}, 64500, True)],
)
def test_the_standard_bgp_table(read, columns, remote_as, established):
    (peer,) = read(ROUTER | row(f"{BGP}.3.1", "192.0.2.1", columns | {5: packed("192.0.2.0")})).bgp_peers
    assert (peer.remote_as, peer.established, peer.local_address) == (remote_as, established, "192.0.2.0")


@pytest.mark.parametrize(("status", "warns"), [(16, False), (GENERAL_ERROR, True), (None, True)])
def test_a_table_that_is_denied_or_broken_or_hangs_costs_only_itself(agents, poll_agent, status, warns):
    agent = agents.add(RUNS_OSPF | PEER, "c")
    agent.troubled = {(1, 3, 6, 1, 2, 1, 14): status}
    report = poll_agent(agent, timeout=9 if status else 1)
    assert (len(report.bgp_peers), len(report.interface_addresses), report.adjacencies) == (1, 2, ())
    assert ["OSPF tables could not be read" in each for each in report.warnings] == [True] * warns
