"""One network under one policy, in the operator's names, with exact flows for any set of sensors."""

from collections import Counter
from collections.abc import Iterable, Iterator, Set
from dataclasses import replace
from fractions import Fraction

from netsensor.errors import did_you_mean
from netsensor.inventory.model import Box
from netsensor.names import name_key
from netsensor.notes import Note, some
from netsensor.planning.inputs import Inputs
from netsensor.policy.apply import apply_policy
from netsensor.policy.transform import build_problem, with_known_speeds
from netsensor.solver.flow.flows import Flows
from netsensor.solver.problem import Attack, Problem


def quality(worst: int, baseline: int) -> Fraction:
    return 1 - Fraction(worst, baseline) if baseline else Fraction(1)


class Scenario:
    def __init__(self, inputs: Inputs, keep_deployed: bool = False) -> None:
        self.inputs = inputs
        self.rules = inputs.files.policy.rules
        self.topology = with_known_speeds(inputs.topology, inputs.files.policy)
        self.policy = apply_policy(inputs.files.policy, self.topology.nodes)
        self.names = sorted(self.topology.nodes)
        self.number = {name: number for number, name in enumerate(self.names)}
        self.targets = [target.name for target in self.policy.targets]
        self.boxes, self.unlocated = self._locate(inputs.boxes)
        self.today = frozenset(box.node for box in self.boxes)
        self.problem = self._with_boxes(build_problem(self.topology, self.policy, self.number), keep_deployed)
        self.flows = Flows(self.problem)
        self.baseline = self.attacks(frozenset())

    def _with_boxes(self, problem: Problem, keep_deployed: bool) -> Problem:
        """A box that must stay overrides the placement rules. On a partial topology every box must."""
        staying = self.numbers(
            box.node for box in self.boxes if box.pinned or keep_deployed or self.inputs.partial
        )
        return replace(
            problem,
            allowed=problem.allowed | staying,
            required=problem.required | staying,
            deployed=Counter(self.number[box.node] for box in self.boxes),
        )

    def numbers(self, names: Iterable[str]) -> frozenset[int]:
        return frozenset(self.number[name] for name in names)

    def named(self, numbers: Iterable[int]) -> frozenset[str]:
        return frozenset(self.names[number] for number in numbers)

    def attacks(self, sensors: Set[str], survive: int = 0) -> tuple[int, ...]:
        """Each target's maximum flow; with `survive`, under the sensor failure that is worst for it."""
        intact = self.flows.values(self.numbers(sensors))
        if not survive:
            return intact
        failures = (self.attacks(sensors - {lost}) for lost in self._exposed(sensors))
        return tuple(map(max, zip(intact, *failures, strict=True)))

    def attack(self, target: str, sensors: Set[str]) -> Attack:
        """One maximum flow to one target, link by link."""
        return self.flows.attack(self.targets.index(target), self.numbers(sensors))

    def worst_failure(self, sensors: frozenset[str], target: int) -> frozenset[str]:
        """The sensors left after the single failure that lets most through to one target."""
        left = [sensors - {lost} for lost in sorted(self._exposed(sensors))]
        return max(left, key=lambda working: self.attacks(working)[target], default=sensors)

    def quality(self, sensors: Set[str], survive: int = 0) -> Fraction:
        return quality(max(self.attacks(sensors, survive)), max(self.baseline))

    def notes(self) -> tuple[Note, ...]:
        return (*self.topology.notes, *self._box_notes(), *self._attack_notes())

    def _exposed(self, sensors: Set[str]) -> set[str]:
        """Sensors whose failure can matter: one that is walled in by other sensors lets nothing through."""
        exposed = set(self.targets)
        for link in self.topology.links:
            if link.a not in sensors or link.b not in sensors:
                exposed.update((link.a, link.b))
        return exposed.intersection(sensors)

    def _locate(self, boxes: Iterable[Box]) -> tuple[tuple[Box, ...], tuple[Box, ...]]:
        located, unlocated = [], []
        for box in sorted(boxes, key=lambda box: box.name):
            node = self.find(box.node)
            if node is None or self.topology.nodes[node].external:
                unlocated.append(box)
            else:
                located.append(replace(box, node=node))
        return tuple(located), tuple(unlocated)

    def find(self, spelling: str) -> str | None:
        if spelling in self.number:
            return spelling
        alike = [name for name in self.names if name_key(name) == name_key(spelling)]
        return alike[0] if len(alike) == 1 else None

    def _box_notes(self) -> Iterator[Note]:
        if (file := self.inputs.files.deployed_file) and not file.text.strip():
            yield Note(
                "warning", f"{file.path.name} is empty, so it lists no boxes. If that is right, delete it."
            )
        for box in self.unlocated:
            if self.find(box.node):
                why, remedy = "is external", "Add that device to the inventory, or correct the box's node."
            else:
                why = "is not in the topology"
                remedy = did_you_mean(box.node, self.names, "Correct its node, or the inventory.")
            message = (
                f"{box.name} is on '{box.node}', which {why}: it is left alone and protects nothing here."
            )
            yield Note("warning", f"{message} {remedy}")
        for box in self.boxes:
            if box.pinned and any(box.node in closed for closed in self.policy.barred.values()):
                yield Note(
                    "warning", f"{box.name} is pinned, so it stays on {box.node} against the placement rules."
                )

    def _attack_notes(self) -> Iterator[Note]:
        if ignored := sorted(self.policy.ignored):
            yield Note(
                "assumed",
                f"External nodes that the policy does not name send nothing: {some(ignored)}. "
                "List them in `sources`, or give them a risk (0 if they are harmless).",
            )
        unreached = [name for name, bps in zip(self.targets, self.baseline, strict=True) if not bps]
        if unreached:
            whom = "any target" if len(unreached) == len(self.targets) else some(unreached)
            remedy = "Check the policy's sources and risk, and the topology's links."
            yield Note("warning", f"No attacker reaches {whom}, even with no sensors. {remedy}")
