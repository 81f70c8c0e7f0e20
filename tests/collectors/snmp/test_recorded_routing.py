"""Layer 3 in the walks of real routers."""

import asyncio
from ipaddress import ip_address, ip_interface

import pytest

from netsensor.demo.simulator import HOST, snmpsim
from netsensor.plugins import Poll
from netsensor_collectors.snmp import SnmpCollector

# Adjacencies, peers, established peers and IPv6 peers, by counting rows in each walk.
COUNTS = {
    "librenms-arista_eos": (0, 2, 2, 1),
    "librenms-iosxe_asr920": (3, 0, 0, 0),
    "librenms-iosxr": (2, 34, 33, 5),
    "librenms-iosxr_ncs55a2": (3, 2, 2, 0),
    "librenms-ironware": (0, 5, 1, 0),
    "librenms-junos_mx5t-isis": (2, 1, 0, 0),
    "librenms-junos_rpm": (0, 4, 4, 0),
    "librenms-junos_vmx": (0, 2, 2, 0),
    "librenms-pfsense_frr-bgp": (0, 2, 2, 0),
    "librenms-timos_7750-bgp": (0, 13, 13, 0),
    "snmpsim-h3c-comware-7-1-075": (7, 0, 0, 0),
}


@pytest.fixture(scope="module")
def reports(shared, tmp_path_factory):
    folder = tmp_path_factory.mktemp("routing")
    (data := folder / "data").mkdir()
    for name in COUNTS:
        walk = (shared / f"data/routing/snmp/{name}.snmprec").read_bytes()
        if b"1.3.6.1.2.1.2.2.1." not in walk:  # without one interface, it is no device
            walk = walk.replace(b"1.3.6.1.2.1.15.2.0|", b"1.3.6.1.2.1.2.2.1.2.1|4|em0\n1.3.6.1.2.1.15.2.0|")
        (data / f"{name}.snmprec").write_bytes(walk)

    async def poll_all(port):
        collector, found = SnmpCollector(), {}
        for name in COUNTS:
            options = collector.options(community=name, port=port)
            poll = Poll(name=name, host=HOST, options=options, timeout=30, retries=1, deadline=120)
            found[name] = await collector.poll(poll)
        await collector.close()
        return found

    with snmpsim(data, folder) as port:
        return asyncio.run(poll_all(port))


def test_every_neighbour_and_peer_is_read(reports):
    assert {
        name: (
            len(report.adjacencies),
            len(report.bgp_peers),
            sum(peer.established for peer in report.bgp_peers),
            sum(":" in peer.address for peer in report.bgp_peers),
        )
        for name, report in reports.items()
    } == COUNTS
    assert not [report.warnings for report in reports.values() if report.warnings]


def test_isis_circuits_are_found_by_their_if_index(reports):
    assert [(each.interface, each.router_id) for each in reports["librenms-iosxe_asr920"].adjacencies] == [
        ("Te0/0/25", "0102.4600.0005"),
        ("Te0/0/26", "0102.4600.0000"),
        ("Te0/0/27", "0102.4600.0001"),
    ]


def test_each_ospf_neighbour_is_on_the_subnet_of_an_interface_with_a_metric(reports):
    report = reports["snmpsim-h3c-comware-7-1-075"]
    subnets = {
        ip_interface((each.address, each.prefix_length)).network: each.interface
        for each in report.interface_addresses
    }
    far = [ip_address(each.addresses[0]) for each in report.adjacencies]
    assert sorted(name for subnet, name in subnets.items() for each in far if each in subnet) == sorted(
        each.interface for each in report.igp_interfaces if each.metric
    )


def test_four_byte_as_numbers(reports):
    assert [peer.remote_as for peer in reports["librenms-pfsense_frr-bgp"].bgp_peers] == [
        4200000000,
        4200000004,
    ]
    assert [peer.remote_as for peer in reports["librenms-ironware"].bgp_peers if peer.established] == [None]
