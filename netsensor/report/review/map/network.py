"""What the map knows of each node, and which nodes are leaves to fold into their parents."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

import networkx as nx

from netsensor.planning.review import Review
from netsensor.report.review.map.sheet import TRICKLE, Role

MOST_ROUTERS = 150
_STRONG_LEAVES = 12  # the most that are drawn for what they can send
_HOST = re.compile(
    r"(?<![a-z])(server|srv|host|compute|storage|esxi?|vm|customer|cust|cpe|client)s?(?![a-z])", re.I
)


def without(graph: "nx.Graph[str]", names: set[str]) -> "nx.Graph[str]":
    """Unlike a subgraph view, this keeps the nodes' order, on which the drawing depends."""
    if names:
        graph = graph.copy()
        graph.remove_nodes_from(names)
    return graph


class Network:
    def __init__(self, review: Review) -> None:
        topology, self.policy = review.scenario.topology, review.scenario.policy
        self.nodes, self.links = topology.nodes, review.links
        self.targets = frozenset(review.scenario.targets)
        attacked = [link for links in self.links.values() for link in links]
        self.worst = max([*(link.bps for link in attacked), *(each.after for each in review.plan.targets)])
        self.forwarding = {link.head for link in attacked}
        self.on_routes = {link.tail for link in attacked if link.bps * TRICKLE >= self.worst}
        self.changes = [change for change in review.plan.changes if change.action != "unlocated"]
        self.changed = {node for each in self.changes if each.is_work for node in (each.before, each.after)}
        self.unexplained = Counter(
            port.device for port in topology.ports or () if port.state == "unexplained"
        )
        self.polled = {port.device for port in topology.ports or ()}
        self.hosts = {node for change in self.changes for node in (change.before, change.after) if node}
        self.landmarks = {*self.targets, *self.policy.sources, *self.hosts}

        self.whole: nx.Graph[str] = nx.Graph()
        self.whole.add_nodes_from(sorted(self.nodes))
        speeds = defaultdict(list)
        for link in topology.links:
            speeds[min(link.a, link.b), max(link.a, link.b)].append(max(link.bps or 0, link.reverse_bps or 0))
        self.whole.add_edges_from((a, b, {"speeds": speeds[a, b]}) for a, b in sorted(speeds))

        self.outsiders = set(self._outsiders())
        self.leaves = self._leaves(max(target.baseline for target in review.plan.targets))
        self.graph = without(self.whole, self.leaves)
        self.routers = [name for name in self.graph if name not in self.outsiders]

    def role(self, name: str) -> Role:
        if name in self.targets:
            return "target"
        if name in self.policy.sources:
            return "source"
        if name in self.policy.risks:
            return "risk"
        return "external" if self.nodes[name].external else "plain"

    def is_upstream(self, name: str) -> bool:
        """A source, or a risk that is no router of ours: a bare stub beside a source is taken for a peer."""
        if self.role(name) != "risk" or name in self.outsiders:
            return self.role(name) in ("source", "risk")
        beside = [other for parent in self.whole[name] for other in self.whole[parent]]
        bare = len(self.whole[name]) == 1 and not self.nodes[name].role
        return bare and not self.policy.sources.isdisjoint(beside)

    def speed(self, a: str, b: str) -> int:
        return sum(self.whole[a][b]["speeds"])

    def _outsiders(self) -> Iterator[str]:
        """Nodes that are no router of the operator's. A bare stub passes for one while there is room."""
        unknown = []
        for name, node in self.nodes.items():
            stub = len(self.whole[name]) == 1
            if node.external or (stub and name in self.policy.sources):
                yield name
            elif name in self.polled and not node.role:
                continue
            elif len(self.whole[name]) <= 2 and _HOST.search(node.role or name):
                yield name
            elif stub and not node.role:
                unknown.append(name)
        own = sum(not node.external for node in self.nodes.values())
        if own > MOST_ROUTERS or len(unknown) > max(2 * own / 3, 30):
            yield from unknown

    def _leaves(self, baseline: int) -> set[str]:
        """An outsider stays if it matters on its own, or if the picture would lose a path without it."""
        leaves = {
            name
            for name in self.outsiders - self.landmarks - self.forwarding - self.unexplained.keys()
            if self._hangs(name)
        }
        sends = {
            name: self.policy.risks[name] * sum(self.speed(name, parent) for parent in self.whole[name])
            for name in sorted(leaves & self.policy.risks.keys())
        }
        strongest = sorted(sends, key=lambda name: -sends[name])
        strong = [name for name in strongest if 100 * sends[name] >= baseline]
        if len(strong) > _STRONG_LEAVES:  # of leaves that are alike, none is singled out
            strong = [name for name in strong if sends[name] > sends[strong[_STRONG_LEAVES]]]
        return leaves.difference(strong)

    def _hangs(self, name: str) -> bool:
        """On one router, or on two that are close without it."""
        parents = list(self.whole[name])
        if len(parents) not in (1, 2) or self.outsiders.difference(self.landmarks).intersection(parents):
            return False
        first, last = parents[0], parents[-1]
        shared = set(self.whole[first]).intersection(self.whole[last]) if first != last else set()
        return first == last or self.whole.has_edge(first, last) or bool(shared - self.outsiders)
