"""Random small problems, and their answers by trying every placement with networkx."""

from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from random import Random

import networkx as nx

from benchmarks.networks import outgoing
from netsensor.solver.goal import Goal
from netsensor.solver.problem import NONE, Catalogue, Edge, Problem, Product, Site, Target

RATES = {
    "tiny": lambda random: random.randint(1, 6),
    "round": lambda random: random.choice([1, 10, 40, 100, 400]) * 10**9,
    "mixed": lambda random: random.choice([10**6, 4 * 10**11, 10**15]) + random.randint(0, 2),
}


def on(*nodes):
    return frozenset(map(Site, nodes))


def problem_of(arcs, targets, sources, *, allowed=None, **rules):
    """Sources are unlimited, and sensors are allowed on neither them nor the targets, unless given."""
    size = 1 + max(node for arc in arcs for node in arc)
    edges = tuple(Edge(*arc, rate, 0) for arc, rate in sorted(arcs.items()))
    supply = {source: outgoing(edges)[source] for source in sources}
    sites = set(range(size)) - set(targets) - set(sources) if allowed is None else allowed
    return Problem(size, edges, tuple(Target(node, supply) for node in targets), frozenset(sites), **rules)


def random_problem(random, size=None):
    size, rate = size or random.randint(5, 9), RATES[random.choice(list(RATES))]
    edges = []
    for node in range(1, size):
        for other in random.sample(range(node), min(node, random.choice([1, 2, 2, 3]))):
            ways = random.choice([(1, 0), (0, 1), *[(1, 1)] * 4])
            edges.append(Edge(other, node, *(way * rate(random) for way in ways)))
    problem = _attacked(random, size, edges, rate)
    deployed = {}
    for node in random.sample(range(size), random.randint(0, 4)):
        own = problem.edges_at[node]
        cabled = Site(node, False, tuple(sorted(random.sample(own, random.randint(0, len(own))))))
        deployed[cabled if random.random() < 0.25 else Site(node)] = random.choice([1, 1, 1, 1, 2])
    return replace(problem, deployed=deployed, costs=_costs(random, sorted(problem.allowed)))


def routed_problem(random):
    """Unequal metrics in the two directions, parallel links, hosts outside the IGP, and bridges."""
    routers, rate, edges = random.randint(4, 7), RATES["tiny"], []
    for node in range(1, routers):
        for other in random.choices(range(node), k=random.choice([1, 2, 2, 3])):
            metrics = (
                [random.randint(1, 3)] * 2 if random.random() < 0.6 else random.choices(range(1, 5), k=2)
            )
            edges.append(Edge(other, node, rate(random), rate(random), *metrics))
    size = routers + random.randint(1, 3)
    for host in range(routers, size):
        edges += [
            Edge(router, host, rate(random), rate(random))
            for router in random.sample(range(routers), random.randint(1, 2))
        ]
    return replace(_attacked(random, size, edges, rate), link_failures=random.choice([0, 1, 1]))


def boxed_problem(random):
    """Bundles, unequal speeds, and owned boxes, on so few edges that all cablings can be tried."""
    size, edges = random.randint(4, 5), []
    for node in range(1, size):
        speed, metric = random.choice([1, 1, 2, 4]), random.randint(1, 2)
        edges += [Edge(random.randrange(node), node, speed, speed, metric, metric)] * random.choice([1, 1, 2])
    while len(edges) < 5:
        edges.append(
            Edge(
                *sorted(random.sample(range(size), 2)), random.choice([1, 2, 4]), random.choice([1, 2]), 2, 1
            )
        )
    problem = _attacked(random, size, edges[:6], RATES["tiny"])
    allowed = frozenset(random.sample(range(size), random.randint(2, 3)))
    while sum(len(problem.edges_at[node]) for node in allowed) > 7:
        allowed -= {max(allowed)}
    products = tuple(
        Product(
            random.choice([0, 2, 3, 3, 5, 7, 7]),
            random.randint(1, 3),
            random.choice([1, 2, 4, 4]),
            random.randint(2, 8),
        )
        for _ in range(2)
    )
    deployed = {}
    for box in range(random.choice([0, 0, 1, 2])):
        node, model = (
            random.choice([*allowed, *allowed, random.randrange(size)]),
            random.choice([0, 1, 1, NONE]),
        )
        own = tuple(
            sorted(
                random.sample(problem.edges_at[node], min(len(problem.edges_at[node]), random.randint(0, 2)))
            )
        )
        fits = model == NONE or products[model].fits(problem.edges[edge].speed for edge in own)
        deployed[Site(node, False, own if fits else (), model, box)] = 1
    pinned = frozenset(site.box for site in deployed if random.random() < 0.3)
    return replace(
        problem,
        allowed=allowed,
        required=frozenset(node for node in allowed if random.random() < 0.05),
        costs={node: random.randint(0, 2) for node in range(size)} if random.random() < 0.3 else None,
        deployed=deployed,
        catalogue=Catalogue(products, pinned, pinned if random.random() < 0.5 else frozenset()),
        link_failures=random.choice([None, None, None, 1]),
    )


