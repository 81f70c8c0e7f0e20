"""YAML events into lists, dicts and text. PyYAML's own composer recurses, and counts no aliases."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from netsensor.errors import InputError
from netsensor.files import limits
from netsensor.units import quoted

QUOTE_IT = "If this is meant as text, put it in quotes."
_NULLS = frozenset({"", "~", "null", "Null", "NULL"})
_TEXT_TAGS = frozenset({"!", "!unsafe", "tag:yaml.org,2002:str"})
_PLAIN_TAGS = frozenset(
    {None, *(f"tag:yaml.org,2002:{name}" for name in ("int", "float", "bool", "null", "map", "seq"))}
)


class Plain(str):
    """An unquoted scalar, which `typed` may read as a number or a boolean."""

    __slots__ = ()


@dataclass(frozen=True)
class Vaulted:
    """Stands for a value that Ansible Vault encrypted."""


class Place(NamedTuple):
    line: int
    inside: "dict[Any, Place] | None" = None  # by key or index


class Tree(NamedTuple):
    value: Any
    place: Place
    size: int = 1  # its values, with aliases expanded
    height: int = 0


class TreeBuilder:
    def __init__(self, events: Iterator[Any], path: Path, allow_vault: bool) -> None:
        self._events, self._path, self._allow_vault = events, path, allow_vault
        self._anchors: dict[str, Tree] = {}
        self._values = self._repeated = 0

    def document(self) -> Tree:
        """The file's one document; empty ones, as after a stray `---`, do not count."""
        found = None
        for event in self._events:
            if isinstance(event, yaml.NodeEvent) and (tree := self._node(event, 0)).value is not None:
                if found:
                    raise self._error(
                        event, "a second YAML document starts here", "Remove the `---` above it."
                    )
                found = tree
        return found or Tree(None, Place(1))

    def _node(self, event: Any, depth: int) -> Tree:
        self._values += 1
        limits.YAML_VALUES.check(self._values, self._path)
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event, depth)
        line = event.start_mark.line + 1
        if isinstance(event, yaml.ScalarEvent):
            tree = Tree(self._scalar(event), Place(line))
        else:
            limits.NESTING.check(depth + 1, self._path, line)
            if event.tag not in _PLAIN_TAGS | _TEXT_TAGS:
                raise self._tag_error(event)
            read = self._mapping if isinstance(event, yaml.MappingStartEvent) else self._sequence
            tree = read(line, depth + 1)
        if event.anchor:
            self._anchors[event.anchor] = tree
        return tree

    def _scalar(self, event: Any) -> Any:
        if event.tag in _TEXT_TAGS:
            return event.value
        if event.tag == "!vault" and self._allow_vault:
            return Vaulted()
        if event.tag not in _PLAIN_TAGS:
            raise self._tag_error(event)
        if event.style:
            return event.value
        if event.anchor and not event.value:
            raise self._error(event, "a value that starts with & is a YAML anchor", QUOTE_IT)
        return None if event.value in _NULLS else Plain(event.value)

    def _alias(self, event: Any, depth: int) -> Tree:
        if (tree := self._anchors.get(event.anchor)) is None:
            problem = "a value that starts with * is a YAML alias, and no finished anchor above has its name"
            raise self._error(event, problem, QUOTE_IT)
        line = event.start_mark.line + 1
        self._repeated += tree.size + (len(tree.value) // 100 if isinstance(tree.value, str) else 0)
        limits.ALIAS_VALUES.check(self._repeated, self._path, line)
        limits.NESTING.check(depth + tree.height, self._path, line)
        return tree._replace(place=Place(line, tree.place.inside))

    def _sequence(self, line: int, depth: int) -> Tree:
        items = []
        while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
            items.append(self._node(event, depth))
        places = {index: item.place for index, item in enumerate(items)}
        return _parent([item.value for item in items], Place(line, places), items)

    def _mapping(self, line: int, depth: int) -> Tree:
        values: dict[str, Any] = {}
        places: dict[str, Place] = {}
        children, merged = [], []
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            key = self._key(event, depth)
            children.append(child := self._node(next(self._events), depth))
            if key == "<<" and not getattr(event, "style", None):
                merged += self._merged(event, child)
            elif key in values:
                problem = f"the key {quoted(key)} is already on line {places[key].line}"
                raise self._error(event, problem, "Keep one, or join their contents.")
            else:
                values[key], places[key] = child.value, Place(event.start_mark.line + 1, child.place.inside)
        for source, inside in merged:
            for key in (key for key in source if key not in values):
                values[key], places[key] = source[key], inside[key]
        return _parent(values, Place(line, places), children)

    def _key(self, event: Any, depth: int) -> str:
        key = self._node(event, depth).value
        if isinstance(key, str):
            return str(key)
        if key is None and isinstance(event, yaml.ScalarEvent):
            return event.value
        raise self._error(event, "a key must be a single word, not a list or {{ a template }}", QUOTE_IT)

    def _merged(self, event: Any, tree: Tree) -> list[tuple[dict[str, Any], dict[str, Place]]]:
        inside = tree.place.inside or {}
        sources = (
            zip(tree.value, inside.values(), strict=True) if isinstance(tree.value, list) else [tree[:2]]
        )
        merged = [(source, place.inside or {}) for source, place in sources]
        if not all(isinstance(source, dict) for source, _ in merged):
            raise self._error(event, "`<<` merges `key: value` pairs only", "Write `<<: *anchor`.")
        return merged

    def _tag_error(self, event: Any) -> InputError:
        if event.tag == "!vault":
            return self._error(
                event, "Ansible Vault values cannot be read here", "Write env:NAME or file:PATH."
            )
        return self._error(event, "a value that starts with ! is a YAML tag, and tags are not read", QUOTE_IT)

    def _error(self, event: Any, problem: str, remedy: str) -> InputError:
        return InputError(problem, remedy=remedy, file=self._path, line=event.start_mark.line + 1)


def _parent(value: Any, place: Place, children: list[Tree]) -> Tree:
    size = 1 + sum(child.size for child in children)
    return Tree(value, place, size, 1 + max((child.height for child in children), default=0))
