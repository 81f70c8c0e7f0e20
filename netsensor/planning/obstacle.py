"""Explaining a goal that no placement meets."""

import math
from collections import Counter
from collections.abc import Iterator

from netsensor.notes import some
from netsensor.planning.plan import Obstacle, OpenLink
from netsensor.planning.routes import open_links
from netsensor.planning.scenario import quality
from netsensor.planning.task import Task
from netsensor.solver.problem import Arc
from netsensor.units import count, format_rate, format_share

_SWITCHES = {
    "on_targets": "Set placement.on_targets: true",
    "on_sources": "Set placement.on_sources: true",
    "forbid": "Lift placement.forbid",
}


def explain_obstacle(task: Task, best: frozenset[str]) -> Obstacle:
    """`best` is the solver's placement with the lowest worst flow within the rules and the caps."""
    scenario = task.scenario
    everywhere = scenario.named(task.problem.allowed)
    required = scenario.named(task.problem.required)
    best_flow = max(task.attacks(best))
    if over := task.over_limit(everywhere):
        failure = " and one of them failed" if task.goal.survive else ""
        also = [_raise_caps(task)] if task.broken_caps(best) else []
        targets = some([scenario.targets[position] for position in over])
        return Obstacle(
            best_flow=best_flow,
            reason=f"Even with a sensor on every allowed node{failure}, too much reaches {targets}.",
            links=_links_to_blame(task, everywhere, over),
            remedies=(*_rule_changes(task, everywhere), *also, *_lower_goals(task, best, over)),
        )
    if task.broken_caps(required - scenario.today) or set(task.broken_caps(required)) - {"max_changes"}:
        return Obstacle(
            best_flow=best_flow,
            reason=f"The goal leaves no room for the {count(len(required), 'sensor')} that must stand: "
            f"{some(sorted(required))}.",
            remedies=(
                _raise_caps(task),
                "Unpin a box, shorten placement.require, or plan without --keep-deployed.",
            ),
        )
    over = task.over_limit(best)
    return Obstacle(
        best_flow=best_flow,
        reason="The rules and limits can be met, but not with so few sensors or changes.",
        links=_links_to_blame(task, best, over),
        remedies=(_raise_caps(task), *_lower_goals(task, best, over)),
    )


def _links_to_blame(task: Task, sensors: frozenset[str], over: list[int]) -> tuple[OpenLink, ...]:
    scenario = task.scenario
    carried = Counter[Arc]()
    for position in over:
        working = scenario.worst_failure(sensors, position) if task.goal.survive else sensors
        carried |= Counter(scenario.attack(scenario.targets[position], working).flow)  # the higher of each
    return tuple(open_links(scenario, carried))


def _rule_changes(task: Task, everywhere: frozenset[str]) -> Iterator[str]:
    """Each switch that helps by itself; if none is enough, all of them together."""
    scenario, barred = task.scenario, task.scenario.policy.barred

    def opening(rules: list[str]) -> frozenset[str]:
        still_closed = frozenset().union(*(nodes for rule, nodes in barred.items() if rule not in rules))
        return everywhere | (scenario.number.keys() - still_closed)

    def outcome(sensors: frozenset[str]) -> str:
        reached = format_share(scenario.quality(sensors, task.goal.survive))
        return f"quality up to {reached}{', still not enough' if task.over_limit(sensors) else ''}."

    helpful = [rule for rule in _SWITCHES if task.attacks(opening([rule])) != task.attacks(everywhere)]
    for rule in helpful:
        yield f"{_SWITCHES[rule]}: {outcome(opening([rule]))}"
    all_open = opening(list(_SWITCHES))
    if task.over_limit(all_open):
        yield "Add the router between these nodes to the inventory, so that it can host a sensor."
    elif all(task.over_limit(opening([rule])) for rule in helpful):
        switches = ", ".join(rule for rule in _SWITCHES if barred[rule])
        yield f"Relax these placement rules together: {switches}: {outcome(all_open)}"


def _lower_goals(task: Task, best: frozenset[str], over: list[int]) -> Iterator[str]:
    if task.broken_caps(best):
        return  # no placement fits the caps, however little is asked
    scenario, attacks = task.scenario, task.attacks(best)
    common = task.goal.limit(max(scenario.baseline))
    if common is not None and max(attacks) > common:
        reachable = math.floor(quality(max(attacks), max(scenario.baseline)) * 1000) / 1000
        yield f"Ask for less: --quality {reachable:g} can be met."
    for position in over:
        own = task.problem.targets[position].limit
        if own is not None and attacks[position] > own:
            yield f"Raise the limit of {scenario.targets[position]} to {format_rate(attacks[position])}."


def _raise_caps(task: Task) -> str:
    caps = [name for name in ("sensors", "budget", "max_changes") if getattr(task.goal, name) is not None]
    return f"Raise {' or '.join('--' + name.replace('_', '-') for name in caps)}."
