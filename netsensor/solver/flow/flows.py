"""The exact flows of one problem. Nothing here needs an optimisation solver."""

from collections import deque
from collections.abc import Mapping, Set
from copy import copy
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from netsensor.solver.flow.network import Flow, Network
from netsensor.solver.problem import Arc, Attack, Problem

REMEMBERED = 24  # flows for each target


class Flows:
    """Remembers recent flows, so that a change of sensors costs only the targets that it touches."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.network = Network(problem)
        self._baseline = [self._fresh(index, frozenset()) for index in range(len(problem.targets))]
        self._recent = [deque[Flow](maxlen=REMEMBERED) for _ in problem.targets]

    def fork(self) -> "Flows":
        """A copy that remembers nothing, so that its flows do not depend on what was asked of this one."""
        fork = copy(self)
        fork._recent = [deque[Flow](maxlen=REMEMBERED) for _ in self._recent]
        return fork

    def values(self, sensors: Set[int]) -> tuple[int, ...]:
        """The worst attack on each target, in bit/s."""
        return tuple(self.flow(index, sensors).value for index in range(len(self._recent)))

    def flow(self, target_index: int, sensors: Set[int]) -> Flow:
        """Some maximum flow; which one depends on earlier calls."""
        recent = self._recent[target_index]
        for flow in (self._baseline[target_index], *recent):
            if flow.holds_for(sensors):
                return flow
        recent.appendleft(self._fresh(target_index, sensors))
        return recent[0]

    def attack(self, target_index: int, sensors: Set[int]) -> Attack:
        """The same maximum flow on every run."""
        flow = self._fresh(target_index, sensors)
        return Attack(flow.value, _without_cycles(flow.arcs), flow.entering)

    def load(self, node: int, sensors: Set[int]) -> int:
        """The most that all attackers together can bring to `node` or start there, past the other sensors."""
        supply = self._all_attackers
        return supply.get(node, 0) + self.network.max_flow(node, supply, sensors - {node}).value

    def _fresh(self, target_index: int, sensors: Set[int]) -> Flow:
        target = self.problem.targets[target_index]
        return self.network.max_flow(target.node, target.supply, sensors)

    @cached_property
    def _all_attackers(self) -> dict[int, int]:
        most: dict[int, int] = {}
        for supply in self.problem.supplies:
            for node, rate in supply.items():
                most[node] = max(rate, most.get(node, 0))
        return most


def _without_cycles(flow: Mapping[Arc, int]) -> dict[Arc, int]:
    arcs = dict(flow)
    while cycle := _cycle(arcs):
        rate = min(arcs[arc] for arc in cycle)
        for arc in cycle:
            arcs[arc] -= rate
            if not arcs[arc]:
                del arcs[arc]
    return arcs


def _cycle(arcs: Mapping[Arc, int]) -> list[Arc]:
    sorter = TopologicalSorter[int]()
    for tail, head in arcs:
        sorter.add(head, tail)
    try:
        sorter.prepare()
    except CycleError as error:
        return list(pairwise(error.args[1]))
    return []
