"""A device as any importer finds it, and the entry that it becomes."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from netsensor.errors import InputError
from netsensor.names import clean_name, name_key
from netsensor.notes import Note, some
from netsensor.topology.attributes import split_tags, text_of
from netsensor.topology.equipment import DeviceEntry
from netsensor.topology.platforms import napalm_driver
from netsensor.units import count

Needs = Callable[[str, str], bool]  # whether a collector is in use, and has no default for a key
_NAME_KEYS = ("name", "slug", "code", "value", "id")


@dataclass(frozen=True)
class Unreadable:
    """A value that only the other tool can work out."""

    why: str  # "ansible_password is encrypted with Ansible Vault"


@dataclass(frozen=True, kw_only=True)
class Host:
    name: str
    line: int | None
    address: Any = None
    site: Any = None
    role: Any = None
    tags: tuple[str, ...] = ()
    platform: Any = None
    collectors: tuple[str, ...] = ()
    options: Mapping[str, Mapping[str, Any]] = field(default_factory=dict, repr=False)

    @property
    def labels(self) -> set[str]:
        return {*self.tags, *_names_in(self.role)}


def _names_in(value: Any) -> list[str]:
    """A site or a role may be a list, or a mapping with a name, as NetBox's plugins give it."""
    items = value if isinstance(value, list) else [value]
    names = (
        next(filter(None, map(item.get, _NAME_KEYS)), None) if isinstance(item, dict) else item
        for item in items
    )
    return [text for name in names if isinstance(name, str | int | float) and (text := clean_name(str(name)))]


def joined_tags(*values: Any) -> tuple[str, ...]:
    readable = (value for value in values if isinstance(value, str | list))
    lists = (_names_in(value) if isinstance(value, list) else split_tags(value) for value in readable)
    return tuple(sorted({tag for tags in lists for tag in tags}))


def to_entries(hosts: list[Host], path: Path, needs: Needs) -> tuple[list[DeviceEntry], list[Note]]:
    entries: dict[str, DeviceEntry] = {}
    skipped: Counter[str] = Counter()
    for host in hosts:
        try:
            entry = _entry(host, path, _options(host, needs, skipped))
            if (twin := entries.setdefault(name_key(entry.name), entry)) is not entry:
                raise ValueError(
                    f"it is already listed as '{twin.name}' ({twin.origin}). Keep one, or rename one"
                )
        except ValueError as error:
            raise InputError(f"{host.name}: {error}".lstrip(": "), file=path, line=host.line) from None
    notes = [
        Note("info", f"{path.name}: {why} for {count(number, 'device')}, and was not read.")
        for why, number in sorted(skipped.items())
    ]
    platforms = {host.platform for host in hosts if isinstance(host.platform, str)}
    if unknown := sorted(platform for platform in platforms if not napalm_driver(platform)):
        message = f"{path.name}: no NAPALM driver is known for {some(unknown, 10)}. SNMP needs none."
        notes.append(Note("warning" if needs("napalm", "") else "info", message))
    return list(entries.values()), notes + _notes_on_labels(hosts, path)


def _notes_on_labels(hosts: list[Host], path: Path) -> list[Note]:
    """A policy that selects sources by role or site would pass these devices over."""
    odd = defaultdict(list)
    for host in hosts:
        for key, value in (("site", host.site), ("role", host.role)):
            names = _names_in(value) if value else [""]
            if len(names) > 1:
                odd[f"several {key}s: the first is the {key}, and all are tags"].append(host.name)
            elif not names and not isinstance(value, str):
                odd[f"a {key} with no name, which was left out"].append(host.name)
            elif names and re.search(r"\s[#;]", names[0]) and path.suffix not in (".csv", ".xlsx"):
                odd[f"what seems a comment as part of the {key}. Put it on its own line"].append(host.name)
    return [
        Note("warning", f"{path.name}: {some(names)} {'has' if len(names) == 1 else 'have'} {what}.")
        for what, names in odd.items()
    ]


def _entry(host: Host, path: Path, options: dict[str, dict[str, Any]]) -> DeviceEntry:
    fields = {"address": host.address, "site": host.site, "role": host.role}
    for key, value in fields.items():
        if isinstance(value, Unreadable):
            raise ValueError(f"its {key} is needed, but {value.why}. Write the value itself")
    if not clean_name(host.name):
        raise ValueError("a device has no name. Give it one")
    address = text_of(fields, "address")
    sites, roles = _names_in(host.site), _names_in(host.role)
    several = [name for names in (sites, roles) if len(names) > 1 for name in names]
    return DeviceEntry(
        name=clean_name(host.name),
        host=address and address.partition("/")[0],
        site=sites[0] if sites else None,
        role=roles[0] if roles else None,
        tags=joined_tags(list(host.tags), several) if several else host.tags,
        collectors=host.collectors,
        options=options,
        origin=f"{path.name}:{host.line}" if host.line else path.name,
    )


def _options(host: Host, needs: Needs, skipped: Counter[str]) -> dict[str, dict[str, Any]]:
    options: dict[str, dict[str, Any]] = {}
    for collector, block in host.options.items():
        for key, value in block.items():
            if isinstance(value, Unreadable):
                if needs(collector, key):
                    remedy = f"Set {key} under defaults.{collector} in the inventory, a secret as env:NAME"
                    raise ValueError(f"{value.why}, which netsensor does not read. {remedy}")
                skipped[value.why] += 1
            elif value not in (None, "", {}):
                options.setdefault(collector, {})[key] = value
    return options
