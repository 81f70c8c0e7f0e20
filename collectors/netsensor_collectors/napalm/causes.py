"""What a driver's exception most likely means.

Drivers wrap the errors of their libraries in their own, so the whole chain is read.
"""

import re
from collections.abc import Iterator

from netsensor.plugins import CollectorError

_LONGEST_MESSAGE = 200
_UNREACHABLE = "cannot connect"
_SILENT = "no answer in time"
_CAUSES = (
    (
        r"not found in known_hosts|unknown ?host ?(key|error)",
        "unknown host key",
        "it is not in known_hosts; check it and add it (ssh-keyscan), or set `verify: false`",
    ),
    (
        r"badhostkey|host key for server .* does not match",
        "the host key has changed",
        "a replaced device, or someone in between; check it, then update known_hosts",
    ),
    (
        r"certificate.verify.failed|certverification",
        "the certificate is not trusted",
        "it is self-signed, expired or for another name; give `ca_file`, or set `verify: false`",
    ),
    (
        r"incompatiblepeer|no acceptable (kex|host key|ciphers|macs)",
        "no SSH algorithm in common",
        "the device offers only SHA-1 or the like, which paramiko refuses; upgrade it, or poll it by SNMP",
    ),
    (
        r"failed to enter enable mode",
        "cannot enter enable mode",
        "set `secret` or `force_no_enable` in `optional_args`",
    ),
    (r"authentication timeout", _SILENT, "a slow login server; raise `timeout`"),
    (
        r"authenticat\w+ ?(exception|error|fail|to device failed)|autherror|unauthorized",
        "the login was refused",
        "a wrong `username`, `password` or key",
    ),
    (
        r"gaierror|dns failure|name or service not known",
        "the host name is not known",
        "a typing mistake in `host`, or DNS",
    ),
    (
        r"readtimeout|protocol banner|no existing session",
        _SILENT,
        "a hung session or a slow device; raise `timeout`",
    ),
    (
        r"wrong.version.number",
        "the port does not speak TLS",
        "a wrong `port` or `transport` in `optional_args`",
    ),
    (
        r"refused|unreachable|no route|timed out|timeout|cannot connect|unable to connect",
        _UNREACHABLE,
        "the device is down or filtered, its SSH or API is off, or `port` in `optional_args` is wrong",
    ),
    (
        r"notimplementederror",
        "the driver lacks a getter",
        "it cannot list interfaces or neighbours; use SNMP",
    ),
    (r"moduleimporterror", "the driver cannot be loaded", "its package is absent or broken"),
)


def explained(error: BaseException) -> CollectorError:
    text = " ".join(f"{type(each).__name__} {each}" for each in _chain(error))
    for pattern, problem, cause in _CAUSES:
        if re.search(pattern, text, re.IGNORECASE):
            return CollectorError(problem, likely_cause=cause)
    # A long message is dropped rather than cut: half a secret would slip past redaction.
    message = str(error).strip().partition("\n")[0]
    message = message if len(message) <= _LONGEST_MESSAGE else ""
    cause = "a wrong `driver`, a dropped session, or an account that may not run the commands"
    return CollectorError(f"{type(error).__name__}: {message}".removesuffix(": "), likely_cause=cause)


def is_worth_retrying(error: BaseException) -> bool:
    """Never a refused login, which could lock the account."""
    return str(explained(error)) in (_UNREACHABLE, _SILENT)


def _chain(error: BaseException | None) -> Iterator[BaseException]:
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        yield error
        error = error.__cause__ or error.__context__
