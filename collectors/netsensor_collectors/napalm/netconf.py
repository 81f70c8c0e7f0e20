"""Host key checks for junos and iosxr_netconf. NAPALM has no option for them, but its libraries can."""

from functools import cache
from importlib import import_module
from typing import Any

from netsensor_collectors.napalm.options import NapalmOptions

_RSA_SIGNATURES = ("rsa-sha2-512", "rsa-sha2-256")


def verify_netconf(driver: Any, options: NapalmOptions) -> None:
    if options.driver in ("junos", "iosxr_netconf"):
        _mend_ncclient()
    if options.driver == "junos":
        driver.device._hostkey_verify = options.verify


@cache
def _mend_ncclient() -> None:
    # It asks this about each IOS XR key that it does not know, and its own answer is always yes.
    vars(import_module("ncclient.devices.iosxr"))["iosxr_unknown_host_cb"] = lambda host, key: False
    session_class = import_module("ncclient.transport.ssh").SSHSession
    load = session_class.load_known_hosts

    def load_known_hosts(session: Any, filename: str | None = None) -> None:
        load(session, filename)
        session._host_keys = _KnownHosts(session._host_keys)

    session_class.load_known_hosts = load_known_hosts


class _KnownHosts:
    """ncclient asks a host with a known RSA key for an ssh-rsa signature, which paramiko 5 cannot check."""

    def __init__(self, host_keys: Any) -> None:
        self._host_keys = host_keys

    def lookup(self, host: str) -> dict[str, Any]:
        keys = dict(self._host_keys.lookup(host) or {})
        rsa = keys.pop("ssh-rsa", None)
        return keys if rsa is None else keys | dict.fromkeys(_RSA_SIGNATURES, rsa)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._host_keys, name)
