"""The two sides of a proof for one subproblem."""

from collections.abc import Callable
from dataclasses import dataclass

from netsensor.solver.problem import Sensors
from netsensor.solver.subproblem import Subproblem, weigh


@dataclass
class Bounds:
    """The lightest placement found, and the proven bound below it."""

    subproblem: Subproblem
    cutoff: int  # only placements up to this weight are still wanted
    bound: int = 0
    sensors: Sensors | None = None
    any_will_do: bool = False  # the first placement within the cutoff ends the search
    on_change: Callable[["Bounds"], None] = lambda _: None

    @property
    def closed(self) -> bool:
        return self.bound > self.cutoff or (self.any_will_do and self.sensors is not None)

    def offer(self, sensors: Sensors | None) -> None:
        """`sensors` must meet the limits and the rules."""
        if sensors is None:
            return
        weight = weigh(self.subproblem.weight, sensors)
        if weight <= self.cutoff and self.subproblem.within_caps(sensors):
            self.sensors, self.cutoff = sensors, weight - 1
            self.on_change(self)

    def raise_bound(self, bound: int) -> None:
        if (bound := min(bound, self.cutoff + 1)) > self.bound:
            self.bound = bound
            self.on_change(self)
