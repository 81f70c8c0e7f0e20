"""A plan: everything that a report needs. Saved plans are these fields, so they may only be added to."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from fractions import Fraction
from typing import Literal

from netsensor.notes import Note
from netsensor.planning.changes import Action, Change
from netsensor.planning.inputs import Inputs
from netsensor.planning.scenario import quality
from netsensor.planning.sensors import Overrun
from netsensor.solver.goal import Goal
from netsensor.topology.model import PortAccount


@dataclass(frozen=True)
class TargetFlows:
    """The worst attack on one target, in bit/s."""

    name: str
    baseline: int
    today: int
    after: int
    limit: int | None  # the lower of the goal's and its own
    after_failure: int | None = None  # with the worst single sensor failed, where the goal asks for that
    # Where ports were polled: with each unexplained port as an attacker.
    worst_case: int | None = None
    worst_case_today: int | None = None
    worst_case_after_failure: int | None = None
    # Where attacks follow the IGP:
    any_path: int | None = None  # what they could reach if they did not
    any_path_after_failure: int | None = None
    failed_link: str | None = None  # the failure that lets `after` through, if the intact network lets less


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
    only_adds: bool = False  # no box moves or goes, because the worst case would miss the goal


@dataclass(frozen=True)
class Difference:
    topic: Literal[
        "nodes", "links", "speeds", "metrics", "ports", "policy", "deployment", "goal", "advice", "protection"
    ]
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
    goal: Goal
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
    open_ports: tuple[PortAccount, ...] = ()  # the unexplained ones that matter, the worst first
    open_ports_today: tuple[PortAccount, ...] = ()
    overrun: Overrun | None = None
    overrun_today: Overrun | None = None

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
        return _highest(target.after_failure for target in self.targets)

    @property
    def worst_case(self) -> int | None:
        return _highest(target.worst_case for target in self.targets)

    @property
    def worst_case_today(self) -> int | None:
        return _highest(target.worst_case_today for target in self.targets)

    @property
    def any_path(self) -> int | None:
        return _highest(target.any_path for target in self.targets)

    @property
    def worst_case_after_failure(self) -> int | None:
        return _highest(target.worst_case_after_failure for target in self.targets)

    @property
    def any_path_after_failure(self) -> int | None:
        return _highest(target.any_path_after_failure for target in self.targets)

    @property
    def has_catalogue(self) -> bool:
        return bool(self.inputs.files.policy.rules.catalogue)

    @property
    def names_links(self) -> bool:
        """A plan of format 1 does not say which links its sensors must inspect."""
        return self.has_catalogue or any(change.cables for change in self.changes)

    @property
    def standing(self) -> tuple[Change, ...]:
        """One for each box that stands on a known node once the plan is carried out."""
        return tuple(change for change in self.changes if change.action not in ("remove", "unlocated"))

    @property
    def is_good(self) -> bool:
        return self.status != "infeasible" and not self.inputs.partial

    @property
    def work(self) -> tuple[Change, ...]:
        return tuple(change for change in self.changes if change.is_work)

    def as_held(self, goal: Goal) -> Goal:
        """`goal`, with today's boxes held in place if they were for this plan."""
        return replace(goal, keep_deployed=goal.keep_deployed or self.search.only_adds)

    def doing(self, action: Action) -> tuple[Change, ...]:
        return tuple(change for change in self.changes if change.action == action)

    def quality(self, worst: int) -> Fraction:
        return quality(worst, self.baseline)


def _highest(rates: Iterable[int | None]) -> int | None:
    return max((rate for rate in rates if rate is not None), default=None)
