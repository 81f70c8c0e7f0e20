"""Whatever part of the evidence is hidden, the worst case is never below the true attack."""

import random
from collections import Counter
from dataclasses import replace
from datetime import UTC, datetime

import networkx as nx
import pytest

from netsensor.collecting.assemble import assemble
from netsensor.collecting.memory import DeviceRecord, Memory
from tests.collecting.plant import Plant, unexplained
from tests.lab.scripted import G, sees

ROUTERS = [f"r{number}" for number in range(6)]
NOW = datetime(2030, 1, 1, tzinfo=UTC)
SEEDS = 90


def random_plant(rng):
    plant, igp = Plant(), rng.choice(["ospf", "isis"])

    def shape():
        return {
            "bps": rng.choice([1, 10, 100]) * G,
            "members": rng.choice([0, 0, 2, 3]),
            "unit": rng.random() < 0.3,
        }

    tree = [(name, rng.choice(ROUTERS[:at])) for at, name in enumerate(ROUTERS) if at]
    for a, b in (*tree, *(rng.sample(ROUTERS, 2) for _ in range(4))):
        routing = rng.choice([{"igp": igp}, {"igp": igp, "subnet": False}, {}])
        plant.cable(a, b, **shape(), lldp=rng.choice([0, 1, 3]), **routing)

    def attached(devices, hub):
        ends = []
        for device in devices:
            form = shape()
            name, wires = plant.attach(device, **form)
            plant.cables += [(device, hub, form["bps"])] * len(wires)
            ends.append((device, name, wires))
        return ends

    ends = [end[:2] for end in attached(rng.sample(ROUTERS, 3), "lan:10.9.0.0/24")]
    plant.route(ends, "10.9.0.0/24", rng.choice([igp, None]))
    for at, (device, name, _) in enumerate(attached(rng.sample(ROUTERS, 2), "lan:203.0.113.0/24")):
        plant.peer(device, name, f"203.0.113.{10 * at + 1}/24", 64510, 64511)
    for asn in (64500, 64501):
        hub = rng.choice([f"AS{asn}", f"carrier-{asn}"])
        ((device, name, wires),) = attached([rng.choice(ROUTERS)], hub)
        plant.peer(device, name, f"192.0.2.{asn % 100 * 4 + 1}/30", asn)
        if hub.startswith("carrier"):
            plant.add(device, "neighbours", *(sees(wire, hub, wire) for wire in wires))
    return plant


def hidden(report, rng, share):
    tables = ("interface_addresses", "router_ids", "bgp_peers", "adjacencies", "neighbours")
    report = replace(report, **{table: () for table in tables if rng.random() < share})
    if rng.random() < share:
        report = replace(report, ports=tuple(replace(port, bundle=None) for port in report.ports))
    return replace(report, neighbours=tuple(row for row in report.neighbours if rng.random() >= share))


@pytest.fixture
def topology_of(net):
    inventory = net.configure(dict.fromkeys(ROUTERS))

    def reconciled(reports):
        records = {(name, "snmp"): DeviceRecord(report=each, seen_at=NOW) for name, each in reports.items()}
        return assemble(inventory, Memory(records), (), taken_at=NOW, now=NOW).topology

    return reconciled


def attack(cables, sources, entries, target, sensors):
    """`entries` are attackers of a bounded speed, each at a node."""
    graph, capacity = nx.DiGraph(), Counter()
    for a, b, bps in cables:
        capacity.update({(a, b): bps, (b, a): bps})
    for node, bps in entries:
        capacity["attack", node] += bps
    graph.add_edges_from((*arc, {"capacity": bps}) for arc, bps in capacity.items())
    graph.add_edges_from(("attack", source) for source in sources)
    graph.add_nodes_from(["attack", target])
    graph.remove_nodes_from(sensors)
    return nx.maximum_flow_value(graph, "attack", target)


def cables_of(topology):
    return [(link.a, link.b, link.bps) for link in topology.links]


def test_with_all_the_evidence_the_topology_is_exact(topology_of):
    for seed in range(SEEDS // 3):
        plant = random_plant(random.Random(seed))
        topology = topology_of(plant.reports())
        found, true = (
            sorted((*sorted((a, b)), bps) for a, b, bps in each)
            for each in (cables_of(topology), plant.cables)
        )
        assert (found, unexplained(topology)) == (true, {}), seed
        ends = Counter(
            end for link in topology.links for end in ((link.a, link.a_port), (link.b, link.b_port))
        )
        assert all(ends[port.device, port.port] == 1 for port in topology.ports), seed
        assert sum(bool(node.asns) for node in topology.nodes.values()) == 3, seed


def test_the_worst_case_is_never_below_the_true_attack(topology_of):
    understated = 0
    for seed in (*range(SEEDS), 278, 2145):  # the last two have bundles that hide their members
        rng = random.Random(seed)
        plant, share = random_plant(rng), rng.choice([0.15, 0.4, 0.7])
        topology = topology_of({name: hidden(each, rng, share) for name, each in plant.reports().items()})
        outside = {b for _, b, _ in plant.cables} - {*ROUTERS, "lan:10.9.0.0/24"}
        sources = [
            name
            for name, node in topology.nodes.items()
            if node.asns or (name in outside and "carrier" in name)
        ]
        entries = [(port.device, port.bps) for port in topology.ports if port.state == "unexplained"]
        for target in ROUTERS:
            sensors = rng.sample(sorted(set(ROUTERS) - {target}), rng.randrange(3))
            true = attack(plant.cables, outside, [], target, sensors)
            if attack(cables_of(topology), sources, [], target, sensors) < true:
                understated += 1
                assert attack(cables_of(topology), sources, entries, target, sensors) >= true, (seed, target)
    assert understated > SEEDS, "the known links alone must often miss a part of the attack"
