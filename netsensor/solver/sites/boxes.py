"""Boxes from a catalogue, each inline on some edges of its node. One end of an edge takes one box."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Set
from itertools import pairwise

from netsensor.solver.backends.linear import Model
from netsensor.solver.flow.closure import Closure
from netsensor.solver.flow.graph import Graph
from netsensor.solver.problem import NONE, Catalogue, Sensors, Site
from netsensor.solver.sites.base import Choice, Swap
from netsensor.solver.sites.cabling import Cabling
from netsensor.solver.sites.stock import Stock
from netsensor.solver.subproblem import Subproblem


class BoxSites:
    def __init__(self, graph: Graph, catalogue: Catalogue, survive: bool) -> None:
        self.graph, self.catalogue, self.survive = graph, catalogue, survive
        self.problem = problem = graph.problem
        products = catalogue.products
        self._by_price = sorted(range(len(products)), key=lambda model: products[model].price)
        pinned = frozenset(problem.owned[box] for box in catalogue.pinned)
        standing = pinned.union(site for site in problem.deployed if site.node in problem.allowed)
        self.fixed = frozenset(
            site for site in pinned if site.box in catalogue.untouched or site.model == NONE
        )
        self.least, self.today = (
            self._with_required(pinned, standing),
            self._with_required(standing, standing),
        )
        self._standing, self._pinned = standing, pinned - self.fixed
        self._hosts: dict[int, set[int]] = defaultdict(set)
        for site in self.everything():
            for vertex in graph.closed_by(site):
                self._hosts[vertex].add(site.node)
        self.closable: Set[int] = self._hosts.keys()
        self.twins: Mapping[int, tuple[int, ...]] = {} if survive else self._twins()

    def everything(self) -> Sensors:
        """A box of its own at each end that some model can take, and what no model can replace."""
        problem, taken = self.problem, {(site.node, edge) for site in self.fixed for edge in site.edges}
        singles = (
            Site(node, False, (edge,), model)
            for node in problem.allowed.union(site.node for site in self._pinned)
            for edge in problem.edges_at[node]
            if (node, edge) not in taken and (model := self._cheapest((edge,))) != NONE
        )
        return self.fixed.union(singles, (site for site in self._standing if site.model == NONE))

    def write(self, model: Model, subproblem: Subproblem, vertices: Set[int]) -> Choice:
        choice = Choice(lambda values: stock.read(values, cabling.read(values)))
        stock = Stock(model, choice, self.problem, self.catalogue, subproblem.fixed)
        cabling = Cabling(model, choice, self.graph, stock, self.survive)
        taken = {(site.node, edge) for site in subproblem.fixed for edge in site.edges}
        edges: dict[int, list[int]] = {node: [] for node in stock.owed}
        closed = {self.graph.middle(edge) for _, edge in taken}
        bundles = sorted({self.twins[vertex] for vertex in vertices if vertex in self.twins})
        bundles = [tuple(twin for twin in twins if twin not in closed) for twins in bundles]
        for vertex in sorted({vertex for vertex in vertices if vertex not in self.twins}.union(*bundles)):
            for node in self._hosts[vertex]:
                if (node, self.graph.edge(vertex)) not in taken:
                    edges.setdefault(node, []).append(self.graph.edge(vertex))
        for node in sorted(edges):
            cabling.write(node, edges[node])
        cabling.finish()
        for first, second in (pair for twins in bundles for pair in pairwise(twins)):
            model.at_least(
                dict.fromkeys(choice.closers[first], 1) | dict.fromkeys(choice.closers[second], -1), 0
            )
        stock.finish()
        return choice

    def hosts(self, vertex: int) -> Iterable[int]:
        return self._hosts[vertex]

    def couples(self, subproblem: Subproblem) -> bool:
        free = self.problem.owned.keys() - {site.box for site in subproblem.fixed}
        return bool(free or self.problem.required - {site.node for site in subproblem.fixed})

    def stands_in(self, subproblem: Subproblem, guard: int, vertex: int) -> bool:
        return False

    def unit(self, site: Site) -> Site:
        """A box that is cabled anew goes by its first edge."""
        return site if site in self.problem.deployed else Site(site.node, False, site.edges[:1])

    def additions(self, subproblem: Subproblem, closure: Closure, vertex: int) -> Iterator[Swap]:
        edge, pinned = self.graph.edge(vertex), self.catalogue.pinned
        busy = {site.box for site in closure.sensors} if self.problem.owned else set()
        idle = [site for box, site in self.problem.owned.items() if box not in busy]
        for node in sorted(
            self._hosts.get(vertex, set()) - {site.node for site in closure.closers([vertex])}
        ):
            middles = map(self.graph.middle, self.problem.edges_at[node])
            here = {site for site in closure.closers(middles) if site.node == node}
            empty = {site for site in self.today if site.node == node and site in closure.sensors}
            for old in sorted((here | empty) - subproblem.fixed):
                if new := self._on(old, (*old.edges, edge)):
                    yield old, new
            if node in self.problem.allowed:
                sources = [Site(node), *(site._replace(node=node) for site in idle if site.box not in pinned)]
                yield from ((None, new) for source in sources if (new := self._on(source, (edge,))))

    def reductions(self, site: Site) -> Iterator[Site]:
        if site not in self.problem.deployed and len(site.edges) > 1:
            for edge in site.edges:
                if smaller := self._on(site, set(site.edges) - {edge}):
                    yield smaller

    def _twins(self) -> dict[int, tuple[int, ...]]:
        """Parallel edges that differ in nothing, not even in a box that is on one today."""
        marked, alike = {edge for site in self.problem.deployed for edge in site.edges}, defaultdict(list)
        for position, edge in enumerate(self.problem.edges):
            if position not in marked and self.graph.middle(position) in self.closable:
                alike[edge].append(self.graph.middle(position))
        return {vertex: tuple(twins) for twins in alike.values() if len(twins) > 1 for vertex in twins}

    def _on(self, site: Site, edges: Iterable[int]) -> Site | None:
        """The same owned box on other edges, or else the cheapest new one that fits them."""
        edges = tuple(sorted(edges))
        model = self._cheapest(edges, None if site.box == NONE else site.model)
        return None if model == NONE else Site(site.node, False, edges, model, site.box)

    def _cheapest(self, edges: tuple[int, ...], only: int | None = None) -> int:
        speeds = [self.problem.edges[edge].speed for edge in edges]
        fitting = (model for model in self._by_price if self.catalogue.products[model].fits(speeds))
        return next((model for model in fitting if only in (None, model)), NONE)

    def _with_required(self, sensors: Sensors, standing: Sensors) -> Sensors:
        at_hand = {site.node: site for site in sorted(standing)}
        bare = self.problem.required - {site.node for site in sensors}
        return sensors.union(at_hand.get(node, Site(node, False, (), self._by_price[0])) for node in bare)
