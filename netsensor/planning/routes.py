"""The links and routes that carry one worst attack."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

from netsensor.planning.plan import OpenLink
from netsensor.planning.scenario import Scenario
from netsensor.solver.problem import Arc, Attack


@dataclass(frozen=True)
class Route:
    nodes: tuple[str, ...]  # from an attacker to the target
    bps: int


def open_links(scenario: Scenario, flow: Mapping[Arc, int]) -> list[OpenLink]:
    """Busiest first."""
    links = (OpenLink(scenario.names[tail], scenario.names[head], bps) for (tail, head), bps in flow.items())
    return sorted(links, key=lambda link: (-link.bps, link.tail, link.head))


def open_routes(scenario: Scenario, target: str, attack: Attack) -> list[Route]:
    """Split the maximum flow into routes, widest first. Their rates add up to the attack."""
    end = scenario.number[target]
    left: defaultdict[int, Counter[int]] = defaultdict(Counter)
    for (tail, head), bps in sorted(attack.flow.items()):
        left[tail][head] = bps
    routes = []
    for attacker, unsent in sorted(attack.entering.items()):
        while unsent:
            path = [attacker]
            while path[-1] != end:
                path.append(left[path[-1]].most_common(1)[0][0])
            bps = min(unsent, *(left[tail][head] for tail, head in pairwise(path)))
            for tail, head in pairwise(path):
                left[tail][head] -= bps
            unsent -= bps
            routes.append(Route(tuple(scenario.names[node] for node in path), bps))
    return sorted(routes, key=lambda route: (-route.bps, route.nodes))
