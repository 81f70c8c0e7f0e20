"""The one question that every goal comes down to: the lightest placement within limits and caps."""

from collections.abc import Mapping, Set
from dataclasses import dataclass, replace

from netsensor.solver.backends.linear import Model

Weights = Mapping[int, int]  # by node
Sensors = frozenset[int]


def weigh(weights: Weights, sensors: Set[int]) -> int:
    return sum(weights.get(node, 0) for node in sensors)


@dataclass(frozen=True)
class Cap:
    weights: Weights
    most: int

    def holds(self, sensors: Set[int]) -> bool:
        return weigh(self.weights, sensors) <= self.most


@dataclass(frozen=True)
class Subproblem:
    limits: tuple[int, ...]  # the most that each target may receive
    weights: Weights  # 0 or more, for every allowed node
    fixed: Sensors  # in every placement
    caps: tuple[Cap, ...] = ()

    def within_caps(self, sensors: Set[int]) -> bool:
        return all(cap.holds(sensors) for cap in self.caps)

    def as_good(self, site: int, other: int) -> bool:
        """Neither moving a sensor from `other` to `site` nor dropping it adds to the weight or to any cap."""
        measures = [self.weights, *(cap.weights for cap in self.caps)]
        return all(max(0, weights.get(site, 0)) <= weights.get(other, 0) for weights in measures)

    def helping_caps(self) -> set[int]:
        """Sites where a sensor may be needed for a cap, whatever the flows."""
        return {node for cap in self.caps for node, weight in cap.weights.items() if weight < 0} - self.fixed

    def under(self, limit: int) -> "Subproblem":
        return replace(self, limits=tuple(min(limit, own) for own in self.limits))

    def write(self, model: Model, sites: Set[int]) -> dict[int, int]:
        """Add d[v] for sites that are not fixed, with their weights as the objective, and the caps."""
        sensor = {node: model.variable() for node in sorted(sites)}
        model.objective = {sensor[node]: self.weights[node] for node in sensor}
        for cap in self.caps:
            terms = {sensor[node]: cap.weights[node] for node in sensor if cap.weights.get(node)}
            model.at_most(terms, cap.most - weigh(cap.weights, self.fixed))
        return sensor
