"""NAPALM's real drivers, over real SSH and HTTPS."""

import socket
from dataclasses import replace

import pytest

from netsensor.demo.routers import routers_of
from netsensor.topology.formats import read_topology
from netsensor.topology.model import Link, Node, Topology
from tests.lab import eos, ios
from tests.lab.network import COMMUNITY, Lab
from tests.lab.scripted import G
from tests.lab.workspace import cables, notes

NETWORK = """
nodes: [{name: transit-a, role: transit, external: true}]
links:
  - {a: cisco, a_port: HundredGigabitEthernet0/1, b: transit-a, capacity: 100G}
  - {a: cisco, a_port: TenGigabitEthernet1/1, b: arista, b_port: Ethernet1, capacity: 10G}
  - {a: cisco, a_port: TenGigabitEthernet1/2, b: arista, b_port: Ethernet2, capacity: 10G}
  - {a: cisco, a_port: GigabitEthernet1/3, b: core, b_port: ge-0/0/1, capacity: 1G}
  - {a: arista, a_port: Ethernet3, b: core, b_port: et-0/0/2, capacity: 40G}
  - {a: core, a_port: et-0/0/3, b: dc, b_port: eth0, capacity: 100G}
"""
DARK = Topology.of(
    [Node("up-1", external=True, asns=(64500,)), Node("up-2", external=True, asns=(4200000001,))],
    [
        Link("cisco", "up-1", 100 * G, 100 * G, "HundredGigE0/1"),
        Link("arista", "up-2", G, G, "Ethernet3"),
        Link("cisco", "arista", 10 * G, 10 * G, "TenGigabitEthernet1/1", "Ethernet1"),
        Link("cisco", "arista", 10 * G, 10 * G, "TenGigabitEthernet1/2", "Ethernet2"),
    ],
)
SECRETS = (ios.PASSWORD, eos.PASSWORD, COMMUNITY, "wr0ng-s3cret")


def without_lldp(name):
    router = routers_of(DARK, routed=True)[name]
    return replace(router, ports=[replace(port, peer=None, description="") for port in router.ports])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("drivers")


@pytest.fixture(scope="module")
def network(folder):
    (folder / "network.yaml").write_text(NETWORK)
    return read_topology(folder / "network.yaml")


@pytest.fixture(scope="module")
def ssh(network, folder):
    commands = ios.commands_of(routers_of(network)["cisco"])
    shaped = {**commands, "show interfaces": commands["show interfaces"].replace("BW 1000000 K", "BW 2500 K")}
    hosts = {"cisco": commands, "hung": {**commands, "show lldp neighbors detail": None}, "shaped": shaped}
    hosts["dark"] = ios.commands_of(without_lldp("cisco"))
    with ios.ios_routers(hosts, folder) as ports:
        yield ports


@pytest.fixture(scope="module")
def https(network, folder):
    with eos.eos_router(routers_of(network)["arista"], folder) as server:
        yield server


@pytest.fixture(autouse=True)
def environment(monkeypatch, tmp_path):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("IOS", ios.PASSWORD)
    monkeypatch.setenv("EOS", eos.PASSWORD)


def block(driver, port, arguments=None, **changes):
    login = {"username": ios.USERNAME, "password": "env:EOS" if driver == "eos" else "env:IOS"}
    return {"driver": driver, **login, "optional_args": {"port": port, **(arguments or {})}, **changes}


def failures(space, blocks, **defaults):
    devices = [{"name": name, "host": "127.0.0.1", "napalm": each} for name, each in blocks.items()]
    space.inventory(defaults=defaults, devices=devices)
    run = space.run("collect")
    space.assert_no_trace_of(run, *SECRETS)
    assert run.code == (4 if space.failures() else 0)
    assert run.out == "" or run.out.startswith("Snapshot")
    return space.failures()


def test_a_mixed_network_gives_the_graph_and_the_plan_of_its_file(space, network, folder, ssh, https):
    space.policy(targets=["dc"], sources=[{"role": "transit"}])
    with Lab(network, space.root) as lab:
        lab.device("cisco").update(collector="napalm", timeout="30s")
        lab.device("cisco")["napalm"] = block("ios", ssh["cisco"], known_hosts=str(folder / "known_hosts"))
        lab.device("arista").update(collector=["snmp", "napalm"], timeout="30s")
        lab.device("arista")["napalm"] = block("eos", https.server_port, ca_file=str(folder / "eos.pem"))
        lab.configure()
        run = space.run("plan", "--quality", "1", "--format", "json")
        lab.device("arista")["collector"] = "napalm"
        lab.configure()
        topology = space.collect()
    assert (cables(topology), topology.nodes, topology.notes) == (cables(network), network.nodes, ())
    on_file = space.run("plan", "--quality", "1", "--format", "json", "--topology", folder / "network.yaml")
    for key in ("sensors", "baseline_mbps", "uncontrolled_mbps"):
        assert run.json[key] == on_file.json[key]
    assert run.json["topology"]["links"] == len(network.links)
    assert {command.split()[0] for command in https.commands} == {"enable", "show"}
    space.assert_no_trace_of(run, *SECRETS)


