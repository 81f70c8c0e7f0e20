"""Choosing the part of a large network that a plan is about."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Set
from dataclasses import dataclass, field
from itertools import pairwise

from netsensor.planning.review import Review
from netsensor.planning.routes import Route, open_routes

MOST_NODES = 60
CROWD = "many small attackers"  # one node stands for them all
_WIDE_ROUTES = 4  # for each target
_SMALL = 20  # a route is small if the attack is this many times as large

Pair = tuple[str, str]


def pair(a: str, b: str) -> Pair:
    return (a, b) if a < b else (b, a)


@dataclass
class Excerpt:
    nodes: set[str] = field(default_factory=set)
    stretches: dict[Pair, bool] = field(default_factory=dict)  # whether an open route runs along each

    def add(self, stops: list[str], is_open: bool) -> bool:
        """False if the map is too full for these stops."""
        if len(self.nodes.union(stops)) > MOST_NODES:
            return False
        self.nodes.update(stops)
        for ends in (pair(*each) for each in pairwise(stops)):
            self.stretches[ends] = is_open or self.stretches.get(ends, False)
        return True


def excerpt(review: Review, marked: Set[str], links: Iterable[Pair]) -> Excerpt:
    """Routes are added until the map is full, each cut down to its ends, its last hop and its sensors."""
    chosen, landmarks = Excerpt(), {*marked, *review.scenario.targets}
    for route, is_open in _telling_routes(review):
        keep = landmarks.union(chosen.nodes, route[:1], route[-2:])
        if not chosen.add([name for name in route if name in keep], is_open):
            break
    neighbours = defaultdict(list)
    for a, b in links:
        neighbours[a].append(b)
        neighbours[b].append(a)
    changed = _changed_nodes(review)
    for name in sorted(landmarks - chosen.nodes, key=lambda name: (name not in changed, name)):
        if not chosen.add([name, *_nearest(name, chosen.nodes, neighbours)], is_open=False):
            break
    return chosen


def _telling_routes(review: Review) -> Iterator[tuple[tuple[str, ...], bool]]:
    """For the targets worst off first: the routes that stay open, and the widest that each sensor closes."""
    scenario, sensors, changed = review.scenario, frozenset(review.plan.sensors), _changed_nodes(review)
    guards = defaultdict(list)
    for duty in sorted(review.duties, key=lambda duty: duty.node not in changed):
        if duty.exposures:
            guards[duty.exposures[0].target].append(duty.node)
    for target in sorted(review.plan.targets, key=lambda each: (-each.today, -each.after, each.name)):
        yield from ((route, True) for route in _summed_up(review.routes[target.name], target.after))
        for node in guards[target.name]:
            routes = open_routes(scenario, target.name, scenario.attack(target.name, sensors - {node}))
            yield from [(route.nodes, False) for route in routes if node in route.nodes][:1]


def _summed_up(routes: list[Route], attack: int) -> list[tuple[str, ...]]:
    wide = [route.nodes for route in routes if route.bps * _SMALL >= attack]
    small = routes[len(wide) :]
    if len({route.nodes[0] for route in small}) <= _WIDE_ROUTES:
        return [route.nodes for route in routes[:_WIDE_ROUTES]]
    last_hops = dict.fromkeys((CROWD, *route.nodes[1:][-2:]) for route in small)
    return [*wide[:_WIDE_ROUTES], *list(last_hops)[:_WIDE_ROUTES]]


def _nearest(start: str, among: Set[str], neighbours: dict[str, list[str]]) -> list[str]:
    queue, seen = [start], {start}
    for name in queue:
        if name in among:
            return [name]
        unseen = [each for each in neighbours[name] if each not in seen]
        seen.update(unseen)
        queue += unseen
    return []


def _changed_nodes(review: Review) -> set[str | None]:
    return {node for change in review.plan.work for node in (change.before, change.after)}
