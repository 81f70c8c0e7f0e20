"""What the map shows: the whole network if it is small, else the routes that the plan is about."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from netsensor.planning.review import Review
from netsensor.planning.routes import open_routes
from netsensor.units import count

MOST_NODES = 60
_ROUTES_A_TARGET = 4

Role = Literal["target", "source", "risk", "plain"]
Mark = Literal["add", "arrive", "leave", "remove", "keep"]
_Pair = tuple[str, str]


@dataclass(frozen=True)
class MapNode:
    name: str
    role: Role
    mark: Mark | None
    caption: str  # what happens to its sensor


@dataclass(frozen=True)
class MapLink:
    a: str
    b: str
    bps: int  # the faster direction; 0 for a stretch of several links
    open: bool  # a worst attack still uses it


@dataclass(frozen=True)
class MapScope:
    nodes: tuple[MapNode, ...]
    links: tuple[MapLink, ...]
    caption: str


def map_scope(review: Review) -> MapScope:
    scenario, marks = review.scenario, _marks(review)
    speeds: dict[_Pair, int] = {}
    for (tail, head), bps in scenario.problem().capacity.items():
        pair = _pair(scenario.names[tail], scenario.names[head])
        speeds[pair] = max(bps, speeds.get(pair, 0))
    still_open = {_pair(link.tail, link.head) for links in review.links.values() for link in links}
    if len(scenario.names) <= MOST_NODES:
        shown, stretches = set(scenario.names), dict[_Pair, bool]()
    else:
        shown, stretches = _what_matters(review, set(marks))
    links = {pair: MapLink(*pair, 0, is_open) for pair, is_open in stretches.items()}
    for pair, bps in speeds.items():
        if (
            pair[0] in shown
            and pair[1] in shown
            and (not stretches or pair in stretches or pair in still_open)
        ):
            links[pair] = MapLink(*pair, bps, pair in still_open or stretches.get(pair, False))
    nodes = tuple(MapNode(name, _role(review, name), *marks.get(name, (None, ""))) for name in sorted(shown))
    return MapScope(nodes, tuple(links[pair] for pair in sorted(links)), _caption(review, shown, set(marks)))


def _what_matters(review: Review, marked: set[str]) -> tuple[set[str], dict[_Pair, bool]]:
    """Routes are added until the map is full, each cut down to its ends, its last hop and its sensors."""
    shown: set[str] = set()
    stretches: dict[_Pair, bool] = {}
    landmarks = marked.union(review.scenario.targets)
    for route, is_open in _telling_routes(review):
        stops = [
            name for name in route if name in landmarks or name in shown or name in (route[0], *route[-2:])
        ]
        if len(shown.union(stops)) > MOST_NODES:
            break
        shown.update(stops)
        for pair in (_pair(*ends) for ends in pairwise(stops)):
            stretches[pair] = is_open or stretches.get(pair, False)
    changed = sorted(
        {node for change in review.plan.work for node in (change.before, change.after) if node} - shown
    )
    rest = [*changed, *sorted(landmarks - shown - set(changed))]
    return shown.union(rest[: MOST_NODES - len(shown)]), stretches


def _telling_routes(review: Review) -> Iterator[tuple[tuple[str, ...], bool]]:
    """For the targets worst off first: the routes that stay open, and the widest that each sensor closes."""
    scenario, sensors = review.scenario, frozenset(review.plan.sensors)
    changed = {node for change in review.plan.work for node in (change.before, change.after)}
    guards: dict[str, list[str]] = {}
    for duty in sorted(review.duties, key=lambda duty: duty.node not in changed):
        if duty.exposures:
            guards.setdefault(duty.exposures[0].target, []).append(duty.node)
    for target in sorted(review.plan.targets, key=lambda each: (-each.today, -each.after, each.name)):
        yield from ((route.nodes, True) for route in review.routes[target.name][:_ROUTES_A_TARGET])
        for node in guards.get(target.name, ()):
            routes = open_routes(scenario, scenario.targets.index(target.name), sensors - {node})
            yield from [(route.nodes, False) for route in routes if node in route.nodes][:1]


def _marks(review: Review) -> dict[str, tuple[Mark, str]]:
    marks: dict[str, tuple[Mark, str]] = {}
    for change in review.plan.changes:
        before, after, box = change.before or "", change.after or "", change.box
        if change.action == "move":
            marks |= {before: ("leave", f"{box} moves out"), after: ("arrive", f"{box} moves in")}
        elif change.action != "unlocated":
            marks[after or before] = (change.action, f"{change.action} {box}")
    return marks


def _role(review: Review, name: str) -> Role:
    policy = review.scenario.policy
    if name in review.links:
        return "target"
    return "source" if name in policy.sources else "risk" if name in policy.risks else "plain"


def _caption(review: Review, shown: set[str], marked: set[str]) -> str:
    scenario = review.scenario
    if len(shown) == len(scenario.names):
        return f"All {count(len(shown), 'node')}."

    def part(names: Iterable[str], noun: str) -> str:
        everything = set(names)
        return f"{len(everything & shown):,} of {count(len(everything), noun)}"

    return (
        f"{part(scenario.names, 'node')}, with {part(scenario.targets, 'target')} and "
        f"{part(marked, 'sensor site')}: "
        "the targets worst off today, their widest open routes, and the routes that their sensors close."
    )


def _pair(a: str, b: str) -> _Pair:
    return (a, b) if a < b else (b, a)
