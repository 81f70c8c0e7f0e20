"""Against net-snmp's real agent."""

import json

import pytest

from tests.lab.netsnmp import Namespaces, answering_from, free_udp_port, snmpd, wait_for

AUTH, PRIVACY = "auth-s3cret-key", "priv-s3cret-key"
# A short hash with a long key is where the two kinds of AES-192 and AES-256 differ.
USERS = [
    *(("MD5", "DES"), ("SHA", "AES"), ("SHA-224", "AES"), ("SHA-256", "AES"), ("SHA-384", "AES")),
    *(
        ("SHA-512", "AES-256"),
        ("SHA", "AES-192"),
        ("SHA", "AES-256"),
        ("SHA", "AES-192-C"),
        ("SHA", "AES-256-C"),
    ),
]


@pytest.fixture(scope="module")
def port(tmp_path_factory):
    port = free_udp_port()
    lines = [f"agentaddress udp:127.0.0.1:{port}", "rocommunity old-gear 127.0.0.1"]
    for auth, privacy in USERS:
        lines += [
            f"createUser {auth}{privacy} {auth} {AUTH} {privacy} {PRIVACY}",
            f"rouser {auth}{privacy} priv",
        ]
    lines += [f"createUser signed SHA {AUTH}", "rouser signed auth", "createUser open", "rouser open noauth"]
    with snmpd(tmp_path_factory.mktemp("snmpd"), lines):
        yield port


def user(auth, privacy, **changes):
    keys = {"auth_protocol": auth, "auth_key": AUTH, "priv_protocol": privacy, "priv_key": PRIVACY}
    return {"version": 3, "username": auth + privacy, **keys, **changes}


def poll(space, port, blocks, timeout, concurrency=32):
    devices = [
        {"name": name, "snmp": {"port": port, **block}, "host": "127.0.0.1"} for name, block in blocks.items()
    ]
    space.inventory(defaults={"timeout": timeout}, devices=devices, polling={"concurrency": concurrency})
    run = space.run("collect")
    space.assert_no_trace_of(run, AUTH, PRIVACY, "wr0ng-s3cret")
    return space.failures()


def test_every_version_level_and_algorithm(space, port):
    blocks = {auth + privacy: user(auth, privacy) for auth, privacy in USERS}
    blocks["signed"] = {"version": 3, "username": "signed", "auth_key": AUTH}
    blocks["open"] = {"version": 3, "username": "open"}
    blocks |= {version: {"version": version, "community": "old-gear"} for version in ("1", "2c")}
    assert poll(space, port, blocks, "20s") == {}


def test_wrong_credentials_fail_alone_each_with_its_cause(space, port):
    wrong = {
        "user": (user("SHA", "AES", username="nobody"), "`username`"),
        "auth": (user("SHA", "AES", auth_key="wr0ng-s3cret"), "`auth_key`"),
        "privacy": (user("SHA", "AES", priv_key="wr0ng-s3cret"), "`priv_key`"),
        "cisco": (user("SHA", "AES-256", priv_protocol="aes256c"), "Cisco's is aes256c"),
        "level": ({"version": 3, "username": "SHAAES", "auth_key": AUTH}, "security level"),
    }
    failures = poll(
        space, port, {"right": user("SHA", "AES"), **{name: each[0] for name, each in wrong.items()}}, "2s"
    )
    assert failures.keys() == wrong.keys()
    assert [name for name, (_, words) in wrong.items() if words not in failures[name]] == []


def test_an_engine_passes_from_one_set_of_keys_to_another(space, port):
    blocks = {f"r{at}": user("SHA", "AES", auth_key="wr0ng-s3cret" if at % 2 else AUTH) for at in range(8)}
    assert sorted(poll(space, port, blocks, "20s", concurrency=1)) == ["r1", "r3", "r5", "r7"]


def test_a_version_3_answer_from_another_address_is_named(space, port):
    with answering_from("127.0.0.2", port) as front:
        failures = poll(space, front, {"a": user("SHA", "AES")}, "20s")
    assert "the answer came from 127.0.0.2" in failures["a"]


def test_a_plan_on_routers_that_run_lldpd(space):
    wiring = [("r1", "eth1", "r2", "eth1"), ("r1", "eth2", "r2", "eth2"), ("r2", "eth3", "r3", "eth1")]
    access = [
        "rocommunity lab 192.0.2.0/24",
        f"createUser SHA-256AES SHA-256 {AUTH} AES {PRIVACY}",
        "rouser SHA-256AES priv",
    ]
    with Namespaces() as lab:
        for name in ("r1", "r2", "r3"):
            lab.add_router(name)
        for cable in wiring:
            lab.cable(*cable)
        lab.start("r1", access, ["configure lldp portidsubtype ifname"])
        lab.start("r2", access)
        lab.start("r3", [*access, "interface eth1 6 1000000000"])
        for name, rows in (("r1", 2), ("r2", 3), ("r3", 1)):
            wait_for(lambda name=name, rows=rows: len(lab.neighbour_names(name, "lab")) == rows, "LLDP")
        devices = [{"name": name, "host": host} for name, host in lab.hosts.items()]
        space.inventory(defaults={"snmp": user("SHA-256", "AES")}, devices=devices)
        space.policy(targets=["r3"], sources=["r1"])
        result = json.loads(lab.netsensor(space.root, "plan", "--quality", "1", "--format", "json"))
    assert (result["sensors"], result["baseline_mbps"]) == (["r2"], 10_000)
    links = space.run("links", "--format", "json")
    ends = ("source", "source_port", "target", "target_port")
    assert [tuple(edge[key] for key in ends) for edge in links.json["edges"]] == wiring
    space.assert_no_trace_of(links, AUTH, PRIVACY)
    assert "The ends of r2 eth3 -- r3 eth1 disagree" in links.err
