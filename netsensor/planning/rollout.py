"""The order in which to carry out a plan, and how to go back."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from netsensor.planning.changes import Change
from netsensor.planning.scenario import Scenario

_MOST_TO_COMPARE = 12  # choosing the best next step costs a max flow for each candidate


@dataclass(frozen=True)
class Step:
    change: Change
    before: int  # the worst attack, in bit/s
    during: int  # while a moving box is unplugged
    after: int
    exposed: tuple[str, ...]  # the targets that get more during the step than before or after it

    @property
    def dips(self) -> bool:
        return self.change.action == "move" and self.during > self.before


def rollout(scenario: Scenario, work: Sequence[Change]) -> list[Step]:
    """Adds, then moves, then removals; of each kind, next the step that exposes the targets least."""
    boxes = Counter(box.node for box in scenario.boxes)
    steps = []
    for action in ("add", "move", "remove"):
        pending = [change for change in work if change.action == action]
        while pending:
            candidates = pending if len(pending) <= _MOST_TO_COMPARE else pending[:1]
            step = min(
                (_step(scenario, boxes, change) for change in candidates), key=lambda s: (s.during, s.after)
            )
            steps.append(step)
            pending.remove(step.change)
            boxes = boxes - _at(step.change.before) + _at(step.change.after)
    return steps


def rollback(steps: Sequence[Step]) -> list[Step]:
    return [
        Step(step.change.undone(), step.after, step.during, step.before, step.exposed)
        for step in reversed(steps)
    ]


def _step(scenario: Scenario, boxes: Counter[str], change: Change) -> Step:
    unplugged = boxes - _at(change.before)
    states = (boxes, unplugged, unplugged + _at(change.after))
    before, during, after = (scenario.attacks(frozenset(state)) for state in states)
    exposed = tuple(
        name for at, name in enumerate(scenario.targets) if during[at] > max(before[at], after[at])
    )
    return Step(change, max(before), max(during), max(after), exposed)


def _at(node: str | None) -> Counter[str]:
    return Counter() if node is None else Counter([node])
