"""The links and routes that carry one worst attack."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

from netsensor.planning.plan import OpenLink
from netsensor.planning.scenario import Scenario
from netsensor.solver.flow.flows import Attack
from netsensor.solver.flow.network import Arc
from netsensor.solver.problem import Sensors


@dataclass(frozen=True)
class Route:
    nodes: tuple[str, ...]  # from an attacker to the target
    bps: int


def open_links(scenario: Scenario, flow: Mapping[Arc, int]) -> list[OpenLink]:
    """Busiest first."""
    links = (OpenLink(scenario.names[tail], scenario.names[head], bps) for (tail, head), bps in flow.items())
    return sorted(links, key=lambda link: (-link.bps, link.tail, link.head))


def failed_link(scenario: Scenario, target: int, sensors: Sensors) -> str | None:
    """The link whose failure lets most through to a target, if that is more than with none."""
    if not scenario.routed or not (failure := scenario.attack(target, sensors).failure):
        return None
    links = [scenario.network.cables.links[edge] for edge in failure]
    a, b = sorted((links[0].a, links[0].b))
    parallel = sum(cable.neighbour == b for cable in scenario.network.cables.at(a).values())
    return f"{a} -- {b}" + " (the preferred links)" * (len(links) < parallel)


def open_routes(scenario: Scenario, target: int, attack: Attack) -> list[Route]:
    """Split the maximum flow into routes, widest first. Their rates add up to the attack."""
    end = scenario.flows.problem.targets[target].node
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
