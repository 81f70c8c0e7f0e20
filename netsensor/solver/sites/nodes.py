"""The paper's sensors: d[v] = 1 closes all of node v.

A box that is cabled to only some links today is a second site at its node, and a node takes one of the two.
"""

from collections.abc import Iterable, Iterator, Mapping, Set

from netsensor.solver.backends.linear import Model
from netsensor.solver.flow.closure import Closure
from netsensor.solver.flow.graph import Graph
from netsensor.solver.problem import Sensors, Site
from netsensor.solver.sites.base import Choice, Swap
from netsensor.solver.subproblem import Subproblem


class NodeSites:
    def __init__(self, graph: Graph) -> None:
        self.graph, self.problem = graph, graph.problem
        self.deployed = sorted(site for site in self.problem.deployed if site.node in self.problem.allowed)
        self.cabled = {site.node: site for site in self.deployed if not site.whole}
        self._cabled_on: dict[int, list[int]] = {}
        for node, site in self.cabled.items():
            for vertex in graph.closed_by(site):
                self._cabled_on.setdefault(vertex, []).append(node)
        self.closable: Set[int] = self.problem.allowed.union(self._cabled_on)
        self.twins: Mapping[int, tuple[int, ...]] = {}
        self.least = frozenset(self.cabled.get(node, Site(node)) for node in self.problem.required)
        self.fixed = frozenset(site for site in self.least if site.whole)
        self.today = self.least.union(self.deployed)

    def everything(self) -> Sensors:
        return frozenset(map(Site, self.problem.allowed))

    def write(self, model: Model, subproblem: Subproblem, vertices: Set[int]) -> Choice:
        nodes = {node for vertex in vertices for node in self.hosts(vertex)} | self._owed(subproblem)
        nodes -= {site.node for site in subproblem.fixed}
        choice = Choice(lambda values: frozenset(site for d, site in choice.weighed.items() if values[d]))
        for node in sorted(nodes):
            rivals = [Site(node), self.cabled[node]] if node in self.cabled else [Site(node)]
            variables = {model.variable(): site for site in rivals}
            choice.weighed |= variables
            for variable, site in variables.items():
                for vertex in self.graph.closed_by(site):
                    choice.closers[vertex][variable] = site
            if len(variables) > 1:
                model.clauses.append([~variable for variable in variables])
            if node in self.problem.required:
                model.clauses.append(list(variables))
        return choice

    def hosts(self, vertex: int) -> Iterable[int]:
        return self._cabled_on.get(vertex, (vertex,))

    def couples(self, subproblem: Subproblem) -> bool:
        return bool(self._owed(subproblem))

    def stands_in(self, subproblem: Subproblem, guard: int, vertex: int) -> bool:
        plain = all(each < self.problem.size and each not in self.cabled for each in (guard, vertex))
        return plain and subproblem.as_good(Site(guard), Site(vertex))

    def unit(self, site: Site) -> Site:
        return site

    def additions(self, subproblem: Subproblem, closure: Closure, vertex: int) -> Iterator[Swap]:
        if vertex in self.problem.allowed and vertex not in closure.closed:
            cabled = self.cabled.get(vertex)
            if cabled not in subproblem.fixed:
                yield cabled if cabled in closure.sensors else None, Site(vertex)

    def reductions(self, site: Site) -> Iterator[Site]:
        if site.whole and site.node in self.cabled:
            yield self.cabled[site.node]

    def _owed(self, subproblem: Subproblem) -> set[int]:
        """The nodes that may need a sensor whatever the flows."""
        owed = {site.node for site in self.deployed if subproblem.helps_a_cap(site)} | self.problem.required
        return owed - {site.node for site in subproblem.fixed}
