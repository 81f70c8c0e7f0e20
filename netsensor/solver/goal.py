"""What a placement is to achieve. Saved plans hold these fields, so they may only be added to."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple


class Limits(NamedTuple):
    """The most that may reach each target; None is no limit."""

    always: tuple[int | None, ...]  # also with a sensor failed, where the goal asks for that
    intact: tuple[int | None, ...]  # with every sensor working


@dataclass(frozen=True, kw_only=True)
class Goal:
    """PC (lowest worst flow) if `sensors` or `budget` is set; else PQ (lowest cost within the limits)."""

    quality: Fraction | None = None
    max_flow: int | None = None
    sensors: int | None = None
    budget: Fraction | None = None
    max_changes: int | None = None
    keep_deployed: bool = False
    survive: int = 0  # 1: every flow is taken with the worst single sensor failed open
    each_target: bool = False
    no_worse: bool = False
    routing: Literal["any", "igp"] = "any"
    link_failures: int = 1  # of no effect unless routing is "igp"

    @property
    def minimises_flow(self) -> bool:
        return self.sensors is not None or self.budget is not None

    def limit(self, baseline: int) -> int | None:
        """Constraint (7) in whole numbers: flows are whole, so rounding down loses nothing."""
        return self.max_flow if self.quality is None else int((1 - self.quality) * baseline)

    def limits(self, baselines: Sequence[int]) -> list[int | None]:
        worst = max(baselines, default=0)
        return [self.limit(own if self.each_target else worst) for own in baselines]


def lowest(*limits: int | None) -> int | None:
    return min((limit for limit in limits if limit is not None), default=None)
