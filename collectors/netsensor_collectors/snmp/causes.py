"""What a failed request most likely means."""

from collections.abc import Sequence

from netsensor.plugins import CollectorError, Poll, count
from netsensor_collectors.snmp.agent import DeniedError

_PRIVACY = "a wrong `priv_key` or `priv_protocol` (net-snmp's AES-256 is aes256, Cisco's is aes256c)"
_AUTH = "a wrong `auth_key` or `auth_protocol`"
_BY_INDICATION = {
    "UnknownUserName": "a wrong `username`",
    "UnknownSecurityName": "a wrong `username`",
    "WrongDigest": _AUTH,
    "AuthenticationFailure": _AUTH,
    "DecryptionError": _PRIVACY,
    "UnsupportedSecurityLevel": "keys that do not fit the user's security level",
    "NotInTimeWindow": "two devices with the same SNMP engine id",
}


def silence(poll: Poll, indication: object, has_answered: bool) -> CollectorError:
    kind = type(indication).__name__
    if kind != "RequestTimedOut":
        return CollectorError(
            str(indication), likely_cause=_BY_INDICATION.get(kind, "a wrong `context` or user")
        )
    tries = f"{count(poll.retries + 1, 'try', 'tries')} of {poll.timeout:g} s"
    if has_answered:
        cause = "a busy agent, or large answers that get lost; raise `timeout` or lower `max_repetitions`"
        return CollectorError(f"stopped answering mid-walk ({tries})", likely_cause=cause)
    if poll.options.version != "3":
        credentials = "a wrong community or version"
    else:
        credentials = f"a wrong `context`, or {_PRIVACY if poll.options.priv_key else _AUTH}"
    return CollectorError(
        f"no answer ({tries})", likely_cause=f"the device is down or filtered; or {credentials}"
    )


def other_sender(sender: Sequence[object], polled: Sequence[object]) -> CollectorError:
    """pysnmp files an engine's id under the address that it came from, and so never finds it."""
    source = sender[0] if sender[0] != polled[0] else f"port {sender[1]}"
    cause = "a device with several addresses, or NAT; SNMPv3 needs `host` to be the address that answers"
    return CollectorError(f"the answer came from {source}, not from where it was asked", likely_cause=cause)


def refusal(status: str) -> CollectorError:
    problem = f"the agent answered {status}"
    if status in ("authorizationError", "noAccess"):
        return DeniedError(problem, likely_cause="a view or security level that forbids the read")
    return CollectorError(problem, likely_cause="a faulty or overloaded agent")
