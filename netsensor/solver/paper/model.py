"""The paper's models, as printed in its section 3.

    PQ: minimise the sum of d[v]            PC: minimise M

    a[t,s] = 1  for every source s                                   (4)
    a[t,t] = 0                                                       (5)
    cut[t,u,v] >= a[t,u] - a[t,v] - d[u] - d[v]                      (6)
    sum of c[u,v] cut[t,u,v] <= limit                                (7)
    d[v] = 0  where no sensor is allowed, the super source included  (8), (9), (13)
    sum of d[v] <= k                                                 (10)
    sum of c[u,v] cut[t,u,v] <= M                                    (11)

The paper's (10) is an equality, which wastes boxes or cannot be met. An attacker that cannot fill
its links is fed by an arc from the super source (12). To survive a failure, a target gets one more
copy of (4) to (7) and (11) without that sensor, once a placement shows the need.
"""

from collections import Counter
from dataclasses import replace
from math import gcd

from netsensor.solver.backends.linear import Model
from netsensor.solver.flow.oracle import Oracle
from netsensor.solver.model.instance import Instance
from netsensor.solver.model.subproblem import Cap, Sensors

LEVELS = 2**20  # of M; capacities are rounded down to them, so that M stays a lower bound


class PaperModel:
    def __init__(self, instance: Instance, oracle: Oracle) -> None:
        self.instance, self.oracle, self.model = instance, oracle, Model()
        problem, subproblem = instance.problem, instance.subproblem
        self.leaving = Counter[int]()
        for (tail, _), capacity in problem.capacity.items():
            self.leaving[tail] += capacity
        self.baseline = max(oracle.baseline, default=0)
        self.unit, self.worst = 1, None
        if instance.goal.minimises_flow:
            subproblem = replace(
                subproblem, caps=(*subproblem.caps, Cap(subproblem.weights, instance.most))
            )  # (10)
        self.subproblem = subproblem
        self.sensor = replace(subproblem, fixed=frozenset()).write(
            self.model, problem.allowed
        )  # (8), (9), (13)
        self.model.clauses += [[self.sensor[node]] for node in sorted(problem.required)]
        if instance.goal.minimises_flow:
            rates = [
                *problem.capacity.values(),
                *(rate for supply in problem.supplies for rate in supply.values()),
            ]
            self.unit = max(1, gcd(*rates), -(-self.baseline // LEVELS))
            self.worst = self.model.variable(self.baseline // self.unit)
            self.model.objective = {self.worst: 1}
        self.written: set[tuple[int, int | None]] = set()
        for target in range(len(problem.targets)):
            self._write(target, None)

    def add_failures(self, sensors: Sensors, objective: int) -> bool:
        """Write the copies for failures that let more through than the model allows. Were there any?"""
        limits = self.subproblem.limits if self.worst is None else self.subproblem.under(objective).limits
        missing = [
            (target, violation.failed)
            for target, limit in enumerate(limits)
            for violation in self.oracle.violations(target, sensors)
            if violation.flow.value > limit and (target, violation.failed) not in self.written
        ]
        for target, failed in missing:
            self._write(target, failed)
        return bool(missing)

    def _write(self, index: int, failed: int | None) -> None:
        self.written.add((index, failed))
        model, problem, target = self.model, self.instance.problem, self.instance.problem.targets[index]
        side = [model.variable() for _ in range(problem.size)]
        cut: dict[int, int] = {}

        def write_arc(clause: list[int], ends: tuple[int, ...], capacity: int) -> None:
            cut[variable := model.variable()] = min(capacity, self.baseline + 1)
            sensors = [self.sensor[end] for end in ends if end in self.sensor and end != failed]
            model.clauses.append([variable, *clause, *sensors])  # (6)

        model.clauses.append([~side[target.node]])  # (5)
        for node, rate in sorted(target.supply.items()):
            if node != target.node and rate >= self.leaving[node]:
                model.clauses.append([side[node]])  # (4)
            elif node != target.node:
                write_arc([side[node]], (node,), rate)  # (12)
        for batch in self.oracle.deadline.in_batches(problem.capacity.items()):
            for (tail, head), capacity in batch:
                if tail != head:
                    write_arc([~side[tail], side[head]], (tail, head), capacity)
        if self.worst is None or self.subproblem.limits[index] < self.baseline:
            model.at_most(cut, self.subproblem.limits[index])  # (7)
        if self.worst is not None:
            levels = {variable: capacity // self.unit for variable, capacity in cut.items()}
            model.at_most(levels | {self.worst: -1}, 0)  # (11)
