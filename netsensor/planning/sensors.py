"""What each sensor does, what it has to bear, and what gets through if that is too much."""

from collections.abc import Iterator, Mapping, Set
from dataclasses import dataclass

from netsensor.notes import Note
from netsensor.planning.deployment import Standing
from netsensor.planning.scenario import Scenario, quality
from netsensor.solver.flow.flows import Flows
from netsensor.solver.problem import NONE, Site
from netsensor.units import format_rate, format_share


@dataclass(frozen=True)
class Exposure:
    target: str
    guarded: int
    unguarded: int


@dataclass(frozen=True)
class Load:
    node: str
    boxes: tuple[str, ...]
    load: int  # the most that can reach it past the other sensors
    rating: int | None

    @property
    def label(self) -> str:
        return f"{' and '.join(self.boxes)} on {self.node}"

    @property
    def overloaded(self) -> bool:
        return self.rating is not None and self.load > self.rating


@dataclass(frozen=True)
class Duty(Load):
    site: Site
    exposures: tuple[Exposure, ...]  # the targets that its loss lets more through to, worst first
    worst_without: int  # the worst attack on any target after its loss


@dataclass(frozen=True)
class Overrun:
    """The sensors that more can reach than they are rated for, and the attacks once they fail open."""

    sensors: tuple[Load, ...]  # with those that are overrun only once the first have failed
    attacks: tuple[int, ...]  # on each target
    by_choice: bool  # each is within the oversubscription that the catalogue allows

    @property
    def worst(self) -> int:
        return max(self.attacks)

    @property
    def boxes(self) -> list[str]:
        return [box for sensor in self.sensors for box in sensor.boxes]


def duties(scenario: Scenario, standing: Standing) -> list[Duty]:
    sensors = frozenset(standing)
    flows, judged = scenario.flows.knowing(sensors), scenario.judged.knowing(sensors)
    guarded, found = flows.values(sensors), []
    for site, boxes in standing.items():
        unguarded = flows.values(sensors - {site})
        every = map(Exposure, scenario.targets, guarded, unguarded)
        exposures = sorted(
            (each for each in every if each.unguarded > each.guarded), key=lambda each: -each.unguarded
        )
        ratings = [_rating(scenario, own, names) for own, names in _by_site(boxes).items()]
        rating = None if None in ratings else sum(filter(None, ratings))
        node, load = scenario.names[site.node], load_on(judged, site, sensors)
        found.append(Duty(node, tuple(boxes), load, rating, site, tuple(exposures), max(unguarded)))
    return found


def load_on(flows: Flows, site: Site, sensors: Set[Site]) -> int:
    """Of two boxes on one link either may come first, so neither shields the other."""
    own = set(site.edges)
    others = {
        each._replace(edges=tuple(edge for edge in each.edges if edge not in own))
        for each in sensors - {site}
    }
    return flows.load(site, others)


def overrun(scenario: Scenario, standing: Standing) -> Overrun | None:
    """A box that fails open passes its load on, so this goes on until all that are left cope."""
    boxes = {site: names for each in standing.values() for site, names in _by_site(each).items()}
    ratings = {site: _rating(scenario, site, names) for site, names in boxes.items()}
    if not (rated := [site for site in boxes if ratings[site] is not None]):
        return None
    flows, working, failed = scenario.judged.knowing(boxes), set(boxes), list[Load]()
    while True:
        loads = {
            site: Load(scenario.names[site.node], boxes[site], load_on(flows, site, working), ratings[site])
            for site in rated
            if site in working
        }
        if not (over := {site: load for site, load in loads.items() if load.overloaded}):
            break
        failed += over.values()
        working -= over.keys()
    return Overrun(tuple(failed), flows.values(working), bool(scenario.rules.catalogue)) if failed else None


def overrun_notes(scenario: Scenario, found: Overrun | None) -> Iterator[Note]:
    if found is None:
        return
    left = f"quality {format_share(quality(found.worst, max(scenario.baseline)))}"
    others = "it fails" if len(found.sensors) == 1 else "all such boxes fail"
    for sensor in found.sensors:
        yield Note(
            "warning",
            f"{format_rate(sensor.load)} can reach {sensor.label}, rated for "
            f"{format_rate(sensor.rating or 0)}; "
            f"the figures assume that it copes. If {others} open, "
            f"the worst attack is {format_rate(found.worst)} ({left}).",
        )


def _by_site(boxes: Mapping[str, Site]) -> dict[Site, tuple[str, ...]]:
    return {site: tuple(name for name in boxes if boxes[name] == site) for site in boxes.values()}


def _rating(scenario: Scenario, site: Site, names: tuple[str, ...]) -> int | None:
    """Boxes on the same links may be a standby pair, so the lowest rating counts."""
    deployment = scenario.deployment
    boxes = [box for box in deployment.boxes if box.name in names]
    if not boxes:
        return None if site.model == NONE else deployment.models[site.model].throughput
    ratings = [rating for box in boxes if (rating := deployment.rating(box)) is not None]
    return min(ratings, default=None)
