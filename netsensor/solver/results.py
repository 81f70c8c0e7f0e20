"""How a search is run, and what it answers."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from netsensor.solver.problem import Price, Sensors

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True)
class Progress:
    stage: str
    best: Price | None  # in the goal's unit, as is `bound`
    bound: Price


@dataclass(frozen=True)
class Settings:
    solver: str = "auto"  # or "gurobi", "ortools"
    method: str = "auto"  # or "mip", "iterative", "iterative-mip"
    time_limit: float = 60.0
    seed: int = 0  # for the ties of the paper's heuristics
    hint: Sensors | None = None  # an earlier placement, to fall back on if the time runs out
    on_progress: Callable[[Progress], None] | None = None


@dataclass(frozen=True)
class Placement:
    """`infeasible` is proven. `unknown` is a search that stopped with neither a placement nor that proof.

    For both, `sensors` is the placement with the lowest worst flow found within the rules and the caps
    (sensors, budget, changes), or the least that the rules demand if that alone breaks a cap.
    """

    status: Status
    sensors: Sensors
    lower_bound: Price | None  # cost for PQ, bit/s for PC; None where there is no placement
    solver: str
    method: str
    fewest_changes: bool = False  # the tie-breaks up to the number of changes are proven too
    repeatable: bool = False  # the last tie-break finished, so every run gives this placement
    interrupted: bool = False
    seconds: float = 0.0
    seconds_to_proof: float | None = None


@dataclass(frozen=True)
class FrontierPoint:
    budget: Price  # at most this many sensors, or this price under a catalogue
    sensors: Sensors
    worst: int
    lower_bound: int  # equal to `worst` when the point is proven
