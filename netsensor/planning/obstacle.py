"""Explaining a goal that no placement meets."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Set
from dataclasses import replace

from netsensor.notes import some
from netsensor.planning.plan import Obstacle, OpenLink
from netsensor.planning.routes import open_links
from netsensor.planning.scenario import quality
from netsensor.planning.task import Task
from netsensor.solver.flow.closure import Closure
from netsensor.solver.flow.graph import Graph
from netsensor.solver.flow.network import Arc
from netsensor.solver.problem import Sensors
from netsensor.solver.sites import sites_of
from netsensor.units import count, format_rate, format_share

_SWITCHES = {
    "on_targets": "Set placement.on_targets: true",
    "on_sources": "Set placement.on_sources: true",
    "forbid": "Lift placement.forbid",
}
_LOOSEN = "Unpin a box, shorten placement.require, or plan without --keep-deployed."
_SETTLE = "Settle the unexplained ports: see `netsensor ports --suggest`."


def explain_obstacle(task: Task, best: Sensors) -> Obstacle:
    """`best` is the solver's placement with the lowest worst flow within the rules and the caps."""
    scenario, best_flow = task.scenario, max(task.attacks(best))
    everywhere = sites_of(scenario.judged.graph).everything()
    if over := task.over_limit(everywhere):
        failure = " and one of them failed" if task.goal.survive else ""
        place = (
            "a box on every link that some model fits"
            if task.problem.catalogue
            else "a sensor on every allowed node"
        )
        targets, links = some([scenario.targets[at] for at in over]), _links_to_blame(task, everywhere, over)
        settle = [_SETTLE] * (len(task.over_limit(everywhere, scenario.flows)) < len(over))
        cures = [*settle, *_models_wanted(task, links)]
        return Obstacle(
            best_flow=best_flow,
            reason=f"Even with {place}{failure}, too much reaches {targets}.",
            links=links,
            remedies=(
                *cures,
                *_rule_changes(task, everywhere, bool(cures)),
                *(_raise_caps(task) if task.broken_caps(best) else ()),
                *_lower_goals(task, best, over),
            ),
        )
    if task.broken_caps(best):
        return Obstacle(
            best_flow=best_flow, reason=_no_room(task, best), remedies=(*_raise_caps(task), _LOOSEN)
        )
    over, caps = task.over_limit(best), _raise_caps(task)
    return Obstacle(
        best_flow=best_flow,
        reason="The rules and limits can be met, but not with so few sensors or changes."
        if caps
        else "The limits cannot be met around the boxes that must stay.",
        links=_links_to_blame(task, best, over),
        remedies=(*(caps or [_LOOSEN]), *_lower_goals(task, best, over)),
    )


def because_held(obstacle: Obstacle) -> Obstacle:
    """For a goal that only the hold on today's boxes stands in the way of."""
    return replace(
        obstacle,
        reason="The goal is met only if a box moves or goes, which unexplained ports make unsafe.",
        remedies=(
            _SETTLE,
            *(remedy for remedy in obstacle.remedies if remedy not in (_LOOSEN, _SETTLE)),
            "Set `unexplained_ports: ignore` in the policy, if you know them to be harmless.",
        ),
    )


def _no_room(task: Task, least: Sensors) -> str:
    if task.broken_caps(least) == ["max_changes"]:
        return "The placement rules alone call for more changes than the goal allows."
    nodes = some(task.scenario.nodes_of(least))
    return f"The goal leaves no room for the {count(len(least), 'sensor')} that must stand: {nodes}."


def _links_to_blame(task: Task, sensors: Sensors, over: Iterable[int]) -> tuple[OpenLink, ...]:
    flows, carried = task.scenario.judged.knowing(sensors), Counter[Arc]()
    closure = Closure(flows.graph, sensors)
    for position in over:
        failed = flows.fork().worst(position, closure, task.goal.survive)[0].failed
        carried |= Counter(flows.attack(position, sensors - {failed}).flow)  # the higher of each
    return tuple(open_links(task.scenario, carried))


