import json

import pytest

from netsensor.plugins import CollectorError
from netsensor_collectors.napalm.getters import report_of

ANY_PORT = {"lo": {}}


@pytest.mark.parametrize(
    ("driver", "name", "speed", "bps", "doubted"),
    [
        ("ios", "GigabitEthernet1", 1000, 10**9, False),
        ("ios", "GigabitEthernet1", 2.5, 2_500_000, True),
        ("iosxr", "TenGigE0/0/0/1", 1000.0, 10**9, True),
        ("nxos_ssh", "Ethernet1/1", 0.023, 23_000, True),
        ("nxos", "port-channel1", 30_000, 3 * 10**10, False),
        ("junos", "ge-0/0/0", 800, 8 * 10**8, False),
        ("junos", "ge-0/0/0", -1, None, False),
        ("eos", "Ethernet1", 0.0, None, False),
        ("iosxr", "HundredGigE0/0/0/1", 10, 10**11, True),
        ("junos", "mge-0/0/0", 2.0, 2_500_000_000, False),
        ("junos", "so-0/0/0", 192.0, 9_953_280_000, False),
        ("junos", "t3-0/0/0", 3.0, 44_736_000, False),
        ("other", "p1", "2.5Gbps", 2_500_000_000, False),
        ("other", "p1", "OC192", 9_953_280_000, False),
        ("other", "p1", "1000", 10**9, False),
        ("other", "p1", "auto", None, False),
        ("other", "p1", 10**10, 10**10, True),
        ("other", "p1", 10**7, 10**10, True),
        ("other", "p1", 123_456_789_012_345, None, True),
        ("other", "p1", float("inf"), None, False),
    ],
)
def test_speed_is_in_mbit_and_may_be_a_configured_bandwidth(driver, name, speed, bps, doubted):
    (port,) = report_of(driver, {}, {name: {"speed": speed}}, {}).ports
    assert (port.bps, bool(port.speed_doubt)) == (bps, doubted)


@pytest.mark.parametrize(
    ("key", "interfaces", "local"),
    [
        ("xe-0/1/0.0", ["xe-0/1/0", "xe-0/1/0.0"], "xe-0/1/0"),
        ("xe-0/1/0.0", ["xe-0/1/0"], "xe-0/1/0"),
        ("Management0", ["mgmt0"], "mgmt0"),
        ("Gi0/0/0/0", ["GigabitEthernet0/0/0/0"], "GigabitEthernet0/0/0/0"),
        ("Fif1/0/2", ["FiftyGigE1/0/2"], "FiftyGigE1/0/2"),
        ("Fou1/0/31", ["FourHundredGigE1/0/31"], "FourHundredGigE1/0/31"),
        ("BE1", ["Bundle-Ether1"], "Bundle-Ether1"),
        ("Ethernet0", ["eth0"], "eth0"),
        ("eth0", ["Ethernet0", "eth0"], "eth0"),
        ("Gi9", ["Gi1"], "Gi9"),
    ],
)
def test_lldp_keys_need_not_match_interface_keys(key, interfaces, local):
    report = report_of("ios", {}, {name: {} for name in interfaces}, {key: [{"hostname": "x", "port": "e1"}]})
    assert [(row.local_port, row.name, row.port) for row in report.neighbours] == [(local, "x", "e1")]


@pytest.mark.parametrize(
    ("parent", "bundle"), [("ae0.0", "ae0"), ("-", None), ("None", None), (None, None), ("e1", None)]
)
def test_parent_interface(parent, bundle):
    assert (
        report_of("junos", {}, {"e1": {}}, {"e1": [{"parent_interface": parent}]}).ports[0].bundle == bundle
    )


@pytest.mark.parametrize(
    ("fqdn", "names"), [("Unknown", ()), ("", ()), ("r1.ams.not set", ()), ("r1.ams.net", ("r1.ams.net",))]
)
def test_names(fqdn, names):
    assert report_of("ios", {"hostname": "r1.ams", "fqdn": fqdn}, ANY_PORT, {}).names == ("r1.ams", *names)


def test_no_interfaces_is_no_answer():
    with pytest.raises(CollectorError):
        report_of("ios", {}, {}, {})


def test_the_unit_is_judged_by_all_of_a_device_s_ports():
    interfaces = {"p1": {"speed": 10**8}, "p2": {"speed": 10**9}}
    assert [port.bps for port in report_of("other", {}, interfaces, {}).ports] == [10**8, 10**9]


def test_kinds_come_from_the_names():
    kinds = {"xe-0/0/0": "physical", "xe-0/0/0.0": "logical", "ae0": "bundle", "bme0": "virtual"}
    assert {
        port.name: port.kind for port in report_of("junos", {}, {name: {} for name in kinds}, {}).ports
    } == kinds


def outputs(shared, pattern):
    files = sorted((shared / "data/napalm").glob(f"*/{pattern}"))
    assert files
    return [(file.parent.name, json.loads(file.read_text())) for file in files]


def test_real_interfaces(shared):
    for driver, interfaces in outputs(shared, "get_interfaces.*"):
        found = {port.name: (port.bps, port.up) for port in report_of(driver, {}, interfaces, {}).ports}
        assert found == {
            name: (round(each["speed"] * 10**6) if each["speed"] > 0 else None, each["is_up"])
            for name, each in interfaces.items()
        }


def test_real_facts(shared):
    for driver, facts in outputs(shared, "get_facts.*"):
        assert set(report_of(driver, facts, ANY_PORT, {}).names) == {facts["hostname"], facts["fqdn"]} - {
            "",
            "Unknown",
        }


def test_real_neighbours_each_give_their_links(space, shared):
    for number, (_, neighbours) in enumerate(outputs(shared, "get_lldp_neighbors*")):
        plain = "hostname" in next(iter(neighbours.values()))[0]
        ports = {key: key.removesuffix(".0") for key in neighbours}
        mock = space.write(
            f"{number}/get_lldp_neighbors{'' if plain else '_detail'}.1", json.dumps(neighbours)
        ).parent
        space.write(mock / "get_interfaces.1", json.dumps({name: {"speed": 1000} for name in ports.values()}))
        block = {"driver": "mock", "optional_args": {"path": str(mock)}}
        space.inventory(devices=[{"name": f"r{number}", "napalm": block}])
        expected = {
            (
                ports[key],
                row.get("hostname") or row.get("remote_system_name") or row["remote_chassis_id"].lower(),
            )
            for key, rows in neighbours.items()
            for row in rows
            if not {ports[key], row.get("remote_port")}
            & {"me0", "fxp0", "Management0", "Management1", "mgmt0"}
        }
        found = [(link.a_port, link.b.casefold(), link.bps) for link in space.collect().links]
        assert sorted(found) == sorted((port, name.casefold(), 10**9) for port, name in expected)
