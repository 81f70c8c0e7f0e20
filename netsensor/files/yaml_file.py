"""YAML in which every scalar stays text (`NO`, `010`, `1e3`) and every value knows its line."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from netsensor.errors import InputError
from netsensor.files.text import read_text

Location = Sequence[str | int]


class Plain(str):
    """An unquoted scalar, which `typed` may read as a number or a boolean."""

    __slots__ = ()


@dataclass(frozen=True)
class YamlFile:
    path: Path
    text: str
    data: Any
    root: yaml.Node | None

    def line_of(self, location: Location) -> int:
        """The line of the deepest part of `location` that the file has."""
        node, line = self.root, 0
        for step in location:
            if isinstance(node, yaml.MappingNode):
                for key, value in node.value:
                    if key.value == step:
                        node, line = value, key.start_mark.line
                        break
            elif isinstance(node, yaml.SequenceNode) and isinstance(step, int) and step < len(node.value):
                node = node.value[step]
                line = node.start_mark.line
        return line + 1

    def error(self, location: Location, problem: str, remedy: str = "") -> InputError:
        return InputError(problem, remedy=remedy, file=self.path, line=self.line_of(location))


def read_yaml(path: Path) -> YamlFile:
    return parse_yaml(read_text(path), path)


def parse_yaml(text: str, path: Path) -> YamlFile:
    try:
        root = yaml.compose(text, Loader=yaml.CSafeLoader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        remedy = "Check the indentation, brackets and quotes here."
        raise InputError(f"not valid YAML: {error.problem}", remedy=remedy, file=path, line=line) from None
    return YamlFile(path, text, None if root is None else _value(root), root)


def typed(value: Any) -> Any:
    """Give unquoted scalars their usual YAML types, for settings that pass through to a library."""
    if isinstance(value, dict):
        return {str(key): typed(item) for key, item in value.items()}
    if isinstance(value, list):
        return [typed(item) for item in value]
    return yaml.safe_load(str(value)) if isinstance(value, Plain) else value


def _value(node: yaml.Node) -> Any:
    if isinstance(node, yaml.MappingNode):
        return {key.value: _value(value) for key, value in node.value}
    if isinstance(node, yaml.SequenceNode):
        return [_value(item) for item in node.value]
    if node.tag == "tag:yaml.org,2002:null":
        return None
    return node.value if getattr(node, "style", None) else Plain(node.value)
