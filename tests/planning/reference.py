"""Small random networks as files, and their attacks by networkx alone. Rates are Mbit/s."""

import random
from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import combinations

import networkx as nx
import yaml

from netsensor.topology.formats.writers import to_json
from netsensor.topology.model import Link, Node, PortAccount, Topology

MBPS = 10**6
CATALOGUE = [
    {"model": "Small 10", "price": 3, "links": 2, "max_speed": 1000, "throughput": 2000},
    {"model": "Large 40", "price": 7, "links": 3, "max_speed": 4000, "throughput": 5000},
]


@dataclass
class Case:
    """Two transits feed a ring of routers. One target is a router; the other hangs outside the IGP."""

    links: list[Link]
    policy: dict
    routers: list[str]
    boxes: list[dict] = field(default_factory=list)

    @classmethod
    def random(cls, rng: random.Random, routers=5, extra=3, named=0.5):
        names = [f"r{number}" for number in range(routers)]
        inside = [*zip(names, [*names[1:], "dc"], strict=True)]
        inside += [rng.choice([rng.choice(inside), rng.sample([*names, "dc"], 2)]) for _ in range(extra)]
        outside = [("t1", names[0]), ("t2", rng.choice(names)), *(("dns", r) for r in rng.sample(names, 2))]
        links, ports = [], Counter()
        for at, (a, b) in enumerate([*inside, *outside[: rng.choice([3, 4])]]):
            bps, metric = rng.choice([1000, 1000, 2000, 4000]) * MBPS, rng.randint(1, 3)
            metrics = (metric, rng.choice([metric, rng.randint(1, 3)])) if at < len(inside) else (None, None)
            ports.update((a, b))
            ends = (f"et{ports[a]}", f"et{ports[b]}") if rng.random() < named else ()
            links.append(Link(a, b, bps, bps, *ends, metric=metrics[0], reverse_metric=metrics[1]))
        risks = {name: rng.choice([0.25, 0.5]) for name in rng.sample(names, rng.randrange(3))}
        return cls(
            links, {"targets": ["dc", "dns"], "sources": ["t1", "t2"], "risk": {"nodes": risks}}, names
        )

    def write(self, folder, hidden=(), bundles=False):
        """The links at the positions `hidden` are left out, and their ports are unexplained."""
        nodes = [Node(name, external=name[0] == "t") for name in ("t1", "t2", "dc", "dns", *self.routers)]
        ports = [
            PortAccount(
                device=end.a,
                port=end.a_port,
                state="unexplained" if at in hidden else "link",
                bps=end.bps,
                bundle=f"ae-{end.b}" if bundles else None,
            )
            for at, link in enumerate(self.links)
            for end in (link, link.facing(link.b))
            if end.a_port and end.a[0] != "t"
        ]
        known = [link for at, link in enumerate(self.links) if at not in hidden]
        topology = replace(Topology.of(nodes, known), ports=tuple(ports) if hidden or bundles else None)
        for name, text in {
            "inventory/network.json": to_json(topology),
            "inventory/inventory.yaml": "files: [network.json]\n",
            "inventory/deployed.yaml": yaml.safe_dump({"sensors": self.boxes}),
            "policies/default.yaml": yaml.safe_dump(self.policy),
        }.items():
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_text(text)

    def at(self, node):
        return {at: link.facing(node) for at, link in enumerate(self.links) if node in (link.a, link.b)}

    def covered(self, boxes):
        """For each of the JSON's boxes, the positions of its links."""
        taken, found = set(), []
        for box in boxes:
            found.append(set())
            for cable in box["links"]:
                wanted = cable["port"], cable["neighbour"], cable["capacity_mbps"] * MBPS
                alike = [at for at, k in self.at(box["node"]).items() if (k.a_port, k.b, k.bps) == wanted]
                found[-1].add(min(alike, key=lambda at: (at in found[-1], at in taken)))
            taken |= found[-1]
        return found

    def attacks(self, sensors=(), survive=0, link_failures=None):
        """On each target. A sensor is the set of its links' positions."""
        sensors = list(sensors)
        working = combinations(sensors, len(sensors) - 1) if survive and sensors else [sensors]
        closed = [set().union(*each) for each in working]
        return [
            max(
                self._flow(target, arcs, each)
                for arcs in self._states(target, link_failures)
                for each in closed
            )
            for target in self.policy["targets"]
        ]

    def _arcs(self):
        return [(at, end) for at, link in enumerate(self.links) for end in (link, link.facing(link.b))]

    def _states(self, target, link_failures):
        if link_failures is None:
            return [self._arcs()]
        failures = {frozenset()}
        for _, arc in self._arcs() if link_failures else ():
            pair = {at: each.metric for at, each in self.at(arc.a).items() if each.b == arc.b and each.metric}
            failures |= {frozenset(pair), frozenset(at for at in pair if pair[at] == min(pair.values()))}
        return {tuple(self._usable(target, down)) for down in failures}

    def _usable(self, target, down):
        live = [(at, arc) for at, arc in self._arcs() if at not in down]
        igp = nx.MultiDiGraph((arc.b, arc.a, {"weight": arc.metric}) for _, arc in live if arc.metric)
        ends = [arc.b for arc in self.at(target).values()] if target == "dns" else [target]
        trees = [nx.single_source_dijkstra_path_length(igp, end) for end in ends if end in igp]
        return [
            (at, arc)
            for at, arc in live
            if not arc.metric
            or any(arc.b in far and far.get(arc.a) == far[arc.b] + arc.metric for far in trees)
        ]

    def _flow(self, target, arcs, closed):
        rates = Counter()
        for name, risk in (self.policy["risk"]["nodes"] | dict.fromkeys(self.policy["sources"], 1)).items():
            rates["all", name] = int(risk * sum(link.bps for link in self.at(name).values()) / MBPS)
        for at, arc in arcs:
            rates[arc.a, arc.b] += 0 if at in closed else arc.bps // MBPS
        graph = nx.DiGraph((*ends, {"capacity": rate}) for ends, rate in rates.items())
        graph.add_node(target)
        return nx.maximum_flow_value(graph, "all", target, flow_func=nx.flow.edmonds_karp)


def fits(spec, speeds):
    most = spec["throughput"] * spec.get("oversubscription", 1)
    return (
        len(speeds) <= spec["links"] and max(speeds, default=0) <= spec["max_speed"] and sum(speeds) <= most
    )


def column(result, key="uncontrolled_mbps"):
    return [target[key] for target in result["targets"]]


def work(plan):
    return sum(len(plan["changes"].get(action, ())) for action in ("add", "move", "recable", "remove"))
