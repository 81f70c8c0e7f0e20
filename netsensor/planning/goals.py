"""The goal of one run, from its flags and its policy, and in words."""

from dataclasses import replace

from netsensor.errors import InputError
from netsensor.policy.goal import GoalSpec, format_cost
from netsensor.policy.schema import Policy
from netsensor.solver.goal import Goal
from netsensor.units import count, format_rate


def choose_goal(asked: GoalSpec, policy: Policy) -> Goal:
    goal = asked.over(policy.rules.goal)
    if not (goal.measures or goal.no_worse) and all(target.limit is None for target in policy.rules.targets):
        remedy = f"Give --quality 0.8, --max-flow 10G or --sensors 5, or put `goal:` in {policy.file.path}."
        raise InputError("there is no goal", remedy=remedy)
    if goal.each_target and goal.quality is None:
        raise InputError("--each-target needs a quality to take for each target", remedy="Add --quality 0.8.")
    return with_routing(Goal(**dict(goal)), asked)


def with_routing(goal: Goal, asked: GoalSpec) -> Goal:
    """For commands that take the flags about routing, but no goal."""
    given = {name: value for name, value in asked.given.items() if name in ("routing", "link_failures")}
    goal = replace(goal, **given)
    if "link_failures" in given and goal.routing == "any" and "routing" not in given:
        raise InputError(
            "--link-failures has no effect on attacks that take any path", remedy="Add --routing igp."
        )
    return goal


def in_words(goal: Goal) -> str:
    parts = [_measure(goal)]
    if goal.no_worse and parts != [_NO_WORSE]:
        parts.append(_NO_WORSE)
    if goal.survive:
        parts.append("even if one sensor fails")
    if goal.routing == "igp":
        parts.append(routing_in_words(goal))
    if goal.max_changes is not None:
        parts.append(f"at most {count(goal.max_changes, 'change')}")
    if goal.keep_deployed:
        parts.append("only adding")
    return ", ".join(parts)


def routing_in_words(goal: Goal) -> str:
    if goal.routing == "any":
        return "along any path"
    failures = "through any one link failure" if goal.link_failures else "with no link down"
    return f"along the IGP's paths {failures}"


_NO_WORSE = "no target worse off than today"


def _measure(goal: Goal) -> str:
    if goal.quality is not None:
        return f"quality {float(goal.quality * 100):.10g}%" + " for each target" * goal.each_target
    if goal.max_flow is not None:
        return f"no attack above {format_rate(goal.max_flow)}"
    if goal.sensors is not None:
        return f"lowest worst attack with {count(goal.sensors, 'sensor')}"
    if goal.budget is not None:
        return f"lowest worst attack for a cost of {format_cost(goal.budget)}"
    return _NO_WORSE if goal.no_worse else "each target's own limit"
