"""What every goal comes down to: the lightest placement within limits and caps."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from netsensor.solver.problem import Sensors, Site

Weight = Callable[[Site], int]  # under a catalogue it must not depend on a new box's edges


def one_each(_: Site) -> int:
    return 1


def weigh(weight: Weight, sensors: Iterable[Site]) -> int:
    return sum(map(weight, sensors))


class Cap(NamedTuple):
    weight: Weight
    most: int

    def holds(self, sensors: Iterable[Site]) -> bool:
        return weigh(self.weight, sensors) <= self.most


@dataclass(frozen=True)
class Subproblem:
    limits: tuple[int, ...]  # the most that each target may receive
    weight: Weight  # 0 or more
    fixed: Sensors  # in every placement
    caps: tuple[Cap, ...] = ()
    intact: Mapping[int, int] = field(default_factory=dict)  # lower limits, for when no sensor has failed
    ladder: tuple[int, ...] = ()  # limits for the worst target, whichever it is, the second-worst, and so on

    def limit(self, target: int, failed: Site | None) -> int:
        limit = self.limits[target]
        return limit if failed else min(limit, self.intact.get(target, limit))

    def lowest(self, target: int) -> int:
        """A flow up to this is never too much."""
        return min(self.limit(target, None), self.ladder[-1]) if self.ladder else self.limit(target, None)

    def broken(self, target: int, failed: Site | None, flow: int) -> set[int]:
        """The highest limit that a flow breaks, and the highest rung."""
        limits = [self.limits[target], self.limit(target, failed)], self.ladder
        return {next(limit for limit in each if limit < flow) for each in limits if each and each[-1] < flow}

    def within_caps(self, sensors: Iterable[Site]) -> bool:
        return all(cap.holds(sensors) for cap in self.caps)

    def as_good(self, site: Site, other: Site) -> bool:
        """Neither moving a sensor from `other` to `site` nor dropping it adds to the weight or to any cap."""
        weights = [self.weight, *(cap.weight for cap in self.caps)]
        return all(max(0, weight(site)) <= weight(other) for weight in weights)

    def helps_a_cap(self, site: Site) -> bool:
        return any(cap.weight(site) < 0 for cap in self.caps)

    def under(self, limit: int) -> "Subproblem":
        return replace(self, limits=tuple(min(limit, own) for own in self.limits))

    def on_ladder(self, ladder: Iterable[int]) -> "Subproblem":
        rungs = tuple(ladder)
        return replace(self.under(rungs[0]), ladder=rungs if rungs[-1] < rungs[0] else ())

    def capped(self, *caps: Cap) -> "Subproblem":
        return replace(self, caps=(*self.caps, *caps))
