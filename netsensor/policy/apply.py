"""A policy's selectors, resolved to the nodes of one topology."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

from netsensor.errors import InputError, raise_all
from netsensor.policy.schema import DEFAULT_COST, DEFAULT_RISK, Policy
from netsensor.policy.selectors import Chooser, Match, Rank
from netsensor.topology.model import Node

ValueT = TypeVar("ValueT")


@dataclass(frozen=True)
class ProtectedTarget:
    name: str
    sources: frozenset[str]
    limit: int | None


@dataclass(frozen=True)
class AppliedPolicy:
    targets: tuple[ProtectedTarget, ...]
    sources: frozenset[str]  # of any target
    risks: Mapping[str, Fraction]  # above 0; targets have none
    barred: Mapping[str, frozenset[str]]  # the nodes that each rule closes to sensors
    required: frozenset[str]
    costs: Mapping[str, Fraction] | None
    ignored: frozenset[str]  # external nodes that no rule names, and that so send nothing


def apply_policy(policy: Policy, nodes: Mapping[str, Node]) -> AppliedPolicy:
    rules, chooser = policy.rules, Chooser(nodes, policy.file)
    targets, sources = _targets_and_sources(policy, chooser)
    target_names = frozenset(target.name for target in targets)
    named_risks = chooser.values(rules.risk, ("risk",))
    forbid = chooser.choose(rules.placement.forbid, ("placement", "forbid"))
    require = chooser.choose(rules.placement.require, ("placement", "require"))
    costs = _costs(policy, chooser, nodes)

    forbidden = frozenset(
        name for name in forbid if name not in require or forbid[name].rank >= require[name].rank
    )
    required = {
        name: match
        for name, match in require.items()
        if name not in forbid or match.rank >= forbid[name].rank
    }
    barred = {
        "external": frozenset(name for name, node in nodes.items() if node.external),
        "offline": frozenset(name for name, node in nodes.items() if node.offline),
        "forbid": forbidden,
        "on_targets": frozenset() if rules.placement.on_targets else target_names,
        "on_sources": frozenset() if rules.placement.on_sources else frozenset(sources),
    }
    errors = [*chooser.errors, *_contradictions(policy, target_names, sources, required, barred)]
    raise_all(sorted(errors, key=lambda error: error.line or 0))

    risks = dict.fromkeys(nodes, rules.risk.default or DEFAULT_RISK) | named_risks
    segments = {name for name in barred["external"] if nodes[name].role == "segment"}  # of own routers
    unnamed = barred["external"] - target_names - sources.keys() - named_risks.keys() - segments
    return AppliedPolicy(
        targets=targets,
        sources=frozenset(sources),
        risks={name: risk for name, risk in risks.items() if risk and name not in target_names},
        barred=barred,
        required=frozenset(required),
        costs=costs,
        ignored=frozenset() if rules.risk.default else unnamed,
    )


def _targets_and_sources(
    policy: Policy, chooser: Chooser
) -> tuple[tuple[ProtectedTarget, ...], dict[str, Match]]:
    sources = chooser.choose(policy.rules.sources, ("sources",))
    common = frozenset(sources)
    names: set[str] = set()
    limits: dict[str, list[tuple[Rank, int]]] = defaultdict(list)
    own_sources: dict[str, list[tuple[Rank, frozenset[str]]]] = defaultdict(list)
    for position, spec in enumerate(policy.rules.targets):
        own = chooser.choose(spec.sources or (), ("targets", position, "sources"))
        sources |= own
        for name, match in chooser.matches(spec.conditions, ("targets", position)):
            names.add(name)
            if spec.limit is not None:
                limits[name].append((match.rank, spec.limit))
            if spec.sources is not None:
                own_sources[name].append((match.rank, frozenset(own)))
    # Between equally specific entries the stricter reading wins: the lower limit, all the sources.
    targets = tuple(
        ProtectedTarget(
            name,
            frozenset().union(*_most_specific(own_sources[name])) if name in own_sources else common,
            min(_most_specific(limits[name])) if name in limits else None,
        )
        for name in sorted(names)
    )
    return targets, sources


def _most_specific(ranked: list[tuple[Rank, ValueT]]) -> list[ValueT]:
    top = max(rank for rank, _ in ranked)
    return [value for rank, value in ranked if rank == top]


def _costs(policy: Policy, chooser: Chooser, nodes: Mapping[str, Node]) -> dict[str, Fraction] | None:
    table = policy.rules.placement.cost
    if table is None:
        return None
    unlisted = Fraction(0) if policy.rules.catalogue else DEFAULT_COST
    default = unlisted if table.default is None else table.default
    return dict.fromkeys(nodes, default) | chooser.values(table, ("placement", "cost"))


_REQUIRED_BUT = {
    "external": ("external", "An external node never hosts a sensor; require the router that faces it."),
    "offline": ("offline", "Put the device in service, or take it out of `require`."),
    "forbid": ("forbidden", "Take it out of one list, or name it more exactly in the one that should win."),
    "on_targets": ("a target", "Set placement.on_targets to true, or take it out of `require`."),
    "on_sources": ("a source", "Set placement.on_sources to true, or take it out of `require`."),
}


def _contradictions(
    policy: Policy,
    targets: frozenset[str],
    sources: Mapping[str, Match],
    required: Mapping[str, Match],
    barred: Mapping[str, frozenset[str]],
) -> Iterator[InputError]:
    for name in sorted(targets & sources.keys()):
        remedy = "Take it out of `sources` or of `targets`."
        yield policy.file.error(sources[name].at, f"'{name}' is both a source and a target", remedy)
    for name, match in required.items():
        if rule := next((rule for rule, closed in barred.items() if name in closed), None):
            what, remedy = _REQUIRED_BUT[rule]
            yield policy.file.error(match.at, f"'{name}' is required, but it is {what}", remedy)
