"""An Ansible inventory, whichever of its three forms it was read from."""

import re
import string
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

from netsensor.errors import InputError
from netsensor.files import limits
from netsensor.names import clean_name
from netsensor.units import quoted

Variables = dict[str, Any]
_RANGE = re.compile(r"\[(?:(\d{0,9}):(\d{1,9})|([a-zA-Z]):([a-zA-Z]))(?::([1-9]\d{0,8}))?\]")
_WITH_PORT = re.compile(r"(?:\[([\da-fA-F:.]+)\]|([^:]+)):(\d{1,5})")


@dataclass
class Member:
    line: int | None
    variables: Variables = field(default_factory=dict)
    groups: set[str] = field(default_factory=set)


@dataclass
class Inventory:
    path: Path
    hosts: dict[str, Member] = field(default_factory=dict)
    parents: dict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    group_variables: dict[str, Variables] = field(default_factory=lambda: defaultdict(dict))
    _values: int = 0

    def add_hosts(self, pattern: str, group: str, variables: Variables, line: int | None) -> None:
        """`pattern` is a name, perhaps with ranges and a port: leaf[01:16]:2222."""
        names = self._expanded(clean_name(pattern), line)
        self._values += len(names) * (1 + len(variables))
        limits.HOST_VALUES.check(self._values, self.path, line)
        limits.NODES.check(len(self.hosts), self.path, line)
        for name in names:
            if with_port := _WITH_PORT.fullmatch(name):
                name, variables = with_port[1] or with_port[2], {"ansible_port": with_port[3], **variables}
            member = self.hosts.setdefault(name, Member(line))
            member.variables.update(variables)
            member.groups.add(group)
        self.parents.setdefault(group, set())

    def _expanded(self, pattern: str, line: int | None) -> list[str]:
        limits.NAME_CHARACTERS.check(len(pattern), self.path, line)
        ranges = list(_RANGE.finditer(pattern))
        steps = [_steps(match) for match in ranges]
        size = prod(map(len, steps))
        limits.NODES.check(size, self.path, line)
        texts = _RANGE.split(pattern)[:: _RANGE.groups + 1]
        if not size or (not _WITH_PORT.fullmatch(pattern) and any("[" in text for text in texts)):
            problem = f"{quoted(pattern)} has a range that is empty or malformed"
            raise InputError(problem, remedy="Write it like leaf[01:16].", file=self.path, line=line)
        words = [[_word(match, step) for step in each] for match, each in zip(ranges, steps, strict=True)]
        return ["".join(map("".join, zip(texts, (*chosen, ""), strict=True))) for chosen in product(*words)]


def _steps(match: re.Match[str]) -> range:
    if match[3]:
        first, last = string.ascii_letters.index(match[3]), string.ascii_letters.index(match[4])
    else:
        first, last = int(match[1] or 0), int(match[2])
    return range(first, last + 1, int(match[5] or 1))


def _word(match: re.Match[str], step: int) -> str:
    return string.ascii_letters[step] if match[3] else str(step).zfill(len(match[1]))
