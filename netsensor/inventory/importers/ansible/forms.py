"""The INI, YAML and JSON forms of an Ansible inventory."""

import ast
import re
import shlex
import warnings
from pathlib import Path
from typing import Any

from netsensor.errors import InputError
from netsensor.files import limits
from netsensor.files.json_file import parse_json
from netsensor.files.text import read_text
from netsensor.files.yaml_file import Location, YamlFile, parse_yaml
from netsensor.inventory.importers.ansible.model import Inventory

VAULT_MARK = "$ANSIBLE_VAULT"
_SECTION = re.compile(r"\[ *([^:\]\s]+)(?::(vars|children|hosts))? *\]\s*(?:[#;].*)?")
_SHELL_SYNTAX = re.compile(r"""["'\\#]""")
_LITERAL = re.compile(r"""["'\[{]|[\w.+-]+\s*#""")
_YAML_START = re.compile(r"---|[\w.-]+:(?:\s|$)")
_EXPORT_IT = "Import the output of `ansible-inventory --list` instead."


def read_inventory(path: Path) -> Inventory:
    if path.is_dir():
        raise InputError("this is a folder", remedy=f"Name the hosts file in it. {_EXPORT_IT}", file=path)
    text = read_text(path)
    limits.ROWS.check(text.count("\n"), path)
    if text.startswith((VAULT_MARK, "#!")):
        problem = (
            "this inventory is a script" if text[0] == "#" else "this file is encrypted with Ansible Vault"
        )
        raise InputError(problem, remedy=_EXPORT_IT, file=path)
    inventory = Inventory(path)
    first = next((line for line in map(str.strip, text.split("\n")) if line and line[0] not in "#;"), "")
    if path.suffix.lower() == ".json" or re.match(r'\s*\{\s*"', text):
        _read_json(inventory, parse_json(text, path))
    elif path.suffix.lower() in (".yml", ".yaml") or _YAML_START.match(first):
        _read_yaml(inventory, parse_yaml(text, path, allow_vault=True))
    else:
        _read_ini(inventory, text)
    return inventory


def _read_ini(inventory: Inventory, text: str) -> None:
    group, kind = "ungrouped", "hosts"
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not line or line[0] in "#;":
            continue
        if section := _SECTION.fullmatch(line):
            group, kind = section[1], section[2] or "hosts"
            continue
        try:
            if kind == "vars":
                inventory.group_variables[group].update(_assignments([line]))
            elif kind == "children":
                inventory.parents[line.split()[0]].add(group)
            else:
                limits.LINE_CHARACTERS.check(len(line), inventory.path, number)
                pattern, *words = (
                    shlex.split(line, comments=True) if _SHELL_SYNTAX.search(line) else line.split()
                )
                if "=" in pattern:
                    raise ValueError
                inventory.add_hosts(pattern, group, _assignments(words), number)
        except ValueError:  # the line is not shown, as it may hold a password
            expected = "key=value" if kind == "vars" else "[group], or a host and its key=value pairs,"
            remedy = "Check the brackets, and put quotes around a value with spaces."
            raise InputError(
                f"{expected} is expected here", remedy=remedy, file=inventory.path, line=number
            ) from None


def _assignments(words: list[str]) -> dict[str, Any]:
    return {key.strip(): _value(value.strip()) for key, value in (word.split("=", 1) for word in words)}


def _value(text: str) -> Any:
    """Ansible takes a value as a Python literal where it is one, which drops a comment after it.

    Numbers stay as they are written, as they may be passwords.
    """
    if not _LITERAL.match(text) or len(text) > limits.LINE_CHARACTERS.most:
        return text
    try:
        with warnings.catch_warnings(action="ignore"):  # about escapes
            value = ast.literal_eval(text)
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        return text[1:-1] if len(text) > 1 and text[0] == text[-1] in "\"'" else text
    if isinstance(value, str | list | dict | tuple):
        return list(value) if isinstance(value, tuple) else value
    return text.partition("#")[0].strip()


def _read_yaml(inventory: Inventory, file: YamlFile) -> None:
    groups = file.mapping(file.data, ())
    if isinstance(groups.get("plugin"), str):
        raise file.error(("plugin",), "this configures an inventory plugin, and lists no hosts", _EXPORT_IT)
    for name, group in groups.items():
        _read_group(inventory, file, name, group, (name,))


def _read_group(inventory: Inventory, file: YamlFile, name: str, entry: Any, at: Location) -> None:
    group = file.mapping(entry, at)
    for key in sorted(group.keys() - {"hosts", "vars", "children"}):
        remedy = "A group has hosts, vars and children; check the indentation."
        raise file.error((*at, key), f"the group '{name}' has the unknown key '{key}'", remedy)
    inventory.group_variables[name].update(file.mapping(group.get("vars"), (*at, "vars")))
    for pattern, variables in _members(file, group, "hosts", at).items():
        where = (*at, "hosts", pattern)
        inventory.add_hosts(pattern, name, file.mapping(variables, where), file.line_of(where) or None)
    for child, child_entry in _members(file, group, "children", at).items():
        inventory.parents[child].add(name)
        _read_group(inventory, file, child, child_entry, (*at, "children", child))


def _members(file: YamlFile, group: dict[str, Any], key: str, at: Location) -> dict[str, Any]:
    """By name, whether they are written as one name, a list or a mapping."""
    members = group.get(key)
    names = [members] if isinstance(members, str) else members
    if isinstance(names, list) and all(isinstance(name, str) for name in names):
        return dict.fromkeys(names)
    return file.mapping(members, (*at, key))


def _read_json(inventory: Inventory, data: Any) -> None:
    file = YamlFile(inventory.path, "", data, None)
    data = file.mapping(data, ())
    meta = file.mapping(data.pop("_meta", None), ())
    for name, group in data.items():
        _read_group(inventory, file, name, {"hosts": group} if isinstance(group, list) else group, (name,))
    for name, variables in file.mapping(meta.get("hostvars"), ()).items():
        inventory.add_hosts(name, "ungrouped", file.mapping(variables, ()), None)
