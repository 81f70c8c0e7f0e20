"""Requests to one agent through pysnmp, with plain values in and out."""

import asyncio
from collections.abc import Sequence
from typing import Any

from pyasn1.type import univ
from pysnmp.entity.rfc3413.cmdgen import CommandGenerator
from pysnmp.proto.api import v2c

from netsensor.plugins import Poll
from netsensor_collectors.snmp.agent import Binding, TooBigError
from netsensor_collectors.snmp.causes import refusal, silence
from netsensor_collectors.snmp.oids import Oid
from netsensor_collectors.snmp.values import Value

_TOO_BIG, _NO_SUCH_NAME = 1, 2


class PysnmpSession:
    """Sends PDUs itself: `bulk_cmd` and its kin look every OID up in a MIB, even with lookupMib=False."""

    def __init__(self, poll: Poll, engine: Any, target_name: str) -> None:
        self._poll, self._engine, self._target_name = poll, engine, target_name
        self._context = poll.options.context.encode() if poll.options.version == "3" else b""
        self._has_answered = False

    async def get(self, names: Sequence[Oid]) -> list[Binding]:
        return await self._request(v2c.GetRequestPDU, names)

    async def get_next(self, names: Sequence[Oid], repetitions: int) -> list[Binding]:
        if self._poll.options.version == "1":
            return await self._request(v2c.GetNextRequestPDU, names)
        return await self._request(v2c.GetBulkRequestPDU, names, repetitions)

    async def _request(self, kind: Any, names: Sequence[Oid], repetitions: int = 0) -> list[Binding]:
        indication, answer = await self._exchange(_pdu(kind, names, repetitions))
        if indication:
            raise silence(self._poll, indication, self._has_answered)
        self._has_answered = True
        status, index = answer["error-status"], int(answer["error-index"])
        if status == _TOO_BIG:
            raise TooBigError("the answer is too big")
        if status == _NO_SUCH_NAME and 0 < index <= len(names) and not repetitions:
            # Version 1 refuses a whole request for one name that it lacks.
            others = [*names[: index - 1], *names[index:]]
            answers = await self._request(kind, others) if others else []
            return [*answers[: index - 1], (names[index - 1], None), *answers[index - 1 :]]
        if status:
            raise refusal(status.prettyPrint())
        return [(name.asTuple(), _plain(value)) for name, value in v2c.apiPDU.get_varbinds(answer)]

    def _exchange(self, pdu: Any) -> "asyncio.Future[tuple[Any, Any]]":
        future = asyncio.get_running_loop().create_future()

        def on_answer(_engine: Any, _handle: Any, indication: Any, answer: Any, _context: Any) -> None:
            if not future.done():  # cancelled at the deadline
                future.set_result((indication, answer))

        CommandGenerator().send_pdu(
            self._engine, self._target_name, None, self._context, pdu, on_answer, None
        )
        return future


def _pdu(kind: Any, names: Sequence[Oid], repetitions: int) -> Any:
    pdu, api = kind(), v2c.apiBulkPDU if repetitions else v2c.apiPDU
    api.set_defaults(pdu)
    if repetitions:
        api.set_non_repeaters(pdu, 0)
        api.set_max_repetitions(pdu, repetitions)
    api.set_varbinds(pdu, [(name, v2c.null) for name in names])
    return pdu


def _plain(value: Any) -> Value | None:
    if isinstance(value, univ.Null):
        return b"" if value.tagSet == univ.Null.tagSet else None
    if isinstance(value, univ.OctetString):
        return bytes(value)
    return tuple(value) if isinstance(value, univ.ObjectIdentifier) else int(value)
