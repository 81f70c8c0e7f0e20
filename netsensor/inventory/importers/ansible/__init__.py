"""Ansible inventories, read without Ansible: it is large, and would run the plugins that a file names."""

import re
from pathlib import Path
from typing import Any

from netsensor.errors import InputError, did_you_mean
from netsensor.inventory.importers.ansible.forms import read_inventory
from netsensor.inventory.importers.ansible.variables import HostVariables, host_variables
from netsensor.inventory.importers.hosts import Host, joined_tags
from netsensor.notes import Note, some
from netsensor.topology.platforms import napalm_driver

_ADDRESS = ("ansible_host", "ansible_ssh_host")
_DRIVER_BY_CONNECTION = {("nxos", "network_cli"): "nxos_ssh", ("iosxr", "netconf"): "iosxr_netconf"}
_IS_READ = re.compile("ansible_|(?:site|role|device_role|tags|snmp_community)$")
_SSH_DRIVERS = ("ios", "iosxr", "nxos_ssh")


def read_ansible(path: Path, host_variable: str | None) -> tuple[list[Host], list[Note]]:
    inventory = read_inventory(path)
    found = host_variables(inventory)
    names = {key for variables in found.values() for key in variables.values}
    if host_variable and host_variable not in names:
        remedy = did_you_mean(host_variable, names, "Correct `host_variable`.")
        raise InputError(f"no host has the variable '{host_variable}'", remedy=remedy, file=path)
    address = (host_variable, *_ADDRESS) if host_variable else _ADDRESS
    hosts = [_host(name, inventory.hosts[name].line, variables, address) for name, variables in found.items()]
    likely = sorted(name for name in names if name.endswith(("_host", "mgmt_ip")))
    notes = []
    if miscased := sorted(name for name in names if name != name.lower() and _IS_READ.match(name.lower())):
        message = f"{path.name}: {some(miscased)} not read: only names in lower case are."
        notes.append(Note("warning", message))
    if likely and names.isdisjoint(address):
        remedy = f"If {likely[0]} is their address, add `host_variable: {likely[0]}`."
        notes.append(Note("warning", f"{path.name}: hosts are polled by name. {remedy}"))
    return hosts, notes


def _host(name: str, line: int | None, variables: HostVariables, address: tuple[str, ...]) -> Host:
    platform = variables.get("ansible_network_os")
    connection = str(variables.get("ansible_connection")).rpartition(".")[2]
    driver = napalm_driver(platform) if isinstance(platform, str) else platform
    if isinstance(driver, str):
        driver = _DRIVER_BY_CONNECTION.get((driver, connection), driver)
    napalm = {
        "driver": driver,
        "username": variables.get("ansible_user", "ansible_ssh_user"),
        "password": variables.get(
            "ansible_password",
            "ansible_ssh_pass",
            "ansible_ssh_password",
            "ansible_httpapi_pass",
            secret=True,
        ),
        "optional_args": _optional_args(variables, driver, connection),
    }
    return Host(
        name=name,
        line=line,
        address=variables.get(*address),
        site=variables.get("site"),
        role=variables.get("role", "device_role"),
        tags=joined_tags(variables.groups, variables.get("tags")),
        platform=platform,
        options={"napalm": napalm, "snmp": {"community": variables.get("snmp_community", secret=True)}},
    )


def _optional_args(variables: HostVariables, driver: Any, connection: str) -> dict[str, Any]:
    """Ansible's port and key carry over only where NAPALM speaks the same protocol."""
    arguments: dict[str, Any] = {}
    if driver in ("eos", "nxos"):
        port = variables.get("ansible_httpapi_port", "ansible_port") if connection == "httpapi" else None
        if connection == "httpapi" and str(variables.get("ansible_httpapi_use_ssl")).lower() in (
            "false",
            "no",
        ):
            arguments["transport"] = "http"
    else:
        same_protocol = driver is None or driver in _SSH_DRIVERS or connection == "netconf"
        port = variables.get("ansible_port", "ansible_ssh_port") if same_protocol else None
        if isinstance(key := variables.get("ansible_ssh_private_key_file", "ansible_private_key_file"), str):
            arguments |= {"key_file": key, **({"use_keys": True} if driver in _SSH_DRIVERS else {})}
    if isinstance(port, str) and port.isdecimal() and len(port) <= 5:
        arguments["port"] = int(port)
    return arguments
