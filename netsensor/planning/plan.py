"""A plan: everything that a report needs. Saved plans are these fields, so they may only be added to."""

from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction
from typing import Literal

from netsensor.notes import Note
from netsensor.planning.changes import Action, Change
from netsensor.planning.inputs import Inputs
from netsensor.planning.scenario import quality
from netsensor.policy.goal import format_cost
from netsensor.units import count, format_rate


@dataclass(frozen=True, kw_only=True)
class PlanGoal:
    quality: Fraction | None = None
    max_flow: int | None = None
    sensors: int | None = None
    budget: Fraction | None = None
    max_changes: int | None = None
    keep_deployed: bool = False
    survive: int = 0

    @property
    def minimises_flow(self) -> bool:
        return self.sensors is not None or self.budget is not None

    @property
    def sentence(self) -> str:
        parts = [self._measure()]
        if self.survive:
            parts.append("even if one sensor fails")
        if self.max_changes is not None:
            parts.append(f"at most {count(self.max_changes, 'change')}")
        if self.keep_deployed:
            parts.append("only adding")
        return ", ".join(parts)

    def _measure(self) -> str:
        if self.quality is not None:
            return f"quality {float(self.quality * 100):.10g}%"
        if self.max_flow is not None:
            return f"no attack above {format_rate(self.max_flow)}"
        if self.sensors is not None:
            return f"lowest worst attack with {count(self.sensors, 'sensor')}"
        if self.budget is not None:
            return f"lowest worst attack for a cost of {format_cost(self.budget)}"
        return "each target's own limit"


@dataclass(frozen=True)
class TargetFlows:
    """The worst attack on one target, in bit/s."""

    name: str
    baseline: int
    today: int
    after: int
    limit: int | None  # the lower of the goal's and its own
    after_failure: int | None = None  # with the worst single sensor failed, where the goal asks for that


@dataclass(frozen=True)
class OpenLink:
    tail: str
    head: str
    bps: int


@dataclass(frozen=True, kw_only=True)
class Obstacle:
    """Why no placement meets the goal."""

    best_flow: int
    reason: str
    links: tuple[OpenLink, ...] = ()
    remedies: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Search:
    """How the placement was found, and what is proven about it."""

    solver: str
    method: str
    seed: int
    time_limit: float
    lower_bound: Fraction | None  # sensors or cost for PQ, bit/s for PC
    fewest_changes: bool
    repeatable: bool
    interrupted: bool
    seconds: float
    seconds_to_proof: float | None
    held_back: str = ""  # the better plan that the policy's thresholds set aside, in words


@dataclass(frozen=True)
class Difference:
    topic: Literal["nodes", "links", "speeds", "policy", "deployment", "goal", "advice", "protection"]
    text: str


@dataclass(frozen=True)
class SinceLast:
    plan_id: str
    differences: tuple[Difference, ...]


@dataclass(frozen=True, kw_only=True)
class Plan:
    id: str | None = None  # None unless it is saved
    series: str = ""  # plans asked for in the same way are compared with each other
    created_at: datetime
    made_by: str
    inputs: Inputs
    goal: PlanGoal
    status: Literal["optimal", "feasible", "infeasible"]
    sensors: tuple[str, ...]  # today's, where the goal cannot be met
    cost: Fraction | None
    targets: tuple[TargetFlows, ...]
    changes: tuple[Change, ...]
    search: Search
    obstacle: Obstacle | None = None
    ignored: tuple[str, ...] = ()  # external nodes that the policy does not name
    notes: tuple[Note, ...] = ()
    since_last: SinceLast | None = None

    @property
    def baseline(self) -> int:
        return max(target.baseline for target in self.targets)

    @property
    def today(self) -> int:
        return max(target.today for target in self.targets)

    @property
    def after(self) -> int:
        return max(target.after for target in self.targets)

    @property
    def after_failure(self) -> int | None:
        return max(target.after_failure or 0 for target in self.targets) if self.goal.survive else None

    @property
    def is_good(self) -> bool:
        return self.status != "infeasible" and not self.inputs.partial

    @property
    def work(self) -> tuple[Change, ...]:
        return tuple(change for change in self.changes if change.is_work)

    def doing(self, action: Action) -> tuple[Change, ...]:
        return tuple(change for change in self.changes if change.action == action)

    def quality(self, worst: int) -> Fraction:
        return quality(worst, self.baseline)
