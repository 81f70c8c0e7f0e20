"""What the map shows: the whole network if it is small, else the routes that the plan is about."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from netsensor.planning.review import Review
from netsensor.report.review.map.excerpt import CROWD, MOST_NODES, Excerpt, Pair, excerpt, pair
from netsensor.units import count

Role = Literal["target", "source", "risk", "plain"]
Mark = Literal["add", "arrive", "leave", "remove", "keep"]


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
    speeds: dict[Pair, int] = {}
    for (tail, head), bps in scenario.problem.capacity.items():
        ends = pair(scenario.names[tail], scenario.names[head])
        speeds[ends] = max(bps, speeds.get(ends, 0))
    still_open = {pair(link.tail, link.head) for links in review.links.values() for link in links}
    if len(scenario.names) <= MOST_NODES:
        shown = Excerpt(set(scenario.names), dict.fromkeys(speeds, False))
    else:
        shown = excerpt(review, marks.keys(), speeds)
    drawn = shown.stretches.keys() | {ends for ends in still_open if shown.nodes.issuperset(ends)}
    links = (
        MapLink(*ends, speeds.get(ends, 0), ends in still_open or shown.stretches[ends])
        for ends in sorted(drawn)
    )
    nodes = (MapNode(name, _role(review, name), *marks.get(name, (None, ""))) for name in sorted(shown.nodes))
    return MapScope(tuple(nodes), tuple(links), _caption(review, shown.nodes, set(marks)))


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
    return (
        "source" if name in policy.sources else "risk" if name in policy.risks or name == CROWD else "plain"
    )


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
