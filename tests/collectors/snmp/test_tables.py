"""What real agents do, each on a small MIB of its own."""

import pytest

from tests.collectors.snmp.mibs import IF, IF_X, LLDP, MAC, STACK, interface, made_by, remote, row
from tests.lab.agents import binding

BRIDGE, LAG = "1.3.6.1.2.1.17.1.4.1.2", "1.2.840.10006.300.43.1.2.1.1.13"
MIKROTIK_PORT = "1.3.6.1.4.1.14988.1.1.11.1.1.8"
M = 10**6
TWO_PORTS = interface(49, "Gi0/44") | interface(54, "XGi0/1", 10_000, mac=MAC, alias=b"uplink")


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
    assert [each.local_port for each in read(TWO_PORTS | remote("0.49.1") | evidence).neighbours] == [
        "XGi0/1"
    ]


def test_the_bridge_table_is_wrong_on_junos(read):
    junos = made_by(2636) | {f"{BRIDGE}.49": 54}
    assert read(TWO_PORTS | remote("0.49.1") | junos).neighbours[0].local_port == "Gi0/44"


def test_a_neighbour_on_a_port_that_cannot_be_told_is_kept_with_a_warning(read):
    report = read(TWO_PORTS | remote("0.7.1"))
    assert (report.neighbours[0].local_port, len(report.warnings)) == ("LLDP port 7", 1)


def test_time_marks_differ_exceed_31_bits_and_repeat_a_neighbour(read):
    mib = TWO_PORTS | remote("5.49.1") | remote("4000000000.49.1") | remote("77.54.2", b"other")
    assert [(each.local_port, each.name) for each in read(mib).neighbours] == [
        ("Gi0/44", "far"),
        ("XGi0/1", "other"),
    ]


@pytest.mark.parametrize(
    "table",
    [
        remote("104.54.1.7", table="1.3.6.1.4.1.6527.3.1.2.59.4.1.1"),
        remote("0.54.1.7", table="1.3.111.2.802.1.1.13.1.4.1.1", first=6),
        remote("49") | {f"{MIKROTIK_PORT}.49": 54},
        remote("0.0.49") | {f"{MIKROTIK_PORT}.49": 54},
        remote("54"),
        remote("54.1"),
        remote("0.54"),
        remote("49.54", table="1.3.6.1.4.1.3320.127.1.4.1.1"),
        remote("49.54", table="1.3.6.1.4.1.52642.127.1.4.1.1"),
        row("1.3.6.1.4.1.11863.6.35.1.2.2.1", "54.1", {4: b"8C:60:4F:19:16:3A", 6: b"e1", 9: b"far"}),
        {"1.3.6.1.4.1.9.9.23.1.2.1.1.6.54.3": b"far", "1.3.6.1.4.1.9.9.23.1.2.1.1.7.54.3": b"e1"},
    ],
    ids=["nokia", "v2", "mikrotik", "0.0.n", "port", "port.n", "mark.port", "bdcom", "fs", "tp-link", "cdp"],
)
def test_other_neighbour_tables_and_indexes(read, table):
    assert [(each.local_port, each.name, each.port) for each in read(TWO_PORTS | table).neighbours] == [
        ("XGi0/1", "far", "e1")
    ]


def test_mikrotik_s_neighbour_number_is_never_taken_for_a_port(read):
    report = read(TWO_PORTS | made_by(14988) | remote("0.0.49") | remote("0.0.54"))
    assert [each.local_port for each in report.neighbours] == ["port of neighbour 49", "port of neighbour 54"]
    assert len(report.warnings) == 2


@pytest.mark.parametrize("owner", [interface(9, "vlan1", type=53, mac=MAC[::-1]), {f"{IF}.6.49": MAC[::-1]}])
def test_a_mac_that_is_the_id_of_every_port_tells_none(read, owner):
    ids = {f"{LLDP}.3.7.1.3.{number}": MAC[::-1] for number in (49, 54)}
    report = read(TWO_PORTS | owner | ids | remote("0.49.1") | remote("0.54.1"))
    assert [each.local_port for each in report.neighbours] == ["Gi0/44", "XGi0/1"]


@pytest.mark.parametrize("first_state", [1, 2])
def test_two_interfaces_with_one_name(read, first_state):
    mib = interface(10, "1/1", state=first_state) | interface(20, "1/1", 100_000) | remote("0.1.1")
    report = read(mib | {f"{LLDP}.3.7.1.3.1": b"1/1", f"{BRIDGE}.1": 20})
    assert {port.name: port.index for port in report.ports}[report.neighbours[0].local_port] == 20


def test_a_blank_row_is_no_neighbour_but_one_with_a_description_is(read):
    blank = {"name": b"", "port": bytes(4), "chassis": b"00:00:00:00:00:00"}
    mib = (
        TWO_PORTS
        | remote("0.49.1", **blank)
        | remote("0.54.1", **blank)
        | {f"{LLDP}.4.1.1.8.0.54.1": b"NIC 1"}
    )
    assert [each.local_port for each in read(mib).neighbours] == ["XGi0/1"]


def test_a_row_whose_ids_are_hidden_is_a_neighbour(read):
    assert len(read(TWO_PORTS | {f"{LLDP}.4.1.1.9.0.49.1": b""}).neighbours) == 1


def test_a_cdp_id_can_be_a_binary_mac(read):
    report = read(
        TWO_PORTS | {"1.3.6.1.4.1.9.9.23.1.2.1.1.6.54.3": MAC, "1.3.6.1.4.1.9.9.23.1.3.4.0": MAC[::-1]}
    )
    assert (report.neighbours[0].chassis_id, report.chassis_ids) == (MAC.hex(":"), (MAC[::-1].hex(":"),))


@pytest.mark.parametrize("version", ["1", "2c"])
def test_a_counter_without_its_leading_zero_does_no_harm(agents, poll_agent, version):
    agent = agents.add(TWO_PORTS | {f"{IF}.10.49": 0} | remote("0.49.1"), "c")
    counter = (1, 3, 6, 1, 2, 1, 2, 2, 1, 10, 49)
    agent.tamper = lambda _, found: binding(counter, b"\x41\x04\xf0\0\0\0") if found[0] == counter else found
    assert len(poll_agent(agent, version=version).ports) == 2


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
    report = read(mib | {f"{LLDP}.3.8.1.3.1.4.192.0.2.1": 5, f"{LLDP}.4.2.1.3.777.49.1.1.4.192.0.2.2": 2})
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
