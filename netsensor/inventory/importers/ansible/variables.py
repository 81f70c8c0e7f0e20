"""A host's variables, in Ansible's order of precedence."""

import re
from collections import ChainMap
from dataclasses import dataclass
from typing import Any

from netsensor.files import limits
from netsensor.files.text import read_text
from netsensor.files.yaml_file import parse_yaml
from netsensor.files.yaml_tree import Vaulted
from netsensor.inventory.importers.ansible.forms import VAULT_MARK
from netsensor.inventory.importers.ansible.model import Inventory, Variables
from netsensor.inventory.importers.groups import lineages
from netsensor.inventory.importers.hosts import Unreadable

_ENVIRONMENT = re.compile(
    r"""\{\{\s*lookup\(\s*["'](?:ansible\.builtin\.)?env["']\s*,\s*["'](\w+)["']\s*\)\s*\}\}"""
)
_REFERENCE = re.compile(r"\{\{\s*(\w+)\s*\}\}")
_TEMPLATE = re.compile(r"\{[{%]")
_SUFFIXES = ("", ".yml", ".yaml", ".json")
_MOST_SUBSTITUTIONS = 10


@dataclass(frozen=True)
class HostVariables:
    values: ChainMap[str, Any]
    groups: list[str]

    def get(self, *names: str, secret: bool = False) -> Any:
        """The first of `names` that is set. Plain `{{ references }}` are followed; no template is run."""
        name = next(
            (name for name in names for layer in self.values.maps if layer.get(name) is not None), None
        )
        if name is None:
            return None
        value = _unwrapped(self.values[name])
        for _ in range(_MOST_SUBSTITUTIONS):
            if not isinstance(value, str) or not (reference := _REFERENCE.search(value)):
                break
            other = _unwrapped(self.values.get(reference[1], reference[0]))
            value = value.replace(reference[0], str(other), 1) if isinstance(other, str | int) else other
        if isinstance(value, Vaulted):
            return Unreadable(f"{name} is encrypted with Ansible Vault")
        if isinstance(value, str) and secret and (lookup := _ENVIRONMENT.fullmatch(value)):
            return f"env:{lookup[1]}"
        if isinstance(value, str) and _TEMPLATE.search(value):
            return Unreadable(f"{name} is a template, or comes from an Ansible Vault file")
        return str(value) if isinstance(value, int | float) else value


def host_variables(inventory: Inventory) -> dict[str, HostVariables]:
    lineage = lineages(inventory.parents, inventory.path)
    group_files = _variable_files(inventory, "group_vars", {"all", *lineage})
    host_files = _variable_files(inventory, "host_vars", set(inventory.hosts))

    def rank(group: str) -> tuple[int, int, str]:
        priority = str(inventory.group_variables[group].get("ansible_group_priority"))
        depth = lineage[group].depth - ("all" in lineage[group].groups)
        return depth, int(priority) if re.fullmatch(r"-?[0-9]{1,9}", priority) else 1, group

    found = {}
    for name, member in inventory.hosts.items():
        groups = {group for own in member.groups for group in lineage[own].groups} - {"all"}
        limits.GROUP_PATHS.check(len(groups), inventory.path, member.line)
        order = [*sorted(groups, key=rank, reverse=True), "all"]
        values = ChainMap(
            {"inventory_hostname": name, "inventory_hostname_short": name.partition(".")[0]},
            host_files.get(name, {}),
            member.variables,
            *(group_files[group] for group in order if group in group_files),
            *(inventory.group_variables[group] for group in order),
        )
        found[name] = HostVariables(values, sorted(groups - {"ungrouped"}))
    return found


def _variable_files(inventory: Inventory, folder_name: str, owners: set[str]) -> dict[str, Variables]:
    """What group_vars/ or host_vars/ beside the inventory holds. Encrypted files are passed over."""
    folder = inventory.path.parent / folder_name
    found: dict[str, Variables] = {}
    for entry in sorted(folder.iterdir()) if folder.is_dir() else ():
        owner = entry.name if entry.name in owners or entry.suffix not in _SUFFIXES else entry.stem
        inside = sorted(path for path in entry.rglob("[!.]*") if path.suffix in _SUFFIXES and path.is_file())
        for path in (inside if entry.is_dir() else [entry]) if owner in owners else ():
            if not (text := read_text(path)).startswith(VAULT_MARK):
                file = parse_yaml(text, path, allow_vault=True)
                found.setdefault(owner, {}).update(file.mapping(file.data, ()))
    return found


def _unwrapped(value: Any) -> Any:
    """`ansible-inventory --list` writes tagged values as objects."""
    if isinstance(value, dict) and "__ansible_vault" in value:
        return Vaulted()
    return value.get("__ansible_unsafe", value) if isinstance(value, dict) else value
