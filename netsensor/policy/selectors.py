"""Choosing nodes by name, glob or attribute, and ranking the rules that fit one node."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fnmatch import translate
from fractions import Fraction
from typing import Any

from netsensor.errors import InputError, did_you_mean
from netsensor.files.yaml_file import Location, YamlFile
from netsensor.names import name_key
from netsensor.policy.schema import Selector, ValueByNode
from netsensor.topology.model import Node

# A higher rank wins: by kind of condition, then by number of conditions, then the longer glob.
Rank = tuple[int, int, int]
_KINDS = ("external", "ebgp", "site", "role", "tag", "asn", "name")
_NOT_TEXT = ("external", "ebgp", "asn")
_EXACT_NAME: Rank = (len(_KINDS), 0, 0)
_SECTIONS = {"nodes": "name", "asns": "asn", "tags": "tag", "roles": "role", "sites": "site"}
_MOST_SUGGESTIONS = 3  # each costs a pass over every name


@dataclass(frozen=True, slots=True)
class Match:
    rank: Rank
    at: Location


class Chooser:
    """Applies selectors to a topology's nodes, gathering an error for each that matches nothing."""

    def __init__(self, nodes: Mapping[str, Node], file: YamlFile) -> None:
        self.errors: list[InputError] = []
        self._nodes, self._file = nodes, file
        self._indexes: dict[str, dict[Any, list[str]]] = {}

    def choose(self, selectors: Iterable[Selector], at: Location) -> dict[str, Match]:
        """Each chosen node with the most specific selector that fits it."""
        best: dict[str, Match] = {}
        for position, selector in enumerate(selectors):
            for name, match in self.matches(selector.conditions, (*at, position)):
                if name not in best or match.rank > best[name].rank:
                    best[name] = match
        return best

    def values(self, table: ValueByNode[Fraction], at: Location) -> dict[str, Fraction]:
        """The value of each node that a rule names. Between equally specific rules the higher one wins."""
        best: dict[str, tuple[Rank, Fraction]] = {}
        for section, kind in _SECTIONS.items():
            for pattern, value in getattr(table, section).items():
                for name, match in self.matches({kind: pattern}, (*at, section, pattern)):
                    if name not in best or (match.rank, value) > best[name]:
                        best[name] = match.rank, value
        return {name: value for name, (_, value) in best.items()}

    def matches(self, conditions: Mapping[str, Any], at: Location) -> Iterator[tuple[str, Match]]:
        fitting = {kind: self._fitting(kind, wanted) for kind, wanted in conditions.items()}
        names = sorted(set.intersection(*fitting.values()))
        if not names:
            self._report(conditions, [kind for kind, found in fitting.items() if not found], at)
        match = Match(self._rank(conditions), at)
        return ((name, match) for name in names)

    def _rank(self, conditions: Mapping[str, Any]) -> Rank:
        name = conditions.get("name")
        if name is not None and (name in self._nodes or not re.search(r"[*?[]", name)):
            return _EXACT_NAME
        literal = sum(len(re.sub(r"\[.*?]|[*?]", "", str(wanted))) for wanted in conditions.values())
        return max(map(_KINDS.index, conditions)), len(conditions), literal if name else 0

    def _fitting(self, kind: str, wanted: Any) -> set[str]:
        if kind == "name" and wanted in self._nodes:
            return {wanted}
        index = self._index(kind)
        if kind in _NOT_TEXT:
            return set(index.get(wanted, ()))
        if name_key(wanted) in index:
            return set(index[name_key(wanted)])
        fits = re.compile(translate(name_key(wanted))).match
        return {name for value, names in index.items() if fits(value) for name in names}

    def _index(self, kind: str) -> dict[Any, list[str]]:
        if kind not in self._indexes:
            index = self._indexes[kind] = defaultdict(list)
            for node in self._nodes.values():
                for value in _attribute(node, kind):
                    index[value if kind in _NOT_TEXT else name_key(value)].append(node.name)
        return self._indexes[kind]

    def _report(self, conditions: Mapping[str, Any], unmatched: list[str], at: Location) -> None:
        described = " and ".join(f"{kind} '{wanted}'" for kind, wanted in conditions.items())
        remedy = "Correct it, or take it out."
        if unmatched and unmatched[0] not in _NOT_TEXT and len(self.errors) < _MOST_SUGGESTIONS:
            remedy = self._suggestion(unmatched[0], conditions[unmatched[0]]) or remedy
        self.errors.append(self._file.error(at, f"no node has {described}", remedy))

    def _suggestion(self, kind: str, wanted: str) -> str:
        bare = wanted.rpartition(":")[2].strip()
        for other in ("role", "site", "tag"):
            if other != kind and name_key(bare) in self._index(other):
                return (
                    f"Did you mean the {other} '{bare}'? Write {{{other}: {bare}}}, or put it under {other}s."
                )
        return did_you_mean(
            wanted, (value for node in self._nodes.values() for value in _attribute(node, kind))
        )


def _attribute(node: Node, kind: str) -> tuple[Any, ...]:
    if kind == "tag":
        return node.tags
    if kind in ("asn", "ebgp"):
        return node.asns if kind == "asn" else (bool(node.asns),)
    value = getattr(node, kind)
    return () if value is None else (value,)
