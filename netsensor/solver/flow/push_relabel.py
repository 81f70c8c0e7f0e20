"""Maximum flow over the whole network, by the 64-bit push-relabel code of OR-Tools."""

from collections.abc import Mapping, Set

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow  # type: ignore[import-untyped]

from netsensor.errors import SolverError
from netsensor.solver.flow.network import NATIVE_RANGE, Flow
from netsensor.solver.problem import Arc, Problem


class NativeFlow:
    """Arcs are reversed, so that flow spreads from the sink and stops at the nearest attackers.

    The caller keeps the sink's capacity within range, so clipping other arcs to it changes no flow.
    """

    def __init__(self, problem: Problem) -> None:
        self.super_source = problem.size
        self.attackers = sorted({v for supply in problem.supplies for v in supply})
        self.arcs = [*problem.capacity, *((self.super_source, v) for v in self.attackers)]
        self.tails, self.heads = np.array(self.arcs, dtype=np.int32).T
        self.links = len(problem.capacity)
        self.capacity = np.zeros(len(self.arcs), dtype=np.int64)
        self.capacity[: self.links] = [min(rate, NATIVE_RANGE) for rate in problem.capacity.values()]
        self.supply: Mapping[int, int] = {}
        self.solver = SimpleMaxFlow()
        self.indices = self.solver.add_arcs_with_capacity(self.heads, self.tails, self.capacity)

    def max_flow(self, sink: int, supply: Mapping[int, int], sensors: Set[int]) -> Flow:
        if supply is not self.supply:
            self.capacity[self.links :] = [min(supply.get(v, 0), NATIVE_RANGE) for v in self.attackers]
            self.supply = supply
        has_sensor = np.zeros(self.super_source + 1, dtype=bool)
        has_sensor[list(sensors)] = True
        blocked = has_sensor[self.tails]
        capacity = np.where(blocked, 0, self.capacity)
        capacity[(self.tails == self.super_source) & (self.heads == sink)] = 0
        self.solver.set_arcs_capacity(self.indices, capacity)
        if (status := self.solver.solve(sink, self.super_source)) != SimpleMaxFlow.OPTIMAL:
            raise SolverError(f"OR-Tools could not compute a maximum flow ({status.name})")
        near_sink = np.zeros_like(has_sensor)
        near_sink[self.solver.get_source_side_min_cut()] = True
        used = np.flatnonzero(self.solver.flows(self.indices))
        arcs, entering = self._rates(used.tolist())
        blockers = self.tails[blocked & near_sink[self.heads]]
        inside = self.heads[used][near_sink[self.heads[used]]]
        value = self.solver.optimal_flow()
        return Flow(value, arcs, entering, frozenset(blockers.tolist()), frozenset(inside.tolist()))

    def _rates(self, used: list[int]) -> tuple[dict[Arc, int], dict[int, int]]:
        rate = self.solver.flow
        arcs = {self.arcs[index]: rate(index) for index in used if index < self.links}
        return arcs, {self.arcs[index][1]: rate(index) for index in used if index >= self.links}
