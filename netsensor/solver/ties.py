"""Among placements that are equally good for the goal: fewest changes, fewest sensors, highest quality."""

from collections.abc import Sequence
from dataclasses import replace

from netsensor.solver.descent import Descent
from netsensor.solver.problem import Problem
from netsensor.solver.question import Question, Sensors, Weights, weigh
from netsensor.solver.record import Record
from netsensor.solver.search import Bracket, Search
from netsensor.solver.task import arriving, change_caps, counting

QUALITY_WORK = 0.3


def fewest_changes(search: Search, record: Record, question: Question, sensors: Sensors) -> Sensors:
    """`sensors` is a lightest placement. So is the result, with the fewest changes and then the fewest sensors.

    Arrivals are linear, and so keep groups of targets apart; changes are not, and tie them together.
    The fewest arrivals are nearly always the fewest changes too, so they are tried first.
    """
    problem, lightest = record.task.problem, weigh(question.weights, sensors)
    today = record.task.today
    if not problem.changes(today) and _ties(search, question, today, lightest):
        return today
    if not problem.deployed and _counts(question):
        return sensors
    sensors = _refine(search, record, question, sensors, [arriving(problem), counting(problem)])
    least = weigh(arriving(problem), sensors)
    if _arrivals_decide(problem, question) or problem.changes(sensors) == least:
        return sensors
    while least < (changes := problem.changes(sensors)):
        middle = (least + changes - 1) // 2
        found = search.find(Bracket(_within(problem, question, middle), lightest), sensors)
        least, sensors = (middle + 1, sensors) if found is None else (least, found)
        record.offer(sensors)
    return _refine(search, record, _within(problem, question, changes), sensors, [counting(problem)])


def highest_quality(search: Search, problem: Problem, question: Question, sensors: Sensors) -> Sensors:
    """A set amount of work on lowering the worst flow, with weight, changes and sensors as they are."""
    if not (changes := problem.changes(sensors)):
        return sensors
    if _arrivals_decide(problem, question):
        question = _ranked(problem, question, sensors, [arriving(problem)])
    else:
        question = _ranked(problem, _within(problem, question, changes), sensors, [counting(problem)])
    judge, weight = search.judge, weigh(question.weights, sensors)
    descent = Descent(search, question, weight, sensors, judge.worst(sensors), judge.worst(problem.allowed))
    descent.advance(QUALITY_WORK / 4, QUALITY_WORK)
    return descent.sensors


def _refine(
    search: Search, record: Record, question: Question, sensors: Sensors, then: Sequence[Weights]
) -> Sensors:
    ranked = _ranked(record.task.problem, question, sensors, then)
    bracket = Bracket(ranked, weigh(ranked.weights, sensors) - 1, sensors=sensors)
    bracket.on_change = lambda found: record.offer(found.sensors or sensors)
    search.repair(bracket, record.task.today)
    search.repair(bracket, record.task.today | sensors)
    search.close(bracket)
    return sensors if bracket.sensors is None else bracket.sensors


def _ranked(problem: Problem, question: Question, sensors: Sensors, then: Sequence[Weights]) -> Question:
    """One weight for the question's and those in `then`, each as a digit that the later ones cannot outweigh."""
    base, weights = len(sensors) + sum(problem.deployed.values()) + 1, question.weights
    for digit in then:
        if digit != question.weights:
            weights = {node: base * weights[node] + digit[node] for node in problem.allowed}
    return replace(question, weights=weights)


def _within(problem: Problem, question: Question, changes: int) -> Question:
    return replace(question, caps=(*question.caps, *change_caps(problem, changes)))


def _arrivals_decide(problem: Problem, question: Question) -> bool:
    """With the count fixed and one box a node, each box that stays is one arrival and one departure less."""
    return not problem.deployed or (_counts(question) and set(problem.deployed.values()) == {1})


def _counts(question: Question) -> bool:
    return all(weight == 1 for weight in question.weights.values())


def _ties(search: Search, question: Question, sensors: Sensors, weight: int) -> bool:
    fits = weigh(question.weights, sensors) == weight and question.within_caps(sensors)
    return fits and not search.judge.breaches(sensors, question.limits)
