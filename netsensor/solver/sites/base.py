"""What the model and the search need to know of the hardware, whichever kind it is."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field
from typing import Protocol

from netsensor.solver.backends.linear import Model
from netsensor.solver.flow.closure import Closure
from netsensor.solver.problem import Sensors, Site
from netsensor.solver.subproblem import Subproblem

Swap = tuple[Site | None, Site]  # a sensor that goes, if any, and one that comes


@dataclass
class Choice:
    """The variables that stand for a placement in one model. Fixed sensors have none."""

    read: Callable[[Sequence[int]], Sensors]
    weighed: dict[int, Site] = field(default_factory=dict)  # each is 1 for a sensor that weighs as this one
    # For each vertex, the variables that close it, each with the `unit` of the sensor that does so.
    closers: dict[int, dict[int, Site]] = field(default_factory=lambda: defaultdict(dict))
    boxes: dict[int, list[int]] = field(default_factory=dict)  # for a closer, those of which it needs one


class Sites(Protocol):
    closable: Set[int]  # vertices
    twins: Mapping[int, tuple[int, ...]]  # of a vertex, itself included: alike, and so closed in this order
    fixed: Sensors  # in every placement
    least: Sensors  # no more than the rules demand
    today: Sensors  # the deployment, as far as the rules allow it, with what they demand

    def everything(self) -> Sensors:
        """At least as good as any placement, though perhaps not one itself."""

    def write(self, model: Model, subproblem: Subproblem, vertices: Set[int]) -> Choice:
        """Add variables for all ways to close `vertices`, and the rules that bind them."""

    def hosts(self, vertex: int) -> Iterable[int]:
        """The nodes from which a closable vertex can be closed."""

    def couples(self, subproblem: Subproblem) -> bool:
        """Does a rule tie sensors at different nodes together, or call for one that closes nothing?"""

    def stands_in(self, subproblem: Subproblem, guard: int, vertex: int) -> bool:
        """Can whatever closes `vertex` always be traded for closing `guard`, at no more weight?"""

    def unit(self, site: Site) -> Site:
        """The name under which a sensor fails in a model."""

    def additions(self, subproblem: Subproblem, closure: Closure, vertex: int) -> Iterator[Swap]:
        """Ways for one more sensor to close a vertex."""

    def reductions(self, site: Site) -> Iterator[Site]:
        """Sensors that close a little less, and may weigh less."""
