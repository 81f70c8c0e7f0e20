"""From names and policy to the solver's numbered problem, through the paper's super source."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from netsensor.errors import InputError, MultipleInputError
from netsensor.notes import Note, some
from netsensor.policy.apply import AppliedPolicy
from netsensor.policy.schema import Policy
from netsensor.solver.problem import Arc, Problem, Target
from netsensor.topology.model import Link, Topology
from netsensor.units import count, format_rate

COST_UNITS = 10**4  # a cost has at most four decimals
_MOST_NAMED = 10


def with_known_speeds(topology: Topology, policy: Policy) -> Topology:
    """Give links of unknown speed the policy's default, or refuse."""
    unknown = [link for link in topology.links if link.bps is None or link.reverse_bps is None]
    if not unknown:
        return topology
    default = policy.rules.default_capacity
    if default is None:
        raise _unknown_speeds(unknown, policy)

    def filled(link: Link) -> Link:
        bps, reverse = (default if speed is None else speed for speed in (link.bps, link.reverse_bps))
        return replace(link, bps=bps, reverse_bps=reverse)

    message = (
        f"{count(len(unknown), 'link')} of unknown speed assumed to carry {format_rate(default)} "
        f"(default_capacity): {some(sorted(link.label for link in unknown), 3)}."
    )
    return Topology(
        topology.nodes, tuple(map(filled, topology.links)), (*topology.notes, Note("assumed", message))
    )


def build_problem(topology: Topology, policy: AppliedPolicy, number: Mapping[str, int]) -> Problem:
    capacity: Counter[Arc] = Counter()
    outgoing: Counter[str] = Counter()
    for link in topology.links:
        for tail, head, bps in link.directions():
            if bps:
                capacity[number[tail], number[head]] += bps
                outgoing[tail] += bps

    def supply(sources: frozenset[str]) -> dict[int, int]:
        # Equation (12): c(ss, v) = R(v) * outgoing capacity of v, with R = 1 at an explicit source.
        risks = {**policy.risks, **dict.fromkeys(sources, Fraction(1))}
        return {
            number[name]: -(-risk.numerator * outgoing[name] // risk.denominator)
            for name, risk in sorted(risks.items())
            if outgoing[name]
        }

    supplies = {sources: supply(sources) for sources in {target.sources for target in policy.targets}}
    closed = frozenset().union(*policy.barred.values())
    return Problem(
        size=len(number),
        capacity=dict(sorted(capacity.items())),
        targets=tuple(
            Target(number[each.name], supplies[each.sources], each.limit) for each in policy.targets
        ),
        allowed=frozenset(number[name] for name in number if name not in closed),
        required=frozenset(number[name] for name in policy.required),
        costs=None
        if policy.costs is None
        else {number[name]: units(cost) for name, cost in policy.costs.items()},
    )


def units(cost: Fraction) -> int:
    return math.floor(cost * COST_UNITS)


def _unknown_speeds(links: list[Link], policy: Policy) -> InputError:
    errors = [
        InputError(f"the speed of {link.label} is unknown", file=link.origin or None)
        for link in links[:_MOST_NAMED]
    ]
    remedy = "Give each its speed, or set `default_capacity` here to the highest speed that they may have."
    problem = f"{count(len(links), 'link')} without a speed"
    return MultipleInputError([*errors, InputError(problem, remedy=remedy, file=policy.file.path)])
