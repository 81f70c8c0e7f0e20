import pytest

from netsensor.demo.routers import mib_of
from netsensor.topology.model import Link, Topology
from netsensor_collectors.snmp import agent as walker
from tests.lab.agents import END_OF_MIB, GENERAL_ERROR, binding
from tests.lab.network import COMMUNITY, Lab
from tests.lab.workspace import cables

NETWORK = Topology.of(
    (), [Link("a", "b", 10**10, 10**10, f"e{number}", f"x{number}") for number in range(30)]
)
REMOTES = (1, 0, 8802, 1, 1, 2, 1, 4, 1, 1, 5, 0)


@pytest.fixture
def lab(space):
    with Lab(NETWORK, space.root) as running:
        yield running


def failure_of_a(space, lab, **settings):
    lab.device("a").update(settings)
    lab.configure()
    run = space.run("collect")
    assert (run.code, list(space.failures())) == (4, ["a"])
    space.assert_no_trace_of(run, COMMUNITY, "wr0ng-s3cret")
    return space.failures()["a"]


def test_a_dead_device_is_tried_a_fixed_number_of_times(space, lab):
    lab.agents["a"].silent_after = 0
    assert "no answer (3 tries of 0.2 s): the device is down" in failure_of_a(
        space, lab, timeout="0.2s", retries=2
    )
    assert lab.agents["a"].requests == 3


def test_a_wrong_community(space, lab):
    snmp = {**lab.device("a")["snmp"], "community": "wr0ng-s3cret"}
    assert "wrong community" in failure_of_a(space, lab, timeout="0.2s", snmp=snmp)


def test_an_agent_that_stops_at_any_request_fails_its_device(space, lab):
    space.collect()
    needed = lab.agents["a"].requests
    lab.configure(polling={"max_age": 0})
    for answered in (3, needed - 1):
        lab.agents["a"].requests, lab.agents["a"].silent_after = 0, answered
        assert "stopped answering mid-walk" in failure_of_a(space, lab, timeout="1s", retries=0)


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        (lambda asked: binding(asked, b"\x04\x00"), "OIDs do not increase"),
        (lambda asked: binding((*REMOTES, 1, 1), b"\x04\x00"), "OIDs do not increase"),
        (lambda asked: binding(asked, END_OF_MIB), "broke off"),
        (lambda asked: binding((*asked[:-1], asked[-1] + 1), b"\x04\x00"), "more than 200 rows"),
    ],
    ids=["repeats", "loops", "ends early", "never ends"],
)
def test_an_agent_that_goes_astray_mid_table(space, lab, monkeypatch, fault, words):
    monkeypatch.setattr(walker, "MAX_ROWS", 200)
    lab.agents["a"].tamper = lambda asked, row: fault(asked) if asked[:-1] == (*REMOTES, 9) else row
    assert words in failure_of_a(space, lab)


def test_the_deadline_ends_an_endless_walk(space, lab):
    lab.agents["a"].tamper = lambda asked, row: binding(
        (*asked, 1) if len(asked) < 16 else (*asked[:-1], asked[-1] + 1), b"\x04\x00"
    )
    assert "not finished after 0.3 s" in failure_of_a(space, lab, deadline="0.3s")


def test_an_error_status_and_an_empty_view_are_failures(space, lab):
    lab.agents["a"].error_status = GENERAL_ERROR
    assert "genErr" in failure_of_a(space, lab)
    lab.agents["a"].error_status = 0
    lab.agents["a"].load({"1.3.6.1.2.1.1.5.0": b"a"})
    assert "no interfaces" in failure_of_a(space, lab)


def test_a_malformed_value(space, lab):
    lab.agents["a"].tamper = lambda asked, row: binding(row[0], b"\x04\x7f")
    assert "malformed" in failure_of_a(space, lab)


def test_a_user_name_that_snmp_cannot_carry(space):
    space.inventory(
        devices=[{"name": "a", "host": "127.0.0.1", "snmp": {"version": 3, "username": "u" * 35}}]
    )
    assert "at most 32 characters" in " ".join(space.run("collect").err.split())


def test_a_host_that_is_no_name(space, lab):
    assert "not an address" in failure_of_a(space, lab, host="a..b")


def test_version_1_and_a_small_buffer_give_the_same_network(space, lab):
    lab.device("a")["snmp"]["version"] = 1
    lab.agents["b"].most_values = 5
    lab.configure()
    topology = space.collect()
    assert cables(topology) == cables(NETWORK)
    assert {link.origin for link in topology.links} == {"lldp on a, lldp on b"}


def test_ipv6_beside_ipv4(space, lab):
    try:
        agent = lab.add(mib_of(lab.routers["a"]), COMMUNITY, "::1")
    except OSError:
        pytest.skip("this machine has no IPv6 loopback")
    lab.device("a").update(host="::1", snmp={"port": agent.port})
    lab.configure()
    assert (cables(space.collect()), lab.agents["a"].requests) == (cables(NETWORK), 0)
