"""What real agents do, each on a small MIB of its own."""

import asyncio

import pytest

from netsensor.plugins import Poll
from netsensor_collectors.snmp import SnmpCollector

IF, IF_X, LLDP = "1.3.6.1.2.1.2.2.1", "1.3.6.1.2.1.31.1.1.1", "1.0.8802.1.1.2.1"
STACK, BRIDGE, LAG = "1.3.6.1.2.1.31.1.2.1.3", "1.3.6.1.2.1.17.1.4.1.2", "1.2.840.10006.300.43.1.2.1.1.13"
MAC = bytes.fromhex("8c604f19163a")
M = 10**6


def interface(index, name, mbps=1000, **columns):
    numbers = {"type": f"{IF}.3", "speed": f"{IF}.5", "mac": f"{IF}.6", "alias": f"{IF_X}.18"}
    mib = {f"{IF_X}.1.{index}": name.encode(), f"{IF}.8.{index}": 1}
    mib |= {} if mbps is None else {f"{IF_X}.15.{index}": mbps}
    return mib | {f"{numbers[key]}.{index}": value for key, value in columns.items()}


def remote(index, name=b"far", port=b"e1", chassis=MAC, table=f"{LLDP}.4.1.1", first=5):
    return {
        f"{table}.{first}.{index}": chassis,
        f"{table}.{first + 2}.{index}": port,
        f"{table}.{first + 4}.{index}": name,
    }


TWO_PORTS = interface(49, "Gi0/44") | interface(54, "XGi0/1", 10_000, mac=MAC, alias=b"uplink")


@pytest.fixture
def read(agents):
    async def poll(mib):
        agent, collector = agents.add(mib, "c"), SnmpCollector()
        options = collector.options(community="c", port=agent.port)
        try:
            return await collector.poll(
                Poll(name="a", host=agent.host, options=options, timeout=9, retries=1, deadline=60)
            )
        finally:
            await collector.close()

    return lambda mib: asyncio.run(poll(mib))


@pytest.mark.parametrize(
    "evidence",
    [
        {f"{LLDP}.3.7.1.3.49": b"XGi0/1"},
        {f"{LLDP}.3.7.1.3.49": MAC},
        {f"{LLDP}.3.7.1.3.49": b"8C:60:4F:19:16:3A"},
        {f"{LLDP}.3.7.1.3.49": b"54"},
        {f"{LLDP}.3.7.1.3.49": b"uplink"},
        {f"{LLDP}.3.7.1.4.49": b"XGi0/1"},
        {f"{LLDP}.3.7.1.4.49": b"uplink"},
        {f"{LLDP}.3.7.1.4.49": b"Gi0/44", f"{IF_X}.18.54": b"Gi0/44"},
        {f"{LLDP}.3.7.1.4.49": b"free text", f"{BRIDGE}.49": 54},
    ],
)
def test_the_local_port_number_is_not_an_if_index(read, evidence):
    assert [row.local_port for row in read(TWO_PORTS | remote("0.49.1") | evidence).neighbours] == ["XGi0/1"]


def test_the_bridge_table_is_wrong_on_junos(read):
    junos = {"1.3.6.1.2.1.1.2.0": (1, 3, 6, 1, 4, 1, 2636, 1), f"{BRIDGE}.49": 54}
    assert read(TWO_PORTS | remote("0.49.1") | junos).neighbours[0].local_port == "Gi0/44"


def test_a_neighbour_on_a_port_that_cannot_be_told_is_kept_with_a_warning(read):
    report = read(TWO_PORTS | remote("0.7.1"))
    assert (report.neighbours[0].local_port, len(report.warnings)) == ("LLDP port 7", 1)


def test_time_marks_differ_exceed_31_bits_and_repeat_a_neighbour(read):
    mib = TWO_PORTS | remote("5.49.1") | remote("4000000000.49.1") | remote("77.54.2", b"other")
    assert [(row.local_port, row.name) for row in read(mib).neighbours] == [
        ("Gi0/44", "far"),
        ("XGi0/1", "other"),
    ]


