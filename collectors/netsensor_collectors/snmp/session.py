"""Requests to one agent through pysnmp, with plain values in and out."""

import asyncio
from collections.abc import Sequence
from typing import Any

from pysnmp.entity.rfc3413.cmdgen import CommandGenerator
from pysnmp.proto.api import v2c

from netsensor.plugins import Poll
from netsensor_collectors.snmp import bindings, messages
from netsensor_collectors.snmp.agent import Binding, TooBigError
from netsensor_collectors.snmp.causes import other_sender, refusal, silence
from netsensor_collectors.snmp.oids import Oid

_TOO_BIG, _NO_SUCH_NAME = 1, 2


class _Exchange(CommandGenerator):  # type: ignore[misc]
    """One request, with its retries. It keeps the answer as it came, before pysnmp translates it."""

    answer: Any = None
    sender: tuple[Any, ...] | None = None  # of the last SNMPv3 report

    def process_response_pdu(self, *arguments: Any) -> None:
        *_, self.answer, status, _handle, _context = arguments
        self.sender = getattr(status, "sender", self.sender)
        super().process_response_pdu(*arguments)

    async def run(self, engine: Any, target_name: str, context: bytes, pdu: Any) -> object:
        """Gives what went wrong, if anything."""
        future = asyncio.get_running_loop().create_future()

        def on_end(_engine: Any, _handle: Any, indication: Any, *_: Any) -> None:
            if not future.done():  # cancelled at the deadline
                future.set_result(indication)

        self.send_pdu(engine, target_name, None, context, pdu, on_end, None)
        return await future


class PysnmpSession:
    """Sends PDUs itself: `bulk_cmd` and its kin look every OID up in a MIB, even with lookupMib=False."""

    def __init__(self, poll: Poll, engine: Any, target_name: str, address: tuple[Any, ...]) -> None:
        self._poll, self._engine, self._target_name, self._address = poll, engine, target_name, address
        self._context = poll.options.context.encode() if poll.options.version == "3" else b""
        self._is_version_1 = poll.options.version == "1"
        self._has_answered = False

    async def get(self, names: Sequence[Oid]) -> list[Binding]:
        return await self._request(v2c.GetRequestPDU if self._is_version_1 else messages.Get, names)

    async def get_next(self, names: Sequence[Oid], repetitions: int) -> list[Binding]:
        if self._is_version_1:
            return await self._request(v2c.GetNextRequestPDU, names)
        return await self._request(messages.GetBulk, names, repetitions)

    async def _request(self, kind: Any, names: Sequence[Oid], repetitions: int = 0) -> list[Binding]:
        answer = await self._answer_to(self._pdu(kind, names, repetitions))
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
        return bindings.decoded(answer[messages.BINDINGS].asOctets())

    async def _answer_to(self, pdu: Any) -> Any:
        exchange = _Exchange()
        if indication := await exchange.run(self._engine, self._target_name, self._context, pdu):
            if exchange.sender and exchange.sender[:2] != self._address[:2]:
                raise other_sender(exchange.sender, self._address)
            raise silence(self._poll, indication, self._has_answered)
        self._has_answered = True
        return exchange.answer

    def _pdu(self, kind: Any, names: Sequence[Oid], repetitions: int) -> Any:
        pdu = kind()
        # In a bulk request the last two are the non-repeaters and the repetitions.
        pdu[0], pdu[1], pdu[2] = v2c.getNextRequestID(), 0, repetitions
        if self._is_version_1:  # pysnmp translates these, so must be able to read them
            v2c.apiPDU.set_varbinds(pdu, [(name, v2c.null) for name in names])
        else:
            pdu[messages.BINDINGS] = bindings.encoded(names)
        return pdu
