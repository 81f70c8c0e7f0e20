"""What each sensor does, and what it has to bear."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from netsensor.notes import Note
from netsensor.planning.changes import Change
from netsensor.planning.scenario import Scenario
from netsensor.units import format_rate


@dataclass(frozen=True)
class Exposure:
    target: str
    guarded: int
    unguarded: int


@dataclass(frozen=True)
class Duty:
    node: str
    boxes: tuple[str, ...]
    exposures: tuple[Exposure, ...]  # the targets that its loss lets more through to, worst first
    worst_without: int  # the worst attack on any target after its loss
    load: int  # the most that can reach it past the other sensors
    rating: int | None

    @property
    def label(self) -> str:
        return f"{' and '.join(self.boxes)} on {self.node}"

    @property
    def overloaded(self) -> bool:
        return self.rating is not None and self.load > self.rating


def overload_warnings(of: Iterable[Duty]) -> list[str]:
    return [_warning(duty.boxes, duty.node, duty.load, duty.rating or 0) for duty in of if duty.overloaded]


def duties(scenario: Scenario, changes: Sequence[Change]) -> list[Duty]:
    """One for each sensor that stands once `changes` are carried out."""
    boxes = _boxes_by_node(changes)
    sensors = frozenset(boxes)
    guarded = scenario.attacks(sensors)
    found = []
    for node, names in boxes.items():
        unguarded = scenario.attacks(sensors - {node})
        exposures = (
            each
            for each in map(Exposure, scenario.targets, guarded, unguarded)
            if each.unguarded > each.guarded
        )
        worst_first = tuple(sorted(exposures, key=lambda each: -each.unguarded))
        found.append(
            Duty(
                node,
                names,
                worst_first,
                max(unguarded),
                _load(scenario, node, sensors),
                _rating(scenario, names),
            )
        )
    return found


def overloads(scenario: Scenario, changes: Sequence[Change]) -> Iterator[Note]:
    """The same warnings without the flows of `duties`, which a plan does not need."""
    boxes = _boxes_by_node(changes)
    for node, names in boxes.items():
        rating = _rating(scenario, names)
        if rating is not None and (load := _load(scenario, node, frozenset(boxes))) > rating:
            yield Note("warning", _warning(names, node, load, rating))


def _warning(boxes: Sequence[str], node: str, load: int, rating: int) -> str:
    return (
        f"{format_rate(load)} can reach {' and '.join(boxes)} on {node}, rated for "
        f"{format_rate(rating)}; the figures assume that it copes."
    )


def _boxes_by_node(changes: Sequence[Change]) -> dict[str, tuple[str, ...]]:
    boxes: dict[str, tuple[str, ...]] = {}
    for change in changes:
        if change.after is not None and change.action != "unlocated":
            boxes[change.after] = (*boxes.get(change.after, ()), change.box)
    return dict(sorted(boxes.items()))


def _load(scenario: Scenario, node: str, sensors: frozenset[str]) -> int:
    return scenario.flows.load(scenario.number[node], scenario.numbers(sensors - {node}))


def _rating(scenario: Scenario, names: tuple[str, ...]) -> int | None:
    """Boxes on one node may be a standby pair, so the lowest rating counts."""
    ratings = (box.throughput_bps for box in scenario.boxes if box.name in names)
    return min((rating for rating in ratings if rating is not None), default=None)
