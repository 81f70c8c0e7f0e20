"""Maximum flow over the whole network, by the 64-bit push-relabel code of OR-Tools."""

from collections.abc import Mapping, Sequence, Set

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow  # type: ignore[import-untyped]

from netsensor.errors import SolverError


class PushRelabel:
    """Arcs are reversed, so that flow spreads from the sink and stops at the nearest attackers.

    The caller keeps the sink's capacity within `widest`, so clipping other arcs to it changes no flow.
    """

    def __init__(self, rows: Sequence[Mapping[int, int]], widest: int) -> None:
        self.super_source, self.widest = len(rows), widest
        self.links = {
            (tail, head): min(c, widest) for head, row in enumerate(rows) for tail, c in row.items()
        }
        self.supply: Mapping[int, int] | None = None

    def max_flow(
        self, sink: int, supply: Mapping[int, int], closed: Set[int]
    ) -> tuple[int, dict[tuple[int, int], int], dict[int, int], frozenset[int], set[int]]:
        """The value, the arcs' rates, the attackers' rates, the blockers, and the sink's side of the cut."""
        if supply is not self.supply:
            self._load(supply)
        is_closed = np.zeros(self.super_source + 1, dtype=bool)
        is_closed[list(closed)] = True
        blocked = is_closed[self.tails]
        capacity = np.where(blocked, 0, self.capacity)
        capacity[(self.tails == self.super_source) & (self.heads == sink)] = 0
        self.solver.set_arcs_capacity(self.indices, capacity)
        if (status := self.solver.solve(sink, self.super_source)) != SimpleMaxFlow.OPTIMAL:
            raise SolverError(f"OR-Tools could not compute a maximum flow ({status.name})")
        side = self.solver.get_source_side_min_cut()
        near_sink = np.zeros_like(is_closed)
        near_sink[side] = True
        used, rate = np.flatnonzero(self.solver.flows(self.indices)).tolist(), self.solver.flow
        arcs = {self.arcs[index]: rate(index) for index in used if index < len(self.links)}
        entering = {self.arcs[index][1]: rate(index) for index in used if index >= len(self.links)}
        blockers = frozenset(self.tails[blocked & near_sink[self.heads]].tolist())
        return self.solver.optimal_flow(), arcs, entering, blockers, set(side)

    def _load(self, supply: Mapping[int, int]) -> None:
        feeds = {(self.super_source, vertex): min(rate, self.widest) for vertex, rate in supply.items()}
        self.supply, self.arcs = supply, [*self.links, *feeds]
        self.tails, self.heads = np.array(self.arcs, dtype=np.int32).T
        self.capacity = np.array([*self.links.values(), *feeds.values()], dtype=np.int64)
        self.solver = SimpleMaxFlow()
        self.indices = self.solver.add_arcs_with_capacity(self.heads, self.tails, self.capacity)
