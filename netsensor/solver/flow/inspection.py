"""The edges that sensors on whole nodes really have to close."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from netsensor.solver.flow.closure import Closure
from netsensor.solver.flow.flows import Flows
from netsensor.solver.flow.network import Flow
from netsensor.solver.problem import Problem, Sensors, Site


def needed_edges(problems: Sequence[Problem], sensors: Sensors, survive: int) -> dict[Site, tuple[int, ...]]:
    """For each sensor, edges that keep every flow of `problems` as it is, and of which none can be dropped.

    A sensor that is cabled already keeps its edges.
    """
    at, edges = problems[0].edges_at, problems[0].edges
    cabled = {site: Site(site.node, False, tuple(at[site.node])) if site.whole else site for site in sensors}
    every = [Flows(problem, cabled.values(), resumes=True) for problem in problems]
    figures = [_Figures(flows, cabled.values(), failing) for flows in every for failing in {0, survive}]
    for site in sorted(site for site in sensors if site.whole):
        for edge in sorted(at[site.node], key=lambda edge: -edges[edge].speed):  # the fast ones cost most
            wider = cabled[site]
            narrower = wider._replace(edges=tuple(each for each in wider.edges if each != edge))
            for each in figures:
                each.closure.swap(wider, narrower)
            if all(each.hold_without(edge) for each in figures):
                cabled[site] = narrower
            else:
                for each in figures:
                    each.closure.swap(narrower, wider)
    return {site: needed.edges for site, needed in cabled.items()}


class _Figures:
    def __init__(self, flows: Flows, sensors: Iterable[Site], survive: int) -> None:
        self.flows, self.survive = flows, survive
        self.closure = Closure(self.flows.graph, sensors)
        self.users: dict[int, set[int]] = defaultdict(set)  # the targets whose cuts each closed vertex is on
        self.values = [
            max(flow.value for flow in self._flows(target, 0, math.inf)) for target in flows.targets
        ]

    def hold_without(self, edge: int) -> bool:
        limits = (
            (target, self.values[target]) for target in sorted(self.users[self.flows.graph.middle(edge)])
        )
        return all(
            flow.value <= limit for target, limit in limits for flow in self._flows(target, limit, limit)
        )

    def _flows(self, target: int, limit: int, enough: float) -> Iterator[Flow]:
        for _, flow in self.flows.states(target, self.closure, self.survive, limit, enough):
            yield flow
            for vertex in flow.blockers:
                self.users[vertex].add(target)
