"""The BER encoding of a message's variable bindings.

pyasn1 takes most of a poll's time over them, and drops a whole answer for one value that breaks a rule,
such as a Counter32 whose top bit makes it negative.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from netsensor.plugins import CollectorError
from netsensor_collectors.snmp.agent import Binding
from netsensor_collectors.snmp.oids import Oid
from netsensor_collectors.snmp.values import Value

_INTEGER, _OID, _SEQUENCE = 0x02, 0x06, 0x30
_UNSIGNED = frozenset({0x41, 0x42, 0x43, 0x46, 0x47})  # counters, gauges and time ticks
_NO_VALUE = frozenset({0x80, 0x81, 0x82})  # no such object, no such instance, the end of the MIB
_NULL = b"\x05\x00"


def encoded(names: Iterable[Oid]) -> bytes:
    return _item(_SEQUENCE, b"".join(map(_question, names)))


def decoded(octets: bytes) -> list[Binding]:
    try:
        ((_, content),) = _items(octets)
        pairs = (_items(binding) for _, binding in _items(content))
        return [(_oid(name), _value(*value)) for (_, name), value in pairs]
    except (ValueError, IndexError):
        raise CollectorError("an answer is malformed", likely_cause="a faulty agent") from None


@lru_cache(maxsize=4096)
def _question(name: Oid) -> bytes:
    octets = bytearray()
    for arc in (name[0] * 40 + name[1], *name[2:]):
        octets.extend(arc >> shift & 0x7F | 0x80 for shift in range((arc.bit_length() - 1) // 7 * 7, 0, -7))
        octets.append(arc & 0x7F)
    return _item(_SEQUENCE, _item(_OID, bytes(octets)) + _NULL)


def _item(tag: int, content: bytes) -> bytes:
    size = len(content)
    return bytes([tag, size] if size < 0x80 else [tag, 0x82, *size.to_bytes(2)]) + content


def _items(octets: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(octets):
        tag, size = octets[at], octets[at + 1]
        at += 2
        if size & 0x80:
            size, at = int.from_bytes(octets[at : at + size - 0x80]), at + size - 0x80
        if at + size > len(octets):
            raise ValueError
        yield tag, octets[at : at + size]
        at += size


@lru_cache(maxsize=1 << 14)
def _oid(octets: bytes) -> Oid:
    arcs, arc = [], 0
    for octet in octets:
        arc = arc << 7 | octet & 0x7F
        if octet < 0x80:
            arcs.append(arc)
            arc = 0
    first = min(arcs[0] // 40, 2)
    return (first, arcs[0] - first * 40, *arcs[1:])


def _value(tag: int, content: bytes) -> Value | None:
    if tag == _INTEGER or tag in _UNSIGNED:
        return int.from_bytes(content, signed=tag == _INTEGER)
    if tag == _OID:
        return _oid(content) if content else ()
    return None if tag in _NO_VALUE else content
