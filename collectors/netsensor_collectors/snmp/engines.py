"""pysnmp's engines, which are slow to build and therefore shared, with their credentials and targets."""

import asyncio
import socket
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from typing import Any

from pysnmp.hlapi.v3arch import asyncio as snmp
from pysnmp.hlapi.v3arch.asyncio.lcd import CommandGeneratorLcdConfigurator

from netsensor.plugins import CollectorError, InputError, Poll, Secret
from netsensor_collectors.snmp.messages import new_engine
from netsensor_collectors.snmp.options import SnmpOptions
from netsensor_collectors.snmp.session import PysnmpSession

_AUTH = {
    "md5": snmp.USM_AUTH_HMAC96_MD5,
    "sha": snmp.USM_AUTH_HMAC96_SHA,
    "sha224": snmp.USM_AUTH_HMAC128_SHA224,
    "sha256": snmp.USM_AUTH_HMAC192_SHA256,
    "sha384": snmp.USM_AUTH_HMAC256_SHA384,
    "sha512": snmp.USM_AUTH_HMAC384_SHA512,
}
_PRIVACY = {
    "des": snmp.USM_PRIV_CBC56_DES,
    "3des": snmp.USM_PRIV_CBC168_3DES,
    "aes": snmp.USM_PRIV_CFB128_AES,
    "aes192": snmp.USM_PRIV_CFB192_AES_BLUMENTHAL,
    "aes256": snmp.USM_PRIV_CFB256_AES_BLUMENTHAL,
    "aes192c": snmp.USM_PRIV_CFB192_AES,
    "aes256c": snmp.USM_PRIV_CFB256_AES,
}
_SHORTEST_KEY = 8
_DEVICES_PER_ENGINE = 100  # each new device makes an engine index all its others again

Login = tuple[object, ...]  # a user name or a community, then what must not change while it is in use


@dataclass(eq=False)
class _Engine:
    engine: Any = field(default_factory=new_engine)
    in_use: list[Login] = field(default_factory=list, repr=False)
    served: int = 0

    def can_take(self, login: Login) -> bool:
        """Two sets of keys for one user at one time would fail both devices."""
        clash = any(other[0] == login[0] and other != login for other in self.in_use)
        return self.served < _DEVICES_PER_ENGINE and not clash


class Engines:
    def __init__(self) -> None:
        self._engines: list[_Engine] = []
        self._configurator = CommandGeneratorLcdConfigurator()

    @asynccontextmanager
    async def session(self, poll: Poll) -> AsyncIterator[PysnmpSession]:
        login, credentials = _credentials(poll.options)
        target = await _target(poll)
        chosen = next((each for each in self._engines if each.can_take(login)), None)
        if chosen is None:
            self._engines.append(chosen := _Engine())
        chosen.served += 1
        chosen.in_use.append(login)
        try:
            target_name, _ = self._configurator.configure(chosen.engine, credentials, target)
            yield PysnmpSession(poll, chosen.engine, target_name, target.transport_address)
        finally:
            chosen.in_use.remove(login)

    def close(self) -> None:
        for each in self._engines:
            each.engine.close_dispatcher()


def _credentials(options: SnmpOptions) -> tuple[Login, Any]:
    if options.version != "3":
        community = options.community.reveal() if options.community else ""
        return (community, options.version), snmp.CommunityData(
            community.encode(), mpModel=int(options.version != "1")
        )
    auth, privacy = _key(options.auth_key, "auth_key"), _key(options.priv_key, "priv_key")
    protocols = _AUTH[options.auth_protocol], _PRIVACY[options.priv_protocol]
    user = (options.username or "").encode(), auth, privacy, *protocols
    return user, snmp.UsmUserData(*user)


def _key(secret: Secret | None, name: str) -> bytes | None:
    key = secret.reveal().encode() if secret else None
    if key is not None and len(key) < _SHORTEST_KEY:
        raise InputError(
            f"an SNMPv3 {name} is shorter than {_SHORTEST_KEY} characters", remedy="Check its value."
        )
    return key


async def _target(poll: Poll) -> Any:
    try:
        found = await asyncio.get_running_loop().getaddrinfo(
            poll.host.strip("[]"), None, type=socket.SOCK_DGRAM
        )
    except (OSError, UnicodeError):
        cause = "a typing mistake in `host`, or DNS; a port belongs under `snmp`"
        raise CollectorError(f"'{poll.host}' is not an address or a known name", likely_cause=cause) from None
    family, *_, address = min(found, key=lambda each: each[0] != socket.AF_INET)
    kind = snmp.UdpTransportTarget if family == socket.AF_INET else snmp.Udp6TransportTarget
    return await kind.create((address[0], poll.options.port), timeout=poll.timeout, retries=poll.retries)
