"""The default method: prove the goal's optimum with the lazy model, then break the ties."""

from dataclasses import replace

from netsensor.solver.descent import Descent
from netsensor.solver.greedy import prune
from netsensor.solver.polish import Polisher
from netsensor.solver.question import Question, Sensors, weigh
from netsensor.solver.record import Record
from netsensor.solver.search import Bracket, Search
from netsensor.solver.ties import fewest_changes, highest_quality


def run(search: Search, record: Record) -> None:
    task = record.task
    found = (
        _lowest_flow(search, record, task.question) if task.goal.minimises_flow else _lightest(search, record)
    )
    if found is None:
        record.prove_impossible()
        come_closest(search, record)
        return
    record.begin("breaking ties")
    question = task.question
    if task.goal.minimises_flow:
        question = question.under(search.judge.worst(found))
        found = _lighter(search, record, question, found)
    found = fewest_changes(search, record, question, found)
    record.offer(found)
    record.fewest_changes = True
    if not task.goal.minimises_flow:
        found = highest_quality(search, task.problem, question, found)
    record.settle(found)


def come_closest(search: Search, record: Record) -> None:
    """For a goal that cannot be met: the lowest worst flow within the caps."""
    task, judge = record.task, search.judge
    record.begin("finding the best reachable")
    if task.goal.minimises_flow or task.question.caps:
        _lowest_flow(
            search, record, replace(task.question, limits=(max(judge.baseline),) * len(judge.baseline))
        )
        return
    floors = [judge.value(target, task.problem.allowed) for target in range(len(judge.baseline))]
    limits = tuple(map(max, floors, task.question.under(max(floors)).limits))
    with search.watch.grace():
        record.settle(prune(judge, replace(task.question, limits=limits), judge.strongest()))


def _lightest(search: Search, record: Record) -> Sensors | None:
    def keep(bracket: Bracket) -> None:
        record.offer(bracket.sensors or record.sensors)
        record.raise_bound(bracket.bound)

    task = record.task
    bracket = Bracket(task.question, task.most, on_change=keep)
    with search.watch.grace():
        for start in dict.fromkeys([task.problem.required, task.today]):
            search.repair(bracket, start)
    search.close(bracket, Polisher(search, bracket).polish)
    return bracket.sensors


def _lowest_flow(search: Search, record: Record, question: Question) -> Sensors | None:
    def keep(descent: Descent) -> None:
        record.offer(descent.sensors)
        if not record.impossible:
            record.raise_bound(descent.bound)

    task, judge = record.task, search.judge
    if (start := search.find(Bracket(question, task.most), task.today)) is None:
        return None
    floor = judge.worst(task.problem.allowed)
    descent = Descent(search, question, task.most, start, judge.worst(start), floor, keep)
    keep(descent)
    descent.close()
    return descent.sensors


def _lighter(search: Search, record: Record, question: Question, sensors: Sensors) -> Sensors:
    bracket = Bracket(question, weigh(question.weights, sensors) - 1, sensors=sensors)
    bracket.on_change = lambda found: record.offer(found.sensors or sensors)
    search.repair(bracket, question.fixed)
    search.close(bracket)
    return sensors if bracket.sensors is None else bracket.sensors