@pytest.mark.parametrize(
    "table",
    [
        remote("104.54.1.7", table="1.3.6.1.4.1.6527.3.1.2.59.4.1.1"),
        remote("0.54.1.7", table="1.3.111.2.802.1.1.13.1.4.1.1", first=6),
        remote("49") | {"1.3.6.1.4.1.14988.1.1.11.1.1.8.49": 54},
        {"1.3.6.1.4.1.9.9.23.1.2.1.1.6.54.3": b"far", "1.3.6.1.4.1.9.9.23.1.2.1.1.7.54.3": b"e1"},
    ],
    ids=["nokia", "lldp-v2", "mikrotik", "cdp"],
)
def test_other_neighbour_tables(read, table):
    assert [(row.local_port, row.name, row.port) for row in read(TWO_PORTS | table).neighbours] == [
        ("XGi0/1", "far", "e1")
    ]


@pytest.mark.parametrize(
    ("raw", "field", "expected"),
    [
        ({"name": "北京核心-1".encode("gbk")}, "name", "北京核心-1"),
        ({"name": "Zürich".encode("latin-1")}, "name", "Zürich"),
        ({"name": "Zürich".encode()}, "name", "Zürich"),
        ({"name": b""}, "name", ""),
        ({"port": b"mgmt0\0\0\0\0\0"}, "port", "mgmt0"),
        ({"port": b"mgmt0\0"}, "port", "mgmt0"),
        ({"port": b"Gi0/49"}, "port", "Gi0/49"),
        ({"port": b"bridge"}, "port", "bridge"),
        ({"port": MAC}, "port", "8c:60:4f:19:16:3a"),
        ({"chassis": b"DL>1?a"}, "chassis_id", "44:4c:3e:31:3f:61"),
        ({"chassis": b"\x01\xc0\x00\x02\x07"}, "chassis_id", "192.0.2.7"),
    ],
)
def test_octet_strings(read, raw, field, expected):
    subtypes = {f"{LLDP}.4.1.1.4.0.49.1": 4, f"{LLDP}.4.1.1.6.0.49.1": 5}
    assert getattr(read(TWO_PORTS | remote("0.49.1", **raw) | subtypes).neighbours[0], field) == expected


def test_both_of_a_device_s_names_and_the_addresses_are_read(read):
    mib = TWO_PORTS | remote("0.49.1") | {"1.3.6.1.2.1.1.5.0": b"sys", f"{LLDP}.3.3.0": b"advertised"}
    report = read(mib | {f"{LLDP}.3.8.1.3.1.4.192.0.2.1": 5, f"{LLDP}.4.2.1.3.0.49.1.1.4.192.0.2.2": 2})
    assert (report.names, report.addresses) == (("advertised", "sys"), ("192.0.2.1",))
    assert report.neighbours[0].addresses == ("192.0.2.2",)


@pytest.mark.parametrize(
    ("membership", "bundle"),
    [
        (interface(9, "Po1") | {f"{STACK}.0.9": 1, f"{STACK}.9.49": 1, f"{STACK}.49.0": 1}, "Po1"),
        (interface(9, "uplinks", type=161) | {f"{STACK}.9.49": 1}, "uplinks"),
        (interface(9, "port-channel1") | {f"{LAG}.49": 9, f"{LAG}.54": 0}, "port-channel1"),
        (interface(9, "Vlan7", type=53) | {f"{STACK}.9.49": 1, f"{LAG}.49": 49}, None),
    ],
)
def test_lag_membership(read, membership, bundle):
    assert {port.name: port.bundle for port in read(TWO_PORTS | membership).ports}["Gi0/44"] == bundle


@pytest.mark.parametrize(
    ("high_speed", "speed", "kind", "bps", "doubted"),
    [
        (10_000, 4294967295, 6, 10_000 * M, False),
        (None, 100 * M, 6, 100 * M, False),
        (None, 4294967295, 6, None, False),
        (0, 0, 6, None, False),
        (2, 1_544_000, 22, 1_544_000, False),
        (0, 100_000, 131, 100_000, False),
        (0, 10_000, 6, 10_000 * M, True),
        (1000 * M, 1000 * M, 6, 1000 * M, True),
        (4294967295, 4294967295, 6, None, False),
    ],
)
def test_speeds_come_from_the_counters_and_never_from_the_name(read, high_speed, speed, kind, bps, doubted):
    (port,) = read(interface(1, "FiftyGigE1/0/2", high_speed, speed=speed, type=kind)).ports
    assert (port.bps, bool(port.speed_doubt)) == (bps, doubted)