def _attacked(random, size, edges, rate):
    targets = random.sample(range(size), random.randint(1, min(3, size - 2)))
    shared, apart = _supply(random, size, edges, targets), random.random() < 0.25
    barred = set(targets) if random.random() < 0.7 else set()
    allowed = sorted(node for node in range(size) if node not in barred and random.random() < 0.9)
    return Problem(
        size,
        tuple(edges),
        tuple(
            Target(
                node,
                _supply(random, size, edges, targets) if apart else shared,
                rate(random) if random.random() < 0.15 else None,
            )
            for node in targets
        ),
        frozenset(allowed),
        frozenset(node for node in allowed if random.random() < 0.06),
    )


def _supply(random, size, edges, targets):
    others = [node for node in range(size) if node not in targets]
    if random.random() < 0.5:
        risk = dict.fromkeys(random.sample(others, random.randint(1, 2)), 10**6)
    else:
        risk = {node: random.choice([0, 10**6, random.randint(1, 10**6)]) for node in others}
    return {node: rate for node, share in risk.items() if (rate := outgoing(edges)[node] * share // 10**6)}


def _costs(random, allowed):
    choices = random.choice([None, None, [0, 1, 2, 3], [20, 30, 70], [10**7, 10**7 + 1, 2 * 10**7]])
    return choices and {node: random.choice(choices) for node in allowed}


def random_goal(random, problem):
    some = random.sample(sorted(problem.allowed), len(problem.allowed) // 2)
    quality = {"quality": Fraction(random.choice([1, 3, 5, 8, 10]), 10), "each_target": random.random() < 0.3}
    sensors = {"sensors": random.randint(0, 3)}
    budget = {"budget": random.randint(0, 10) if problem.catalogue else problem.cost(on(*some))}
    max_flow = {"max_flow": random.choice([0, *(edge.speed for edge in problem.edges)])}
    return Goal(
        **random.choice(
            [quality, quality, quality, max_flow, {}, sensors, sensors, budget, sensors | budget]
        ),
        max_changes=random.choice([None, None, None, random.randint(0, 4)]),
        survive=int(random.random() < 0.3),
        no_worse=random.random() < 0.2,
    )


def arcs_of(problem):
    """The edge's number, tail, head, rate and metric of each direction."""
    ways = (
        (at, e.a, e.b, e.bps, e.metric, at, e.b, e.a, e.reverse_bps, e.reverse_metric)
        for at, e in enumerate(problem.edges)
    )
    return [arc for both in ways for arc in (both[:5], both[5:]) if arc[3]]


def states(problem, target):
    """Each set of usable arcs, straight from the definition."""
    arcs = arcs_of(problem)
    if problem.link_failures is None:
        return [arcs]
    routers = {end for arc in arcs if arc[4] is not None for end in arc[1:3]}
    beside = nx.DiGraph([arc[1:3] for arc in arcs if arc[2] not in routers])
    beside.add_node(target)
    gateways = (nx.ancestors(beside, target) | {target}) & routers

    def distances(live):
        igp = nx.MultiDiGraph(
            (head, tail, {"weight": metric}) for _, tail, head, _, metric in live if metric is not None
        )
        igp.add_nodes_from(routers)
        return [nx.single_source_dijkstra_path_length(igp, gateway) for gateway in gateways]

    stranded = routers.difference(*distances(arcs))

    def usable(down):
        live = [arc for arc in arcs if arc[0] not in down]
        trees = distances(live)
        return [
            arc
            for arc in live
            if arc[4] is None
            or arc[1] in stranded
            or any(arc[2] in far and far.get(arc[1]) == far[arc[2]] + arc[4] for far in trees)
        ]

    failures = [set()]
    for tail, head in {arc[1:3] for arc in arcs} if problem.link_failures else ():
        failures.append({at for at, edge in enumerate(problem.edges) if {edge.a, edge.b} == {tail, head}})
        parallel = [arc for arc in arcs if arc[1:3] == (tail, head) and arc[4] is not None]
        if len(metrics := {arc[4] for arc in parallel}) > 1:
            failures.append({arc[0] for arc in parallel if arc[4] == min(metrics)})
    return [list(each) for each in {tuple(usable(down)) for down in failures}]


def max_flow(arcs, sink, supply, sensors):
    nodes, edges = (
        {site.node for site in sensors if site.whole},
        {edge for site in sensors for edge in site.edges},
    )
    graph = nx.DiGraph()
    graph.add_nodes_from(["attackers", sink])
    for edge, tail, head, rate, _ in [
        *arcs,
        *((None, "attackers", v, r, 0) for v, r in supply.items() if v != sink),
    ]:
        if edge not in edges and nodes.isdisjoint((tail, head)):
            graph.add_edge(
                tail, head, capacity=rate + graph.get_edge_data(tail, head, {"capacity": 0})["capacity"]
            )
    return nx.maximum_flow_value(graph, "attackers", sink, flow_func=nx.flow.edmonds_karp)


def node_placements(problem):
    cabled = {site.node: site for site in problem.deployed if not site.whole}
    choices = [
        [
            Site(node),
            *([cabled[node]] if node in cabled else []),
            *([] if node in problem.required else [None]),
        ]
        for node in sorted(problem.allowed)
    ]
    return [frozenset(filter(None, sites)) for sites in product(*choices)]


def fitting(problem, node, model, box):
    own = problem.edges_at[node]
    for edges in (each for count in range(len(own) + 1) for each in combinations(own, count)):
        if problem.catalogue.products[model].fits(problem.edges[edge].speed for edge in edges):
            yield Site(node, False, edges, model, box)


def box_placements(problem):
    """Every fate of each owned box, then every way to share the free link ends out among new boxes."""
    catalogue = problem.catalogue

    def fates(site):
        pinned = site.box in catalogue.pinned
        yield from [site] if pinned or site.node in problem.allowed else []
        yield from [] if pinned else [None]
        if site.model != NONE and site.box not in catalogue.untouched:
            for node in [site.node] if pinned else problem.allowed:
                yield from (each for each in fitting(problem, node, site.model, site.box) if each != site)

    def bought(ends):
        if not ends:
            yield ()
            return
        (node, edge), rest = min(ends), ends - {min(ends)}
        yield from bought(rest)
        for site in (each for model in (0, 1) for each in fitting(problem, node, model, NONE)):
            if site.edges[:1] == (edge,) and (taken := {(node, each) for each in site.edges}) <= ends:
                yield from ((site, *more) for more in bought(ends - taken))

    every, found = {(node, edge) for node in problem.allowed for edge in problem.edges_at[node]}, []
    for owned in product(*map(fates, problem.deployed)):
        owned = [site for site in owned if site]
        ends = [(site.node, edge) for site in owned if site not in problem.deployed for edge in site.edges]
        ends += {(site.node, edge) for site in owned if site in problem.deployed for edge in site.edges}
        for new in bought(every - set(ends)) if len(ends) == len(set(ends)) else ():
            bare = problem.required - {site.node for site in (*owned, *new)}
            for idle in product(*([Site(node, False, (), model) for model in (0, 1)] for node in bare)):
                found.append(frozenset((*owned, *new, *idle)))
    return found


class BruteForce:
    def __init__(self, problem, goal):
        self.problem, self.goal = problem, goal
        self.states = [states(problem, target.node) for target in problem.targets]
        self._closed = cache(self._flows_past)
        self.flows = cache(self.flows)
        baselines, today = self.plain(frozenset()), frozenset(problem.deployed)
        self.limits = [
            [
                goal.limit(own if goal.each_target else max(baselines)),
                target.limit,
                now if goal.no_worse else None,
            ]
            for own, target, now in zip(baselines, problem.targets, self.flows(today), strict=True)
        ]
        self.intact = self.plain(today) if goal.no_worse else baselines
        self.every = box_placements(problem) if problem.catalogue else node_placements(problem)
        self.within_caps = [sensors for sensors in self.every if self.fits(sensors)]
        self.valid = [sensors for sensors in self.within_caps if self.meets_limits(sensors)]

    def _flows_past(self, closed):
        return [
            max(max_flow(arcs, target.node, target.supply, closed) for arcs in each)
            for target, each in zip(self.problem.targets, self.states, strict=True)
        ]

    def plain(self, sensors):
        edges = tuple(sorted({edge for site in sensors for edge in site.edges}))
        return self._closed(frozenset([Site(NONE, False, edges), *(site for site in sensors if site.whole)]))

    def flows(self, sensors):
        left = [sensors, *(sensors - {failed} for failed in sensors if self.goal.survive)]
        return [max(values) for values in zip(*map(self.plain, left), strict=True)]

    def worst(self, sensors):
        return max(self.flows(sensors))

    def fits(self, sensors):
        goal, problem = self.goal, self.problem
        used = len(sensors), problem.cost(sensors), problem.changes(sensors)
        caps = goal.sensors, goal.budget, goal.max_changes
        return all(cap is None or amount <= cap for amount, cap in zip(used, caps, strict=True))

    def meets_limits(self, sensors):
        pairs = zip(self.flows(sensors), self.limits, strict=True)
        return all(limit is None or flow <= limit for flow, limits in pairs for limit in limits) and all(
            flow <= limit for flow, limit in zip(self.plain(sensors), self.intact, strict=True)
        )

    def rank(self, sensors):
        """The goal's measure, then the tie-breaks in their order."""
        cost, ties = self.problem.cost(sensors), (self.problem.changes(sensors), len(sensors))
        if not self.goal.minimises_flow:
            return cost, *ties, self.worst(sensors) if ties[0] else 0
        spent = len(sensors) if self.goal.budget is None and not self.problem.catalogue else cost
        return *sorted(self.flows(sensors), reverse=True), spent, *ties

    @property
    def best(self):
        return min(map(self.rank, self.valid))


KINDS = {"nodes": random_problem, "routed": routed_problem, "boxes": boxed_problem}


@cache
def solved_case(seed, kind="nodes"):
    random = Random(seed)
    problem = KINDS[kind](random)
    return BruteForce(problem, random_goal(random, problem))
