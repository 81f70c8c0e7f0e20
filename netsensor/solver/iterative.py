"""The paper's heuristics, PQIterativeBestSensor and PCIterativeBestSensor (its algorithms 1 and 2).

Solve the relaxed model, fix a sensor where d[v] is largest, and solve again. PQ stops when the true
flows meet the limits; as printed, its loop test is never true. PC stops when no d[v] is left above 0.
"""

from collections.abc import Sequence
from random import Random

from netsensor.solver.exact import coarsen, dual_bound
from netsensor.solver.greedy import repair
from netsensor.solver.linear import Relaxation
from netsensor.solver.paper import LEVELS, PaperModel
from netsensor.solver.question import Sensors
from netsensor.solver.record import Record
from netsensor.solver.search import Search

TOLERANCE = 1e-6


def run(search: Search, record: Record, seed: int) -> None:
    paper, random = PaperModel(record.task, search.judge), Random(seed)
    sensors = record.task.problem.required
    try:
        relaxation = _relax(search, paper, sensors)
        if (values := relaxation.solve()) is not None:
            record.raise_bound(dual_bound(coarsen(paper.model, LEVELS), relaxation.prices()) * paper.unit)
        while values is not None and not _meets_pq(search, paper, sensors):
            if paper.add_failures(sensors, int(_objective(paper, values) * paper.unit)):
                relaxation = _relax(search, paper, sensors)
            elif best := _best_sites(paper, values, sensors):
                sensors |= {site := random.choice(best)}
                relaxation.fix_at_one(paper.sensor[site])
            else:
                break
            values = relaxation.solve()
    finally:
        with search.watch.grace():
            record.offer(sensors)
            if not record.task.goal.minimises_flow or not record.valid:
                record.offer(repair(search.judge, record.task.question, sensors))
    record.repeatable = True


def _relax(search: Search, paper: PaperModel, sensors: Sensors) -> Relaxation:
    relaxation = search.backend.relax(coarsen(paper.model, LEVELS))
    for node in sorted(sensors - paper.question.fixed):
        relaxation.fix_at_one(paper.sensor[node])
    return relaxation


def _objective(paper: PaperModel, values: Sequence[float]) -> float:
    return sum(factor * values[variable] for variable, factor in paper.model.objective.items())


def _meets_pq(search: Search, paper: PaperModel, sensors: Sensors) -> bool:
    question = paper.question
    return (
        paper.worst is None
        and question.within_caps(sensors)
        and not search.judge.breaches(sensors, question.limits)
    )


def _best_sites(paper: PaperModel, values: Sequence[float], sensors: Sensors) -> list[int]:
    """The paper's L, among the sites that the caps leave room for."""
    shares = {
        node: values[variable]
        for node, variable in paper.sensor.items()
        if values[variable] > TOLERANCE and node not in sensors
        if all(cap.weights.get(node, 0) <= 0 or cap.holds(sensors | {node}) for cap in paper.question.caps)
    }
    largest = max(shares.values(), default=0.0)
    return [node for node, share in shares.items() if share >= largest - TOLERANCE]
