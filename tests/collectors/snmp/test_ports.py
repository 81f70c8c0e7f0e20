"""Each port's kind and speed, and what is below it."""

import pytest

from tests.collectors.snmp.mibs import STACK, interface, made_by

M, G = 10**6, 10**9
SATURATED = 2**32 - 1


def test_kinds(read):
    kinds = {
        "physical": {
            "xe-0/0/0": 6,
            "et-0/0/1": 53,
            "fxp0": 6,
            "P1.1": 6,
            "london": 6,
            "radio": 1,
            "odd": 999,
        },
        "bundle": {"ae0": 161, "uplinks": 161, "Po1": 53, "bond0": 6},
        "logical": {"xe-0/0/0.0": 53, "ae0.0": 161, "Vlan7": 6, "irb.7": 53, "to-core": 142, "guests": 135},
        "virtual": {"lo0": 24, "lo0.0": 53, "gr-0/0/0.1": 53, "vpn": 131, "em1": 6, "Nu0": 1, "1/1/c1": 6},
    }
    mib = made_by(2636)
    for index, (name, if_type) in enumerate((each for names in kinds.values() for each in names.items()), 1):
        mib |= interface(index, name, type=if_type)
    found = {port.name: port.kind for port in read(mib).ports}
    assert found == {name: kind for kind, names in kinds.items() for name in names}


def test_em1_is_a_real_port_on_anything_but_junos(read):
    assert read(interface(1, "em1", type=6)).ports[0].kind == "physical"


@pytest.mark.parametrize("binding", [{f"{STACK}.2.1": 1}, {"1.3.6.1.4.1.6527.3.1.2.3.4.1.5.1.2": 1}])
def test_what_is_below_a_logical_port(read, binding):
    ports = read(interface(1, "1/1/1", type=6) | interface(2, "to-core", type=142) | binding).ports
    assert [(port.lower, port.bundle) for port in ports] == [((), None), (("1/1/1",), None)]


@pytest.mark.parametrize(
    ("name", "high_speed", "speed", "bps", "doubted"),
    [
        ("net0", 1410, 1410065408, 10 * G, True),
        ("net0", None, 1410065408, 10 * G, True),
        ("net0", 1215, None, 100 * G, True),
        ("net0", 0, 25 * G % 2**32 - 2**32, 25 * G, True),
        ("bond0", 2820, 20 * G % 2**32, 20 * G, True),
        ("net0", 1410, 1410 * M, 1410 * M, False),
        ("net0", 4294, SATURATED, None, True),
        ("net0", 4_000_000_000, SATURATED, None, True),
        ("bond0", 4_000_000_000, 0, None, True),
        ("net0", 144_400_000, 54 * M, 54 * M, True),
        ("Te0/0/1", 10, 10 * M, 10 * G, True),
        ("HundredGigE0/0/0/1", 1000, G, 100 * G, True),
        ("Te0/0/1", 100, 100 * M, 100 * M, True),
        ("Te0/0/1", 2000, 2 * G, 2 * G, True),
        ("Te0/0/1", 1000, G, G, False),
        ("Gi0/1", 100, 100 * M, 100 * M, False),
    ],
)
def test_speeds_that_overflowed_or_are_absurd_or_configured(read, name, high_speed, speed, bps, doubted):
    counters = {} if speed is None else {"speed": speed}
    (port,) = read(interface(1, name, high_speed, type=6, **counters)).ports
    assert (port.bps, bool(port.speed_doubt)) == (bps, doubted)
