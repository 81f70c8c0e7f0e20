"""The graph that flows run on: a vertex for each node, and one in the middle of each edge that a site closes.

So a sensor on a link is a sensor on a vertex, and nothing below this module knows of links.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Set
from functools import cached_property

from netsensor.solver.flow.network import Arc, Network, Row
from netsensor.solver.flow.routes import Failure, Rerouting, routes_of
from netsensor.solver.problem import Problem, Site

_NO_ARCS: Row = {}


class Graph:
    def __init__(self, problem: Problem, sites: Iterable[Site] = ()) -> None:
        """It can tell the edges of the problem's own sites from their parallels, and those of `sites`."""
        self.problem = problem
        self.split = {edge for site in (*problem.deployed, *sites) for edge in site.edges}
        if problem.catalogue:
            hosts = problem.allowed.union(site.node for site in problem.deployed)
            self.split.update(edge for node in hosts for edge in problem.edges_at[node])
        self.routes = None if problem.link_failures is None else routes_of(problem.edges)

    def middle(self, edge: int) -> int:
        return self.problem.size + edge

    def edge(self, middle: int) -> int:
        return middle - self.problem.size

    def closed_by(self, site: Site) -> Collection[int]:
        return (site.node,) if site.whole else [self.problem.size + edge for edge in site.edges]

    @cached_property
    def any_path(self) -> "Paths":
        return Paths(self, self._network(range(2 * len(self.problem.edges))), ())

    def paths(self, target: int) -> "Paths":
        if self.routes is None:
            return self.any_path
        reroutings = self.routes.reroutings(target) if self.problem.link_failures else ()
        return Paths(self, self._network(sorted(self.routes.usable(target))), reroutings)

    def arcs(self, directions: Iterable[int]) -> Iterator[tuple[int, int, int]]:
        """The tail, head and capacity of each arc that these directions of edges consist of."""
        edges, split, size = self.problem.edges, self.split, self.problem.size
        for direction in directions:
            position = direction >> 1
            edge = edges[position]
            tail, head, rate = (edge[1], edge[0], edge[3]) if direction & 1 else edge[:3]
            if rate and position in split:
                yield tail, size + position, rate
                yield size + position, head, rate
            elif rate:
                yield tail, head, rate

    def between_nodes(self, flow: Mapping[Arc, int]) -> dict[Arc, int]:
        """A flow without cycles, with the edges' middles left out."""
        size, joined = self.problem.size, Counter[Arc]()
        for (tail, head), rate in flow.items():
            if tail >= size:
                edge = self.problem.edges[tail - size]
                joined[edge.a + edge.b - head, head] += rate
            elif head < size:
                joined[tail, head] += rate
        return dict(joined)

    def _network(self, directions: Iterable[int]) -> Network:
        rows: dict[int, dict[int, int]] = defaultdict(dict)
        for tail, head, rate in self.arcs(directions):
            row = rows[head]
            row[tail] = row.get(tail, 0) + rate
        size = self.middle(max(self.split, default=-1) + 1)
        return Network([rows.get(vertex, _NO_ARCS) for vertex in range(size)])


class Paths:
    """The arcs usable towards one target: an intact network, and a *detour* for each failure that matters."""

    def __init__(self, graph: Graph, network: Network, reroutings: Iterable[Rerouting]) -> None:
        self.graph, self.network, self._reroutings = graph, network, list(reroutings)
        self._changed: dict[int, dict[int, Row]] = {}
        self.opened: dict[int, list[tuple[int, int, int]]] = {}  # by head: the detour, tail and capacity
        for detour, rerouting in enumerate(self._reroutings):
            for tail, head, rate in graph.arcs(rerouting.added):
                self.opened.setdefault(head, []).append((detour, tail, rate))

    def failure(self, detour: int | None) -> Failure:
        return () if detour is None else self._reroutings[detour].failure

    def changed(self, detour: int | None) -> Mapping[int, Row]:
        """The rows in which a detour differs from the intact network."""
        if detour is None:
            return {}
        if detour not in self._changed:
            rerouting, rows = self._reroutings[detour], dict[int, Counter[int]]()
            for sign, directions in (1, rerouting.added), (-1, rerouting.removed):
                for tail, head, rate in self.graph.arcs(directions):
                    if head not in rows:
                        rows[head] = Counter(self.network.rows[head])
                    rows[head][tail] += sign * rate
            self._changed[detour] = {head: dict(+row) for head, row in rows.items()}
        return self._changed[detour]

    def crossing(self, side: Collection[int], closed: Set[int]) -> tuple[Counter[int], set[int]]:
        """The capacity that each detour adds to a cut, and the closed vertices that keep it so low."""
        gains, blockers = Counter[int](), set[int]()
        for head in side:
            for detour, tail, rate in self.opened.get(head, ()):
                if tail in closed:
                    blockers.add(tail)
                elif tail not in side:
                    gains[detour] += rate
        return gains, blockers
