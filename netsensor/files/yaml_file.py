"""YAML in which every scalar stays text (`NO`, `010`, `1e3`) and every value knows its line."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from netsensor.errors import InputError
from netsensor.files import limits
from netsensor.files.text import read_text
from netsensor.files.yaml_tree import QUOTE_IT, Place, Plain, TreeBuilder

Location = Sequence[str | int]
_BOOLEANS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,17})(\.[0-9]{1,17})?")
# PyYAML quotes the text that it stumbled on, which may be part of a secret.
_ECHO = re.compile(r""",? but (?:found|got) .*| (?!'[-,:?\]}]')['"].*['"]""")


@dataclass(frozen=True)
class YamlFile:
    path: Path
    text: str = field(repr=False)
    data: Any = field(repr=False)
    places: Place | None = field(repr=False)  # None for data that came from JSON

    @property
    def comments(self) -> list[str]:
        """Roughly: a # within quotes starts one too."""
        return re.findall(r"(?<!\S)#.*", self.text)

    def line_of(self, location: Location) -> int:
        """The line of the deepest part of `location` that the file has."""
        place = Place(1, self.places.inside) if self.places else Place(0)
        for step in location:
            place = (place.inside or {}).get(step, place)
        return place.line

    def origin(self, location: Location) -> str:
        return f"{self.path.name}:{self.line_of(location)}"

    def error(self, location: Location, problem: str, remedy: str = "") -> InputError:
        return InputError(problem, remedy=remedy, file=self.path, line=self.line_of(location) or None)

    def mapping(self, value: Any, at: Location) -> dict[str, Any]:
        """`value`, which stands at `at` and must be a mapping or empty."""
        if value is not None and not isinstance(value, dict):
            raise self.error(at, "`key: value` pairs are expected here", "Check the indentation and colons.")
        return value or {}

    def sequence(self, value: Any, at: Location) -> list[Any]:
        if value is not None and not isinstance(value, list):
            raise self.error(at, "a list is expected here", "Start each item with a dash.")
        return value or []


def read_yaml(path: Path, *, allow_vault: bool = False) -> YamlFile:
    return parse_yaml(read_text(path), path, allow_vault=allow_vault)


def parse_yaml(text: str, path: Path, *, allow_vault: bool = False) -> YamlFile:
    limits.YAML_CHARACTERS.check(len(text), path)
    limits.YAML_VALUES.check(max(map(text.count, ",\n")) + text.count(": "), path)  # a quick estimate
    if control := yaml.reader.Reader.NON_PRINTABLE.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError("there is a control character here", remedy="Remove it.", file=path, line=line)
    events = yaml.parse(text, Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    try:
        tree = TreeBuilder(events, path, allow_vault).document()
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text, path) from None
    except (yaml.YAMLError, ValueError, OverflowError):  # an escape that names no character
        raise InputError(
            "not valid YAML", remedy="Check the backslashes in quoted text.", file=path
        ) from None
    return YamlFile(path, text, tree.value, tree.place)


def typed(value: Any) -> Any:
    """Give unquoted booleans and ordinary numbers their types, for settings that a library takes."""
    if isinstance(value, dict):
        return {str(key): typed(item) for key, item in value.items()}
    if isinstance(value, list):
        return [typed(item) for item in value]
    if not isinstance(value, Plain):
        return value
    if number := _NUMBER.fullmatch(value):
        return float(value) if number[1] else int(value)
    return _BOOLEANS.get(value.lower(), str(value))


def _syntax_error(error: yaml.MarkedYAMLError, text: str, path: Path) -> InputError:
    lines = text.split("\n")
    line = min(error.problem_mark.line if error.problem_mark else 0, len(lines) - 1)
    problem = _ECHO.sub("", error.problem or "it cannot be read")
    remedy = "Check the indentation, brackets and quotes here."
    if re.match(r" *\t", lines[line]):
        remedy = "Indent with spaces, not tabs."
    elif odd := re.search(r"^ *\xa0|[:-]\xa0", text, re.MULTILINE):
        remedy = (
            f"Replace the no-break space on line {text.count(chr(10), 0, odd.start()) + 1} with a plain one."
        )
    elif "cannot start" in problem or re.search("alias|anchor|tag", error.context or ""):
        remedy = QUOTE_IT
    elif "escape" in problem:
        remedy = "Put text with backslashes in single quotes."
    elif error.context_mark and re.search("flow|quoted", error.context or ""):
        remedy = f"Check the bracket or quote that opens on line {error.context_mark.line + 1}."
    return InputError(f"not valid YAML: {problem}", remedy=remedy, file=path, line=line + 1)
