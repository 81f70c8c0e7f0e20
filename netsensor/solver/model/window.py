"""What the lazy model knows of one target: the attacks seen on it, and the nodes that they used."""

from collections import Counter
from collections.abc import Mapping, Set
from math import gcd

from netsensor.solver.backends.linear import Model
from netsensor.solver.flow.oracle import Oracle, Violation
from netsensor.solver.model.subnet import Subnet

COVERS = 30  # the latest attacks get a row each
REPEATS = 3  # a sensor whose failure let this many attacks through gets a cut model without it


class Window:
    def __init__(self, oracle: Oracle, index: int) -> None:
        self.oracle, self.target = oracle, oracle.problem.targets[index]
        self.nodes = {self.target.node}
        self.violations: list[Violation] = []
        self.failures = Counter[int]()

    def widen(self, violation: Violation) -> None:
        self.nodes.update(violation.flow.through)
        if violation not in self.violations:
            self.violations = [violation, *self.violations[: COVERS - 1]]
        if violation.failed is not None:
            self.failures[violation.failed] += 1

    def subnets(self, fixed: Set[int]) -> dict[int | None, Subnet]:
        """The window with all arcs among its nodes, once for each failed sensor that has earned a copy."""
        sink, tails = self.target.node, self.oracle.flows.network.tails
        earned = [node for node, times in self.failures.items() if times >= REPEATS or node in fixed]
        return {
            failed: Subnet(tails, nodes, sink, self.target.supply)
            for failed in [None, *earned]
            if sink in (nodes := {node for node in self.nodes if node not in fixed or node == failed})
        }

    def write_covers(self, model: Model, sensor: Mapping[int, int], fixed: Set[int], limit: int) -> None:
        """A sensor at v takes at most f(v) from a known flow f, so

            sum of min(f(v), excess) d[v] >= excess

        The cut model implies this, but would have to search to see it. If a sensor may fail, the
        sum must hold without any one of them.
        """
        for violation in self.violations:
            flow = violation.flow
            if flow.value <= limit or not flow.through.keys().isdisjoint(fixed):
                continue
            unit = gcd(*flow.through.values())
            excess = -((limit - flow.value) // unit)
            takes = {sensor[v]: min(rate // unit, excess) for v, rate in flow.through.items() if v in sensor}
            if not self.oracle.survive:
                model.at_least(takes, excess)
                continue
            model.at_least(takes, excess + min(takes.values(), default=0))
            model.at_least(dict.fromkeys(takes, 1), 2)
            if violation.failed is not None and violation.failed in sensor:
                model.at_least(takes | {sensor[violation.failed]: 0}, excess)
