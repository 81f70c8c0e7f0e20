"""From names and policy to the solver's numbered problem, through the paper's super source."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from netsensor.errors import InputError, MultipleInputError
from netsensor.notes import Note, some
from netsensor.policy.apply import AppliedPolicy
from netsensor.policy.schema import Policy
from netsensor.solver.problem import Edge, Problem, Target
from netsensor.topology.model import Link, Topology
from netsensor.units import count, format_rate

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
    notes = (*topology.notes, Note("assumed", message))
    return replace(topology, links=tuple(map(filled, topology.links)), notes=notes)


def in_order(links: Sequence[Link], number: Mapping[str, int], routed: bool) -> list[tuple[Edge, Link]]:
    """Each link with its edge, in an order that does not depend on that of the rows."""

    def edge(link: Link) -> Edge:
        a, b, metrics = number[link.a], number[link.b], (link.metric, link.reverse_metric)
        there, back = metrics if routed and not link.outside_igp else (None, None)
        bps, reverse = link.bps or 0, link.reverse_bps or 0
        return Edge(a, b, bps, reverse, there, back) if a < b else Edge(b, a, reverse, bps, back, there)

    def key(pair: tuple[Edge, Link]) -> tuple[object, ...]:
        edge, link = pair
        ports = (link.a_port or "", link.b_port or "")
        return edge[:4], ports if link.a < link.b else ports[::-1], link.metric or 0

    return sorted(((edge(link), link) for link in links), key=key)


def build_problem(edges: Sequence[Edge], policy: AppliedPolicy, number: Mapping[str, int]) -> Problem:
    """A node that `number` lacks stands for all that is unknown, and attacks every target."""
    outgoing: Counter[int] = Counter()
    for a, b, bps, reverse_bps, _, _ in edges:
        outgoing[a] += bps
        outgoing[b] += reverse_bps
    unknown = {len(number): outgoing[len(number)]} if outgoing[len(number)] else {}

    def supply(sources: frozenset[str]) -> dict[int, int]:
        # Equation (12): c(ss, v) = R(v) * outgoing capacity of v, with R = 1 at an explicit source.
        risks = {**policy.risks, **dict.fromkeys(sources, Fraction(1))}
        nodes = ((number[name], risk) for name, risk in sorted(risks.items()))
        return {
            v: -(-risk.numerator * outgoing[v] // risk.denominator) for v, risk in nodes if outgoing[v]
        } | unknown

    supplies = {sources: supply(sources) for sources in {target.sources for target in policy.targets}}
    closed = frozenset().union(*policy.barred.values())
    return Problem(
        size=len(number) + (len(number) in outgoing),
        edges=tuple(edges),
        targets=tuple(
            Target(number[each.name], supplies[each.sources], each.limit) for each in policy.targets
        ),
        allowed=frozenset(number[name] for name in number if name not in closed),
        required=frozenset(number[name] for name in policy.required),
        costs=None if policy.costs is None else {number[name]: cost for name, cost in policy.costs.items()},
    )


def _unknown_speeds(links: list[Link], policy: Policy) -> InputError:
    errors = [
        InputError(f"the speed of {link.label} is unknown", file=link.origin or None)
        for link in links[:_MOST_NAMED]
    ]
    remedy = "Give each its speed, or set `default_capacity` here to the highest speed that they may have."
    problem = f"{count(len(links), 'link')} without a speed"
    return MultipleInputError([*errors, InputError(problem, remedy=remedy, file=policy.file.path)])
