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

from netsensor.solver.judge import Judge
from netsensor.solver.linear import Model
from netsensor.solver.question import Cap, Sensors
from netsensor.solver.task import Task

LEVELS = 2**20  # of M; capacities are rounded down to them, so that M stays a lower bound


class PaperModel:
    def __init__(self, task: Task, judge: Judge) -> None:
        self.task, self.judge, self.model = task, judge, Model()
        problem, question = task.problem, task.question
        self.leaving = Counter[int]()
        for (tail, _), capacity in problem.capacity.items():
            self.leaving[tail] += capacity
        self.baseline = max(judge.baseline, default=0)
        self.unit, self.worst = 1, None
        if task.goal.minimises_flow:
            question = replace(question, caps=(*question.caps, Cap(question.weights, task.most)))  # (10)
        self.question = question
        self.sensor = replace(question, fixed=frozenset()).write(
            self.model, problem.allowed
        )  # (8), (9), (13)
        self.model.clauses += [[self.sensor[node]] for node in sorted(problem.required)]
        if task.goal.minimises_flow:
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
        limits = self.question.limits if self.worst is None else self.question.under(objective).limits
        missing = [
            (target, threat.failed)
            for target, limit in enumerate(limits)
            for threat in self.judge.threats(target, sensors)
            if threat.flow.value > limit and (target, threat.failed) not in self.written
        ]
        for target, failed in missing:
            self._write(target, failed)
        return bool(missing)

    def _write(self, index: int, failed: int | None) -> None:
        self.written.add((index, failed))
        model, problem, target = self.model, self.task.problem, self.task.problem.targets[index]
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
        for batch in self.judge.watch.in_batches(problem.capacity.items()):
            for (tail, head), capacity in batch:
                if tail != head:
                    write_arc([~side[tail], side[head]], (tail, head), capacity)
        if self.worst is None or self.question.limits[index] < self.baseline:
            model.at_most(cut, self.question.limits[index])  # (7)
        if self.worst is not None:
            levels = {variable: capacity // self.unit for variable, capacity in cut.items()}
            model.at_most(levels | {self.worst: -1}, 0)  # (11)
