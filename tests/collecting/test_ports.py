import csv

import pytest
import yaml

from netsensor.workspace import INVENTORY
from tests.collecting.plant import states, unexplained
from tests.lab.scripted import G, device, port, sees, summary
from tests.lab.workspace import notes

A = device(
    sees("e1", "b", "e1"),
    sees("e2", "x"),
    port("e10", 100 * G, description="=SRV [red]web"),
    port("e3", None),
    port("e4", up=False),
    *map(port, ("mgmt0", "e9", "e1.7", "Loopback0", "Vlan1", "Port-channel1")),
)
PAIR = {"a": A, "b": device(sees("e1", "a", "e1"))}


def test_every_physical_port_that_is_up_has_one_state(net):
    topology = net.topology(PAIR, defaults={"ignore_ports": "e9"})
    assert {port.label: (port.state, port.reason, port.neighbour) for port in topology.ports} == {
        "a e1": ("link", "lldp on a, lldp on b", "b"),
        "b e1": ("link", "lldp on a, lldp on b", "a"),
        "a e2": ("external", "lldp on a", "x"),
        "a e3": ("unexplained", "no neighbour or rule", None),
        "a e10": ("unexplained", "no neighbour or rule", None),
        "a e9": ("ignored", "by `ignore_ports`", None),
        "a mgmt0": ("ignored", "management port", None),
    }


def test_rules_for_other_ports_touch_only_what_is_unexplained(net):
    a = device(
        sees("e1", "web-1"), *(port(f"e{at}", description="SRV web") for at in (1, 2)), port("e3"), port("e4")
    )
    rules = [
        {"description": "srv *", "ignore": True},
        {"ports": {"A": "e3"}, "neighbour": "b"},
        {"device": "b", "port": "e1", "neighbour": "a"},
        {"port": "e4", "role": "customer"},
    ]
    topology = net.topology({"a": a, "b": device(port("e1"))}, other_ports=rules)
    assert summary(topology) == ["a e1 -- web-1 10", "a e3 -- b e1 10", "a e4 -- a:e4 10"]
    assert list(states(topology).values()) == ["external", "ignored", "link", "external", "link"]


def test_a_speed_can_be_given_to_an_unexplained_port(net):
    topology = net.topology(
        {"a": device(port("e1", None))}, speeds=[{"device": "a", "port": "e1", "capacity": "2G"}]
    )
    assert [(port.state, port.bps) for port in topology.ports] == [("unexplained", 2 * G)]


def test_an_account_spells_its_port_as_the_link_does(net):
    link = {"a": "a", "a_port": "TenGigabitEthernet1/1", "b": "x", "capacity": "10G"}
    topology = net.topology({"a": device(port("Te1/1"))}, links=[link])
    assert states(topology) == {"a TenGigabitEthernet1/1": "external"}


def test_the_ports_of_an_exported_file_survive_and_can_be_settled(net):
    net.configure(PAIR)
    exported = net.space.collect()
    net.reports = {}
    assert net.topology(files=["../out.json"]).ports == exported.ports
    topology = net.topology(
        links=[{"a": "A", "a_port": "e3", "b": "b", "capacity": "1G"}],
        external_ports=[{"role": "server", "description": "*srv*"}],
        defaults={"ignore_ports": "e9"},
    )
    assert (unexplained(topology), "a e10 -- a:e10 100" in summary(topology)) == ({}, True)
    assert not notes(topology, "warning")


def test_the_command_lists_ports_as_a_table_json_and_csv(net):
    net.configure(PAIR)
    assert "3 unexplained (110 Gbit/s, 1 of unknown speed)" in net.space.run("collect").out
    lines = net.space.run("ports", "A", "--unexplained").out.splitlines()
    assert [line.split()[1] for line in lines[1:]] == ["e3", "e9", "e10"]
    assert lines[-1].split() == [
        "a",
        "e10",
        "unexplained",
        "100",
        "Gbit/s",
        "no",
        "neighbour",
        "or",
        "rule",
        "=SRV",
        "[red]web",
    ]
    listed = net.space.run("ports", "--format", "json").json["ports"]
    assert (
        listed[0].items() >= {"port": "e1", "state": "link", "speed_mbps": 10_000, "neighbour": "b"}.items()
    )
    rows = list(csv.DictReader(net.space.run("ports", "--format", "csv").out.splitlines()))
    assert (len(rows), rows[4]["description"]) == (len(listed), "'=SRV [red]web")
    assert "no device with ports fits 'x'" in net.space.run("ports", "x").err


