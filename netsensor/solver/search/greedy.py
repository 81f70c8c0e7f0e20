"""Quick placements with no proof: add sensors until the limits hold, then drop what is not needed."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping

from netsensor.solver.flow.closure import Closure
from netsensor.solver.model.oracle import Oracle, Violation
from netsensor.solver.problem import Sensors, Site
from netsensor.solver.sites.base import Swap
from netsensor.solver.subproblem import Subproblem

DODGES = 1  # long attacks that dodge more greedy sensors than this bloat the model
SHORT = 16  # arcs
ROUND_UP = 0.45
FREE = 1e-9  # stands for a weight of 0 under a gain

Witness = Callable[[Violation], None]


def _ignore(_: Violation) -> None:
    pass


def repair(
    oracle: Oracle, subproblem: Subproblem, sensors: Iterable[Site], witness: Witness = _ignore
) -> Sensors | None:
    """Meet the limits if it can; the caps may break. `witness` sees the attacks met on the way."""
    closure = oracle.closure(sensors)
    strictest = subproblem.under(subproblem.ladder[-1]) if subproblem.ladder else subproblem
    subproblem = oracle.assigned(subproblem, closure)
    first: dict[int, Violation] = {}
    for target in oracle.flows.targets:
        for violation in oracle.violations(strictest, target, closure):
            witness(violation)
            if _excess(subproblem, violation) > 0:
                first.setdefault(target, violation)
    gains = {target: _gains(oracle, subproblem, violation) for target, violation in first.items()}
    shared: dict[int, float] = defaultdict(float)  # what a vertex is worth to the targets still waiting
    for each in gains.values():
        for vertex, gain in each.items():
            shared[vertex] += gain
    for target in sorted(first, key=lambda target: -_excess(subproblem, first[target])):
        for vertex, gain in gains[target].items():
            shared[vertex] -= gain
        if defend(oracle, subproblem, closure, target, shared, witness) is None:
            return None
    return prune(oracle, subproblem, closure.sensors)


def rounded(oracle: Oracle, subproblem: Subproblem, point: Mapping[int, float]) -> Sensors | None:
    """A placement that closes the vertices in the order in which an LP's point favours them."""
    closure = oracle.closure(subproblem.fixed | oracle.sites.least)
    for vertex in sorted(point, key=lambda vertex: (-point[vertex], vertex)):
        swaps = oracle.sites.additions(subproblem, closure, vertex) if point[vertex] >= ROUND_UP else ()
        if swap := min(swaps, key=lambda swap: added_weight(subproblem, swap), default=None):
            closure.swap(*swap)
    return repair(oracle, subproblem, closure.sensors) if oracle.problem.admits(closure.sensors) else None


def defend(
    oracle: Oracle,
    subproblem: Subproblem,
    closure: Closure,
    target: int,
    shared: Mapping[int, float],
    witness: Witness = _ignore,
) -> list[Swap] | None:
    """Add to `closure` until one target is within its limit. Returns the steps, or None if it is stuck."""
    steps: list[Swap] = []
    while violation := next(oracle.violations(subproblem, target, closure), None):
        if len(steps) <= DODGES or len(violation.flow.arcs) <= SHORT:
            witness(violation)
        offers = [
            ((gain + shared.get(vertex, 0)) / max(added_weight(subproblem, swap), FREE), -vertex, swap)
            for vertex, gain in _gains(oracle, subproblem, violation).items()
            for swap in oracle.sites.additions(subproblem, closure, vertex)
            if swap[0] is None or swap[0] != violation.state.failed
        ]
        if not offers:
            return None
        steps.append(max(offers, key=lambda offer: offer[:2])[2])
        closure.swap(*steps[-1])
    return steps


def added_weight(subproblem: Subproblem, swap: Swap) -> int:
    return subproblem.weight(swap[1]) - (subproblem.weight(swap[0]) if swap[0] else 0)


def _excess(subproblem: Subproblem, violation: Violation) -> int:
    return violation.flow.value - subproblem.limit(violation.state.target, violation.state.failed)


def _gains(oracle: Oracle, subproblem: Subproblem, violation: Violation) -> dict[int, float]:
    """The share of the excess that a vertex removes: all that is certain, half of what is possible."""
    flow, excess = violation.flow, _excess(subproblem, violation)
    return {
        vertex: (min(flow.relief.get(vertex, 0), excess) + min(rate, excess) / 2) / excess
        for vertex, rate in flow.through.items()
        if vertex in oracle.sites.closable
    }


def prune(oracle: Oracle, subproblem: Subproblem, sensors: Iterable[Site]) -> Sensors:
    """Drop or shrink sensors, the heaviest first, as long as the limits hold and no cap comes to break."""
    closure = oracle.closure(sensors)
    pruning = _Pruning(oracle, oracle.assigned(subproblem, closure), closure)
    movable = sorted(closure.sensors - subproblem.fixed)
    for site in sorted(movable, key=lambda site: (-subproblem.weight(site), len(pruning.users(site)))):
        if pruning.is_wanted(site) or not pruning.replace(site, None):
            while smaller := next(
                (s for s in oracle.sites.reductions(site) if pruning.replace(site, s)), None
            ):
                site = smaller
    return frozenset(closure.sensors)


class _Pruning:
    def __init__(self, oracle: Oracle, subproblem: Subproblem, closure: Closure) -> None:
        self.oracle, self.subproblem, self.closure = oracle, subproblem, closure
        self._users: dict[int, set[int]] = defaultdict(set)  # the targets that may miss each closed vertex
        self._note(oracle.exposed(subproblem))

    def users(self, site: Site) -> set[int]:
        return set[int]().union(*(self._users[vertex] for vertex in self.oracle.graph.closed_by(site)))

    def is_wanted(self, site: Site) -> bool:
        """By a rule, or because it stands there already and weighs nothing."""
        problem = self.oracle.problem
        if site in problem.deployed and not self.subproblem.weight(site):
            return True
        ruled = site.node in problem.required or site.box in problem.owned
        return ruled and not problem.admits(self.closure.sensors - {site})

    def replace(self, site: Site, smaller: Site | None) -> bool:
        subproblem, closure, users = self.subproblem, self.closure, sorted(self.users(site))
        if smaller and subproblem.weight(smaller) > subproblem.weight(site):
            return False
        closure.swap(site, smaller)
        strained = (
            cap for cap in subproblem.caps if cap.weight(site) < (cap.weight(smaller) if smaller else 0)
        )
        if all(cap.holds(closure.sensors) for cap in strained) and not any(
            self.oracle.is_violated(subproblem, target, closure) for target in users
        ):
            self._note(users)
            return True
        closure.swap(smaller, site)
        return False

    def _note(self, targets: Iterable[int]) -> None:
        for target in targets:
            for vertex in self.oracle.blockers(target, self.closure, self.subproblem.limit(target, None)):
                self._users[vertex].add(target)
