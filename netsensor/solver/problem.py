"""What the solver is asked, and what it answers. Nodes are numbers, and rates are whole bit/s."""

from collections.abc import Callable, Mapping, Set
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

Arc = tuple[int, int]
Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True)
class Target:
    node: int
    supply: Mapping[int, int]  # the super source's arcs (equation 12); targets often share one mapping
    limit: int | None = None  # its own limit, which holds beside the goal


@dataclass(frozen=True)
class Problem:
    """Nodes are numbered in the order of their names, so the order of rows never reaches the solver."""

    size: int
    capacity: Mapping[Arc, int]  # positive, sorted by arc; parallel links are already added up
    targets: tuple[Target, ...]
    allowed: frozenset[int]
    required: frozenset[int] = frozenset()  # a subset of `allowed`
    costs: Mapping[int, int] | None = None  # for every allowed node, 0 or more; None counts sensors
    deployed: Mapping[int, int] = field(default_factory=dict)  # boxes at each node today, allowed or not

    @property
    def supplies(self) -> list[Mapping[int, int]]:
        """The targets' supplies, a shared one only once."""
        return list({id(target.supply): target.supply for target in self.targets}.values())

    def cost(self, sensors: Set[int]) -> int:
        return len(sensors) if self.costs is None else sum(self.costs[node] for node in sensors)

    def changes(self, sensors: Set[int]) -> int:
        """Adds, moves and removals. A box that leaves one node for another is one change."""
        arriving = sum(node not in self.deployed for node in sensors)
        leaving = sum(boxes for node, boxes in self.deployed.items() if node not in sensors)
        return max(arriving, leaving)


@dataclass(frozen=True)
class Goal:
    """PC (lowest worst flow) if `sensors` or `budget` is set; else PQ (lowest cost within the limits)."""

    quality: Fraction | None = None
    max_flow: int | None = None
    sensors: int | None = None
    budget: int | None = None
    max_changes: int | None = None
    survive: int = 0  # 1: every flow is taken with the worst single sensor failed open

    @property
    def minimises_flow(self) -> bool:
        return self.sensors is not None or self.budget is not None

    def limit(self, baseline: int) -> int | None:
        """Constraint (7) in whole numbers: flows are whole, so rounding down loses nothing."""
        return self.max_flow if self.quality is None else int((1 - self.quality) * baseline)


@dataclass(frozen=True)
class Progress:
    stage: str
    best: int | None  # in the goal's unit, as is `bound`
    bound: int


@dataclass(frozen=True)
class Settings:
    solver: str = "auto"  # or "gurobi", "ortools"
    method: str = "auto"  # or "mip", "iterative"
    time_limit: float = 60.0
    seed: int = 0  # for the ties of the iterative method
    hint: frozenset[int] | None = None  # an earlier placement, to fall back on if the time runs out
    on_progress: Callable[[Progress], None] | None = None


@dataclass(frozen=True)
class Placement:
    """`infeasible` is proven. `unknown` is a search that stopped with neither a placement nor that proof.

    For both, `sensors` is the placement with the lowest worst flow found within the rules and the caps
    (sensors, budget, changes), or the required nodes if those alone break a cap.
    """

    status: Status
    sensors: frozenset[int]
    lower_bound: int | None  # cost for PQ, bit/s for PC; None where there is no placement
    solver: str
    method: str
    fewest_changes: bool = False  # the tie-breaks up to the number of changes are proven too
    repeatable: bool = False  # the last tie-break finished, so every run gives this placement
    interrupted: bool = False
    seconds: float = 0.0
    seconds_to_proof: float | None = None


@dataclass(frozen=True)
class FrontierPoint:
    budget: int  # at most this many sensors
    sensors: frozenset[int]
    worst: int
    lower_bound: int  # equal to `worst` when the point is proven


@dataclass(frozen=True)
class Attack:
    """One maximum flow to one target."""

    value: int
    flow: Mapping[Arc, int]  # the arcs that carry it, with no cycles
    entering: Mapping[int, int]  # how much each attacker sends
