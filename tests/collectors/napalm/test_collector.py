"""The collector, on NAPALM's mock driver."""

import asyncio
import json

import pytest

from netsensor.plugins import BgpPeer, InterfaceAddress, Poll
from netsensor_collectors.napalm import NapalmCollector

ANY_PORT = {"lo": {}}


def mock_device(space, **outputs):
    for getter, output in outputs.items():
        space.write(f"mock/{getter}.1", json.dumps(output))
    return {"driver": "mock", "optional_args": {"path": str(space.root / "mock")}}


def polled(block):
    async def poll():
        collector = NapalmCollector()
        request = Poll(
            name="a", host="a", options=collector.options(**block), timeout=9, retries=0, deadline=60
        )
        try:
            return await collector.poll(request)
        finally:
            await collector.close()

    return asyncio.run(poll())


@pytest.mark.parametrize("detail", [{}, {"get_lldp_neighbors_detail": {}}], ids=["absent", "empty"])
def test_a_driver_with_only_the_plain_lldp_getter(space, detail):
    interfaces = {name: {"speed": 2.5} for name in ("Gi1", "Gi2")}
    neighbours = {"Gi1": [{"hostname": "x", "port": "e1"}]}
    block = mock_device(space, get_interfaces=interfaces, get_lldp_neighbors=neighbours, **detail)
    space.inventory(devices=[{"name": "a", "napalm": block}])
    topology = space.collect()
    assert [(link.label, link.bps) for link in topology.links] == [("a Gi1 -- x e1", 2_500_000)]


def test_addresses_and_peers_keep_their_vrf(space):
    peer = {"remote_as": 23456, "local_as": 64496, "is_up": False, "remote_id": "0.0.0.0"}
    block = mock_device(
        space,
        get_interfaces={"GigabitEthernet1": {}},
        get_lldp_neighbors={},
        get_interfaces_ip={"Gi1": {"ipv6": {"2001:DB8::1": {"prefix_length": "N/A"}, "dhcp": {}}}},
        get_network_instances={"red": {"interfaces": {"interface": {"GigabitEthernet1": {}}}}},
        get_bgp_neighbors={
            "global": {"router_id": "192.0.2.1", "peers": {}},
            "red": {"router_id": "192.0.2.9", "peers": {"2001:DB8::2": peer}},
        },
    )
    report = polled(block)
    assert (*report.interface_addresses, *report.bgp_peers, *report.router_ids) == (
        InterfaceAddress(interface="GigabitEthernet1", address="2001:db8::1", vrf="red"),
        BgpPeer(address="2001:db8::2", local_as=64496, established=False, vrf="red"),
        "192.0.2.1",
    )


@pytest.mark.parametrize(("error", "warnings"), [("builtins.ValueError", 0), ("builtins.TimeoutError", 1)])
def test_a_layer_3_getter_that_raises_does_not_fail_the_device(space, error, warnings):
    raises = {"exception": error, "args": [], "kwargs": {}}
    report = polled(
        mock_device(space, get_interfaces=ANY_PORT, get_lldp_neighbors={}, get_bgp_neighbors=raises)
    )
    assert (len(report.ports), len(report.warnings)) == (1, warnings)


@pytest.mark.parametrize("driver", ["eos", "ios", "iosxr", "junos", "nxos"])
def test_real_addresses_and_peers(space, shared, driver):
    addresses, bgp = (
        json.loads((shared / f"data/routing/napalm/{driver}-{getter}.json").read_text())
        for getter in ("get_interfaces_ip", "get_bgp_neighbors")
    )
    layer_3 = {"get_interfaces_ip": addresses, "get_bgp_neighbors": bgp}
    report = polled(mock_device(space, get_interfaces=ANY_PORT, get_lldp_neighbors={}, **layer_3))
    assert [(each.address, each.remote_as, each.established) for each in report.bgp_peers] == [
        (address, peer["remote_as"], peer["is_up"])
        for vrf in bgp.values()
        for address, peer in vrf["peers"].items()
    ]
    assert [(each.interface, each.prefix_length) for each in report.interface_addresses] == [
        (name, fields["prefix_length"])
        for name, families in addresses.items()
        for family in families.values()
        for address, fields in family.items()
        if address != "127.0.0.1"
    ]