def test_a_plan_on_links_known_only_by_subnet_and_bgp(space, ssh):
    with eos.eos_router(without_lldp("arista"), space.root) as server:
        blocks = {"cisco": ("ios", ssh["dark"]), "arista": ("eos", server.server_port)}
        assert not failures(space, {name: block(*each, verify=False) for name, each in blocks.items()})
    space.policy(targets=["arista"], sources=[{"asn": 64500}])
    plan = space.run("plan", "--offline", "--quality", "1", "--format", "json").json
    assert (plan["sensors"], plan["baseline_mbps"], plan["coverage"]["unexplained"]) == (["cisco"], 20_000, 0)
    links = space.run("links", "--format", "json").json["edges"]
    assert sorted((*sorted((each["source"], each["target"])), each["capacity_mbps"]) for each in links) == [
        ("AS4200000001", "arista", 1000),
        ("AS64500", "cisco", 100_000),
        *[("arista", "cisco", 10_000)] * 2,
    ]


def test_a_device_that_fails_one_of_its_collectors_is_reported_and_counts(space, network, https):
    with Lab(network, space.root) as lab:
        lab.device("arista").update(collector=["snmp", "napalm"], napalm=block("eos", https.server_port))
        lab.configure()
        topology = space.collect()
    assert (cables(topology), list(space.failures())) == (cables(network), ["arista"])
    assert "arista failed one collector" in notes(topology, "missing")


def test_host_keys_are_verified_unless_the_inventory_opts_out(space, ssh, folder):
    import paramiko

    port = ssh["cisco"]
    changed = space.write(
        "changed", f"[127.0.0.1]:{port} ssh-rsa {paramiko.RSAKey.generate(2048).get_base64()}\n"
    )
    blocks = {
        driver: block(driver, port) for driver in ("ios", "nxos_ssh", "iosxr", "iosxr_netconf", "junos")
    }
    blocks["eos"] = block("eos", port, {"transport": "ssh"})
    others = {
        "changed": block("ios", port, known_hosts=str(changed)),
        "opted-out": block("ios", port, verify=False),
        "netmiko-s-way": block("ios", port, {"ssh_strict": False}),
    }
    found = {name: problem.split(": ")[1] for name, problem in failures(space, blocks | others).items()}
    assert found == {**dict.fromkeys(blocks, "unknown host key"), "changed": "the host key has changed"}
    space.write(".ssh/known_hosts", (folder / "known_hosts").read_text())
    netconf = {driver: block(driver, port, password="wr0ng-s3cret") for driver in ("iosxr_netconf", "junos")}
    found = failures(space, {"trusted": block("ios", port), **netconf})
    assert {name: problem.split(": ")[1] for name, problem in found.items()} == dict.fromkeys(
        netconf, "the login was refused"
    )


def test_certificates_are_verified_unless_the_inventory_opts_out(space, https):
    port = https.server_port
    blocks = {driver: block(driver, port) for driver in ("eos", "nxos")}
    others = {
        "opted-out": block("eos", port, verify=False),
        "pyeapi-s-way": block("eos", port, {"enforce_verification": False}),
    }
    found = failures(space, blocks | others)
    assert found.keys() == blocks.keys()
    assert all("certificate is not trusted" in problem for problem in found.values())


def test_a_wrong_password_is_tried_once(space, ssh, https):
    https.commands.clear()
    wrong = {"password": "wr0ng-s3cret", "verify": False}
    blocks = {"ios": block("ios", ssh["cisco"], **wrong), "eos": block("eos", https.server_port, **wrong)}
    found = failures(space, blocks, retries=3)
    assert [name for name, problem in found.items() if "login was refused" in problem] == ["eos", "ios"]
    assert https.commands.count("show version") == 1


def test_a_hung_session_ends_at_the_timeout_or_the_deadline(space, ssh):
    hung = {"hung": block("ios", ssh["hung"], {"read_timeout_override": 2}, verify=False)}
    assert "a hung session" in failures(space, hung)["hung"]
    with socket.create_server(("127.0.0.1", 0)) as mute:
        found = failures(space, {"mute": block("ios", mute.getsockname()[1])}, deadline="0.5s")
    assert "not finished after 0.5 s" in found["mute"]


def test_a_dead_device(space):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        found = failures(
            space, {driver: block(driver, closed.getsockname()[1]) for driver in ("ios", "eos", "junos")}
        )
    assert [problem.split(": ")[1] for problem in found.values()] == ["cannot connect"] * 3


def test_a_configured_bandwidth_is_called_out(space, ssh):
    space.inventory(
        devices=[{"name": "a", "host": "127.0.0.1", "napalm": block("ios", ssh["shaped"], verify=False)}]
    )
    assert "counts as 2.5 Mbit/s, but that may be a configured `bandwidth`" in notes(
        space.collect(), "warning"
    )
