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
its links is fed by an arc from the super source (12). A target gets one more copy of (4) to (7) and (11)
for a failed sensor or link, once a placement shows the need.
"""

from dataclasses import replace
from math import gcd

from netsensor.solver.flow.flows import State
from netsensor.solver.model.formulation import Formulation
from netsensor.solver.model.oracle import Oracle
from netsensor.solver.problem import Sensors
from netsensor.solver.search.instance import Instance
from netsensor.solver.subproblem import Cap

LEVELS = 2**20  # of M; capacities are rounded down to them, so that M stays a lower bound


class PaperModel:
    def __init__(self, instance: Instance, oracle: Oracle) -> None:
        self.instance, self.oracle, self.subproblem = instance, oracle, instance.subproblem
        if instance.goal.minimises_flow:
            self.subproblem = self.subproblem.capped(Cap(self.subproblem.weight, instance.most))  # (10)
        free = replace(self.subproblem, fixed=frozenset())
        self.formulation = Formulation(oracle, free, oracle.sites.closable)  # (8), (9), (13)
        self.model, self.choice = self.formulation.model, self.formulation.choice
        self.baseline = max(oracle.baseline, default=0)
        self.unit, self.worst = 1, None
        if instance.goal.minimises_flow:
            supplies = (rate for supply in oracle.problem.supplies for rate in supply.values())
            self.unit = max(gcd(oracle.problem.speed_unit, *supplies), -(-self.baseline // LEVELS))
            self.worst = self.model.variable(self.baseline // self.unit)
            self.model.objective = {self.worst: 1}
        self.sides: list[int] = []  # the variables a
        self.written: set[State] = set()
        for target in oracle.flows.targets:
            self._write(State(target))

    def add_failures(self, sensors: Sensors, objective: int) -> bool:
        """Write the copies for failures that let more through than the model allows. Were there any?"""
        subproblem = self.subproblem if self.worst is None else self.subproblem.under(objective)
        closure = self.oracle.closure(sensors)
        missing = [
            violation.state
            for target in self.oracle.flows.targets
            for violation in self.oracle.violations(subproblem, target, closure)
            if violation.state not in self.written
        ]
        for state in missing:
            self._write(state)
        return bool(missing)

    def _write(self, state: State) -> None:
        self.written.add(state)
        model, oracle = self.model, self.oracle
        target, paths = oracle.problem.targets[state.target], oracle.flows.paths[state.target]
        changed = paths.changed(state.detour)
        rows = [changed.get(head, row) for head, row in enumerate(paths.network.rows)]
        arcs = sorted(
            (tail, head, capacity) for head, row in enumerate(rows) for tail, capacity in row.items()
        )
        side, leaving, cut = [model.variable() for _ in rows], [0] * len(rows), dict[int, int]()
        self.sides += side

        def write_arc(clause: list[int], ends: tuple[int, ...], capacity: int) -> None:
            cut[variable := model.variable()] = min(capacity, self.baseline + 1)
            sensors = {each: None for end in ends for each in self.formulation.closers(end, state.failed)}
            model.clauses.append([variable, *clause, *sensors])  # (6)

        for tail, _, capacity in arcs:
            leaving[tail] += capacity
        model.clauses.append([~side[target.node]])  # (5)
        for node, rate in sorted(target.supply.items()):
            if node != target.node and rate >= leaving[node]:
                model.clauses.append([side[node]])  # (4)
            elif node != target.node:
                write_arc([side[node]], (node,), rate)  # (12)
        for batch in oracle.deadline.in_batches(arcs):
            for tail, head, capacity in batch:
                write_arc([~side[tail], side[head]], (tail, head), capacity)
        limit = self.subproblem.limit(state.target, state.failed)
        if self.worst is None or limit < self.baseline:
            model.at_most(cut, limit)  # (7)
        if self.worst is not None:
            levels = {variable: capacity // self.unit for variable, capacity in cut.items()}
            model.at_most(levels | {self.worst: -1}, 0)  # (11)
