"""Quick placements with no proof: add sensors until the limits hold, then drop those not needed."""

from collections import defaultdict
from collections.abc import Callable, Set

from netsensor.solver.judge import Judge, Threat
from netsensor.solver.question import Question, Sensors

DETOURS = 1  # long attacks that dodge more greedy sensors than this bloat the model
SHORT = 16  # arcs

Witness = Callable[[Threat], None]


def _ignore(_: Threat) -> None:
    pass


def repair(judge: Judge, question: Question, sensors: Set[int], witness: Witness = _ignore) -> Sensors:
    """Meet the limits, which must be reachable; the caps may break. `witness` sees attacks met on the way."""
    placed = set(sensors)
    breaches = judge.breaches(placed, question.limits)
    gains = {threat.target: _gains(judge, question, threat) for threat in breaches}
    shared: dict[int, float] = defaultdict(float)  # what a site is worth to the targets still waiting
    for threat in breaches:
        for each in judge.threats(threat.target, placed):
            if each.flow.value > question.limits[threat.target]:
                witness(each)
        for node, gain in gains[threat.target].items():
            shared[node] += gain
    for first in sorted(breaches, key=lambda threat: question.limits[threat.target] - threat.flow.value):
        target = first.target
        for node, gain in gains[target].items():
            shared[node] -= gain
        before = len(placed)
        while breach := judge.breach(target, placed, question.limits[target]):
            if len(placed) - before <= DETOURS or len(breach.flow.arcs) <= SHORT:
                witness(breach)
            own = _gains(judge, question, breach)
            placed.add(max(own, key=lambda v: ((own[v] + shared[v]) / (question.weights[v] or 1e-9), -v)))
    return prune(judge, question, placed)


def _gains(judge: Judge, question: Question, threat: Threat) -> dict[int, float]:
    """The share of the excess that each site removes: what is certain, and half of what is possible."""
    flow = threat.flow
    excess = flow.value - question.limits[threat.target]
    return {
        node: (min(flow.relief.get(node, 0), excess) + min(rate, excess) / 2) / excess
        for node, rate in flow.through.items()
        if node in judge.problem.allowed and node != threat.failed
    }


def prune(judge: Judge, question: Question, sensors: Set[int]) -> Sensors:
    """Drop sensors, the heaviest first, as long as the limits hold and no cap comes to break."""
    kept, limits = set(sensors), question.limits
    users: dict[int, set[int]] = defaultdict(set)  # the targets that may miss each sensor

    def note_users(target: int) -> None:
        for node in judge.relied_on(target, kept):
            users[node].add(target)

    for target in judge.exposed(limits):
        note_users(target)
    for node in sorted(kept - question.fixed, key=lambda v: (-question.weights[v], len(users[v]), v)):
        kept.remove(node)
        breaks_cap = any(cap.weights.get(node, 0) < 0 and not cap.holds(kept) for cap in question.caps)
        if breaks_cap or any(judge.breach(target, kept, limits[target]) for target in sorted(users[node])):
            kept.add(node)
        else:
            for target in sorted(users[node]):
                note_users(target)
    return frozenset(kept)
