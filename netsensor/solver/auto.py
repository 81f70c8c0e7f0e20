"""The default method: prove the goal's optimum with the lazy model, then break the ties."""

from dataclasses import replace

from netsensor.solver.descent import Descent
from netsensor.solver.greedy import prune
from netsensor.solver.polish import Polisher
from netsensor.solver.question import Question, Sensors, weigh
from netsensor.solver.record import Record
from netsensor.solver.search import Bracket, Search
from netsensor.solver.separator import separator, separator_is_lightest
from netsensor.solver.ties import Ties


def run(search: Search, record: Record) -> None:
    question, is_pc = record.task.question, record.task.goal.minimises_flow
    sensors = _lowest_flow(search, record, question) if is_pc else _lightest(search, record)
    if sensors is None:
        come_closest(search, record)
        return
    record.begin("breaking ties")
    ties = Ties(search, record, question.under(search.judge.worst(sensors)) if is_pc else question)
    sensors = ties.fewest_changes(ties.lightest(sensors) if is_pc else sensors)
    record.offer(sensors)
    record.fewest_changes = True
    sensors = sensors if is_pc else ties.highest_quality(sensors)
    record.offer(sensors)
    search.watch.check()  # the clock may have cut the last step short
    record.settle(sensors)


def come_closest(search: Search, record: Record) -> None:
    """The goal is proven impossible: find the lowest worst flow within the caps."""
    task, judge = record.task, search.judge
    record.prove_impossible()
    if task.goal.minimises_flow or task.question.caps:
        closest = _lowest_flow(search, record, replace(task.question, limits=judge.baseline))
        record.settle(task.problem.required if closest is None else closest)
        return
    limits = tuple(map(max, judge.floors, task.question.under(max(judge.floors)).limits))
    record.offer(judge.strongest())
    with search.watch.grace():
        record.settle(prune(judge, replace(task.question, limits=limits), judge.strongest()))


def _lightest(search: Search, record: Record) -> Sensors | None:
    def keep(bracket: Bracket) -> None:
        record.offer(bracket.sensors or record.sensors)
        record.raise_bound(bracket.bound)

    task = record.task
    bracket = Bracket(task.question, task.most, on_change=keep)
    if search.judge.attacks_are_long:
        _try_wall(search, bracket)
    for start in dict.fromkeys([task.problem.required, task.today]):
        if not bracket.closed:
            search.repair(bracket, start)
    search.close(bracket, Polisher(search, bracket).polish)
    return bracket.sensors


def _try_wall(search: Search, bracket: Bracket) -> None:
    """Walling in far attackers is often best, and no search around the targets would come upon it."""
    judge, question = search.judge, bracket.question
    wall = separator(judge, question)
    if separator_is_lightest(judge, question):
        bracket.raise_bound(weigh(question.weights, wall))
    if not judge.breaches(wall, question.limits):
        bracket.offer(wall)
    if not bracket.closed:
        search.repair(bracket, wall)


def _lowest_flow(search: Search, record: Record, question: Question) -> Sensors | None:
    def keep(descent: Descent) -> None:
        record.offer(descent.sensors)
        if not record.impossible:
            record.raise_bound(descent.bound)

    task, judge = record.task, search.judge
    if (start := search.find(Bracket(question, task.most), task.today)) is None:
        return None
    descent = Descent(
        search, question, task.most, start, judge.worst(start), max(judge.floors, default=0), keep
    )
    keep(descent)
    descent.close()
    return descent.sensors
