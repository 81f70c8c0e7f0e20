"""Quick placements with no proof: add sensors until the limits hold, then drop those not needed."""

from collections import defaultdict
from collections.abc import Callable, Set

from netsensor.solver.flow.oracle import Oracle, Violation
from netsensor.solver.model.subproblem import Sensors, Subproblem

DETOURS = 1  # long attacks that dodge more greedy sensors than this bloat the model
SHORT = 16  # arcs

Witness = Callable[[Violation], None]


def _ignore(_: Violation) -> None:
    pass


def repair(oracle: Oracle, subproblem: Subproblem, sensors: Set[int], witness: Witness = _ignore) -> Sensors:
    """Meet the limits, which must be reachable; the caps may break. `witness` sees attacks met on the way."""
    placed = set(sensors)
    breaches = oracle.breaches(placed, subproblem.limits)
    gains = {violation.target: _gains(oracle, subproblem, violation) for violation in breaches}
    shared: dict[int, float] = defaultdict(float)  # what a site is worth to the targets still waiting
    for violation in breaches:
        for each in oracle.violations(violation.target, placed):
            if each.flow.value > subproblem.limits[violation.target]:
                witness(each)
        for node, gain in gains[violation.target].items():
            shared[node] += gain
    for first in sorted(
        breaches, key=lambda violation: subproblem.limits[violation.target] - violation.flow.value
    ):
        target = first.target
        for node, gain in gains[target].items():
            shared[node] -= gain
        before = len(placed)
        while breach := oracle.breach(target, placed, subproblem.limits[target]):
            if len(placed) - before <= DETOURS or len(breach.flow.arcs) <= SHORT:
                witness(breach)
            own = _gains(oracle, subproblem, breach)
            placed.add(max(own, key=lambda v: ((own[v] + shared[v]) / (subproblem.weights[v] or 1e-9), -v)))
    return prune(oracle, subproblem, placed)


def _gains(oracle: Oracle, subproblem: Subproblem, violation: Violation) -> dict[int, float]:
    """The share of the excess that each site removes: what is certain, and half of what is possible."""
    flow = violation.flow
    excess = flow.value - subproblem.limits[violation.target]
    return {
        node: (min(flow.relief.get(node, 0), excess) + min(rate, excess) / 2) / excess
        for node, rate in flow.through.items()
        if node in oracle.problem.allowed and node != violation.failed
    }


def prune(oracle: Oracle, subproblem: Subproblem, sensors: Set[int]) -> Sensors:
    """Drop sensors, the heaviest first, as long as the limits hold and no cap comes to break."""
    kept, limits = set(sensors), subproblem.limits
    users: dict[int, set[int]] = defaultdict(set)  # the targets that may miss each sensor

    def note_users(target: int) -> None:
        for node in oracle.relied_on(target, kept):
            users[node].add(target)

    for target in oracle.exposed(limits):
        note_users(target)
    for node in sorted(kept - subproblem.fixed, key=lambda v: (-subproblem.weights[v], len(users[v]), v)):
        kept.remove(node)
        breaks_cap = any(cap.weights.get(node, 0) < 0 and not cap.holds(kept) for cap in subproblem.caps)
        if breaks_cap or any(oracle.breach(target, kept, limits[target]) for target in sorted(users[node])):
            kept.add(node)
        else:
            for target in sorted(users[node]):
                note_users(target)
    return frozenset(kept)