def _models_wanted(task: Task, links: Iterable[OpenLink]) -> Iterator[str]:
    """The links that carry the attack, have an end that may host a box, and fit no model."""
    network, problem = task.scenario.network, task.problem
    if problem.catalogue is None:
        return
    ends = [pair for link in links for pair in ((link.head, link.tail), (link.tail, link.head))]
    unfit: dict[int, tuple[int, str]] = {}
    for near, far in (pair for pair in ends if network.number.get(pair[0]) in problem.allowed):
        for edge, cable in network.cables.at(near).items():
            fits = any(each.fits([cable.bps or 0]) for each in problem.catalogue.products)
            if cable.neighbour == far and cable.bps and not fits:
                unfit.setdefault(edge, (cable.bps, f"{cable.label(near)} ({format_rate(cable.bps)})"))
    if unfit:
        speeds, names = zip(*unfit.values(), strict=True)
        slowest = f"; one of {format_rate(min(speeds))} the slowest" * (min(speeds) < max(speeds))
        yield (
            f"No model fits {some(names)}. One with a max_speed and a throughput of "
            f"{format_rate(max(speeds))} "
            f"would take {'it' if len(names) == 1 else 'any of them'}{slowest}."
        )


def _rule_changes(task: Task, everywhere: Sensors, has_other_cure: bool) -> Iterator[str]:
    """Each switch that helps by itself; if none is enough, all of them together."""
    scenario, barred = task.scenario, task.scenario.policy.barred

    def opening(rules: Set[str] | list[str]) -> Sensors:
        still_closed = frozenset().union(*(nodes for rule, nodes in barred.items() if rule not in rules))
        allowed = task.problem.allowed | scenario.network.numbers(
            scenario.network.number.keys() - still_closed
        )
        return sites_of(Graph(replace(task.problem, allowed=allowed, link_failures=None))).everything()

    def outcome(sensors: Sensors) -> str:
        reached = format_share(quality(max(task.attacks(sensors)), max(scenario.baseline)))
        return f"quality up to {reached}{', still not enough' if task.over_limit(sensors) else ''}."

    opened = {rule: opening([rule]) for rule in _SWITCHES if barred[rule]}
    helpful = {
        rule: sensors for rule, sensors in opened.items() if task.attacks(sensors) != task.attacks(everywhere)
    }
    for rule, sensors in helpful.items():
        yield f"{_SWITCHES[rule]}: {outcome(sensors)}"
    all_open = opening(opened.keys())
    if not task.over_limit(all_open):
        if all(map(task.over_limit, helpful.values())):
            yield f"Relax these placement rules together: {', '.join(opened)}: {outcome(all_open)}"
    elif not has_other_cure:
        yield "Add the router between these nodes to the inventory, so that it can host a sensor."


def _lower_goals(task: Task, best: Sensors, over: Iterable[int]) -> Iterator[str]:
    if task.broken_caps(best):
        return  # no placement fits the caps, however little is asked
    scenario, goal, attacks = task.scenario, task.goal, task.attacks(best)
    asked = zip(attacks, goal.limits(scenario.baseline), strict=True)
    if any(limit is not None and bps > limit for bps, limit in asked):
        baselines = scenario.baseline if goal.each_target else [max(scenario.baseline)] * len(attacks)
        if all(bps <= baseline for bps, baseline in zip(attacks, baselines, strict=True)):
            reachable = math.floor(min(map(quality, attacks, baselines)) * 1000) / 1000
            yield f"Ask for less: --quality {reachable:g} can be met."
    for position in over:
        own = task.problem.targets[position].limit
        if own is not None and attacks[position] > own:
            yield f"Raise the limit of {scenario.targets[position]} to {format_rate(attacks[position])}."
    if goal.no_worse:
        yield "Plan without --no-worse."


def _raise_caps(task: Task) -> list[str]:
    caps = [name for name in ("sensors", "budget", "max_changes") if getattr(task.goal, name) is not None]
    return [f"Raise {' or '.join('--' + name.replace('_', '-') for name in caps)}."] if caps else []
