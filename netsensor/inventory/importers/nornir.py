"""Nornir's SimpleInventory. Nornir works out what each host inherits.

The YAML is read here, because Nornir's own loader turns a host `010` or a password `1e3` into a number.
"""

from pathlib import Path
from typing import Any, TypeVar

from nornir.core import inventory as nornir

from netsensor.errors import did_you_mean
from netsensor.files.yaml_file import Location, YamlFile, parse_yaml, read_yaml, typed
from netsensor.inventory.importers.groups import lineages
from netsensor.inventory.importers.hosts import Host, joined_tags
from netsensor.topology.platforms import napalm_driver

_ATTRIBUTES = ("hostname", "port", "username", "password", "platform")
_CONNECTIONS = ("napalm", "nornir_napalm.napalm")
Element = TypeVar("Element", bound=nornir.Host)


def read_nornir(path: Path, group_path: Path | None, defaults_path: Path | None) -> list[Host]:
    host_file = read_yaml(path)
    if isinstance(host_file.data, dict) and "plugin" in host_file.mapping(
        host_file.data.get("inventory"), ()
    ):
        raise host_file.error(
            ("inventory",), "this is Nornir's configuration", "Name its hosts file instead."
        )
    group_file, defaults_file = _beside(path, group_path, "groups"), _beside(path, defaults_path, "defaults")
    defaults = nornir.Defaults(**_settings(defaults_file, defaults_file.data, ()))
    groups = _elements(nornir.Group, group_file, defaults)
    hosts = _elements(nornir.Host, host_file, defaults)
    lineages(_join_groups(groups, group_file, groups), group_file.path)
    _join_groups(hosts, host_file, groups)
    return [_host(host, host_file.line_of((name,))) for name, host in hosts.items()]


def _beside(hosts: Path, named: Path | None, stem: str) -> YamlFile:
    usual = (hosts.with_name(stem + suffix) for suffix in (".yaml", ".yml"))
    path = named or next((path for path in usual if path.exists()), None)
    return read_yaml(path) if path else parse_yaml("", hosts.with_name(f"{stem}.yaml"))


def _elements(kind: type[Element], file: YamlFile, defaults: nornir.Defaults) -> dict[str, Element]:
    entries = file.mapping(file.data, ()).items()
    return {
        name: kind(name=name, defaults=defaults, **_settings(file, entry, (name,))) for name, entry in entries
    }


def _settings(file: YamlFile, entry: Any, at: Location) -> dict[str, Any]:
    settings = file.mapping(entry, at)
    connections = {}
    for name, block in file.mapping(settings.get("connection_options"), (*at, "connection_options")).items():
        if name in _CONNECTIONS:
            where = (*at, "connection_options", name)
            options = file.mapping(block, where)
            extras = file.mapping(options.get("extras"), (*where, "extras")) or None
            connections["napalm"] = nornir.ConnectionOptions(
                **_attributes(file, options, where), extras=extras
            )
    data = file.mapping(settings.get("data"), (*at, "data"))
    return {**_attributes(file, settings, at), "data": data, "connection_options": connections}


def _attributes(file: YamlFile, settings: dict[str, Any], at: Location) -> dict[str, Any]:
    for key in _ATTRIBUTES:
        if isinstance(settings.get(key), dict | list):
            raise file.error((*at, key), f"{key}: a single value is expected here", "Put it in quotes.")
    return {key: settings.get(key) for key in _ATTRIBUTES}


def _join_groups(
    elements: dict[str, Element], file: YamlFile, groups: dict[str, nornir.Group]
) -> dict[str, list[str]]:
    parents = {}
    for name, element in elements.items():
        at = (name, "groups")
        parents[name] = [str(group) for group in file.sequence((file.data[name] or {}).get("groups"), at)]
        for group in parents[name]:
            if group not in groups:
                remedy = did_you_mean(group, groups, "Define it, or name the groups file with `group_file`.")
                raise file.error(at, f"there is no group '{group}'", remedy)
        element.groups = nornir.ParentGroups(groups[group] for group in parents[name])
    return parents


def _host(host: nornir.Host, line: int) -> Host:
    connection, data = host.get_connection_parameters("napalm"), host.extended_data()
    arguments = (connection.extras or {}).get("optional_args")
    port = {"port": typed(connection.port)} if connection.port else {}
    napalm = {
        "driver": connection.platform and (napalm_driver(connection.platform) or connection.platform),
        "username": connection.username,
        "password": connection.password,
        "optional_args": {**port, **(arguments if isinstance(arguments, dict) else {})},
    }
    return Host(
        name=host.name,
        line=line,
        address=connection.hostname,
        site=data.get("site"),
        role=data.get("role"),
        tags=joined_tags([group.name for group in host.extended_groups()], data.get("tags")),
        platform=connection.platform,
        options={"napalm": napalm, "snmp": {"community": data.get("snmp_community")}},
    )