def pasted(net, *arguments):
    text, path = net.space.run("ports", "--suggest", *arguments).out, net.space.root / INVENTORY
    path.write_text(path.read_text().rstrip("\n") + text)
    return text


def left(net):
    return net.space.run("ports", "--unexplained", "--format", "json").json["ports"]


def test_pasting_the_suggestion_once_settles_a_network_of_40_routers(net, plant):
    routers = [f"r{number:02}" for number in range(40)]
    for at, name in enumerate(routers):
        plant.cable(name, routers[at - 1], 100 * G, lldp=at % 2, igp="ospf")
        for number in range(4):
            plant.port(name, description=f"srv-{at}-{number} eth0")
            plant.port(name, G, description=f"CUST: firm {at}{number} (backup on {routers[at - 2]})")
        plant.port(name, description=("", f"firm{at} 'x' #1", "[SPARE] \u00f8\x07", "OOB console")[at % 4])
    for name in routers[:4]:
        plant.port(name, 100 * G, description="*** AMS-IX ***")
        plant.port(name, 100 * G, description="Transit: static")
    plant.port("r07", description="to r21.example.net"), plant.port("r21", description="core_r07_et0")
    net.snapshot(plant.reports(), external_ports=[{"role": "transit", "description": "transit*"}])
    assert len(left(net)) == 366
    text = pasted(net)
    rules = yaml.safe_load(text)["other_ports"]
    assert (left(net), len(rules) <= 10) == ([], True)
    assert {"description": "CUST:*", "role": "customer"} in rules
    assert "An attack that enters by an ignored port is never counted" in text
    edges = net.space.run("links", "r07", "--format", "json").json["edges"]
    assert [edge["target"] for edge in edges if edge["target"] == "r21"] == ["r21"]
    assert net.space.run("ports", "--suggest").out == ""


@pytest.mark.parametrize("margin", ["", "    "])
def test_a_suggestion_continues_the_rules_that_end_the_inventory(net, margin):
    net.snapshot(PAIR)
    path = net.space.root / INVENTORY
    path.write_text(f"{path.read_text()}other_ports:  # mine\n\n{margin}- port: e9\n{margin}  ignore: true\n")
    pasted(net)
    assert left(net) == []


def test_a_suggestion_says_how_to_add_it_to_rules_that_stand_earlier(net):
    net.snapshot(PAIR, other_ports=[{"port": "e9", "ignore": True}])
    assert "add these rules to that list" in net.space.run("ports", "--suggest").out
    run = net.space.run("ports", "--suggest", "--output", net.space.root / INVENTORY)
    assert (run.code, "would replace the inventory" in run.err) == (1, True)


@pytest.mark.parametrize("width", [80, 200])
def test_links_gives_one_line_a_link_at_any_width(net, plant, monkeypatch, width):
    plant.cable("osl-core1", "bgo-core2", 100 * G, lldp=1, igp="isis", metrics=(10, 70))
    plant.add(
        "osl-core1", "neighbours", sees(plant.port("osl-core1", description="TRANSIT " + "x" * 60), "carrier")
    )
    net.snapshot(plant.reports())
    monkeypatch.setenv("COLUMNS", str(width))
    lines = net.space.run("links").out.splitlines()
    assert (len(lines), max(map(len, lines)) <= width) == (3, True)
    assert ("70/10 isis" if width == 80 else "isis on bgo-core2, isis on osl-core1") in lines[1]
    assert "TRANSIT xx" in lines[2]
