"""A driver's optional_args: the operator's own, over those that verify the peer and bound each wait."""

import ssl
from typing import Any

from netsensor.plugins import InputError, Poll, Secret
from netsensor_collectors.napalm.options import NapalmOptions

_NETMIKO_WAITS = ("conn_timeout", "auth_timeout", "banner_timeout", "read_timeout_override")


def driver_arguments(poll: Poll) -> dict[str, Any]:
    """A fresh dictionary each time, since some drivers change the one they are given."""
    options: NapalmOptions = poll.options
    given: dict[str, Any] = _revealed(options.optional_args)
    given.pop("config_lock", None)  # devices are only read
    transport = given.get("transport", given.get("eos_transport", "https"))
    if options.driver == "iosxr_netconf":
        return {"hostkey_verify": options.verify, **given}
    if options.driver == "nxos":
        return {"ssl_verify": options.verify and (str(options.ca_file or "") or True), **given}
    if options.driver == "eos" and transport != "ssh":
        return {**_eapi(options, given), **given}
    return {**dict.fromkeys(_NETMIKO_WAITS, poll.timeout), **_netmiko(options, given), **given}


def _netmiko(options: NapalmOptions, given: dict[str, Any]) -> dict[str, Any]:
    if not given.get("ssh_strict", options.verify):
        return {}
    if key_file := given.get("alt_key_file") or options.known_hosts:
        return {"ssh_strict": True, "alt_host_keys": True, "alt_key_file": str(key_file)}
    return {"ssh_strict": True, "system_host_keys": True}


def _eapi(options: NapalmOptions, given: dict[str, Any]) -> dict[str, Any]:
    if not given.get("enforce_verification", options.verify):
        return {}
    ca_file = given.get("ca_file") or options.ca_file
    try:
        context = ssl.create_default_context(cafile=ca_file)
    except OSError:
        raise InputError("no certificate can be read here", remedy="Give a PEM file.", file=ca_file) from None
    return {"context": context, **({"ca_file": str(ca_file)} if ca_file else {})}


def _revealed(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _revealed(item) for key, item in value.items()}
    return value.reveal() if isinstance(value, Secret) else value
