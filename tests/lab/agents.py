"""Quick SNMP v1 and v2c agents on loopback, whose data can change and which can misbehave on purpose.

They share no code with pysnmp, and cost so little that a benchmark measures the client.
"""

import selectors
import socket
import threading
from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping
from typing import Self

Oid = tuple[int, ...]
Row = tuple[Oid, bytes]  # a name and its encoded binding

GET, GET_NEXT, RESPONSE, GET_BULK = 0xA0, 0xA1, 0xA2, 0xA5
NO_SUCH_OBJECT, END_OF_MIB = b"\x80\x00", b"\x82\x00"
TOO_BIG, NO_SUCH_NAME, GENERAL_ERROR = 1, 2, 5


def _tlv(tag: int, content: bytes) -> bytes:
    size = len(content)
    return bytes([tag]) + (bytes([size]) if size < 128 else b"\x82" + size.to_bytes(2)) + content


def _integer(number: int, tag: int = 2) -> bytes:
    return _tlv(tag, number.to_bytes(number.bit_length() // 8 + 1, signed=True))


def _oid(name: Oid) -> bytes:
    octets = bytearray([name[0] * 40 + name[1]])
    for arc in name[2:]:
        shifts = range((max(arc.bit_length(), 1) - 1) // 7 * 7, -1, -7)
        octets += bytes(arc >> shift & 0x7F | (0x80 if shift else 0) for shift in shifts)
    return _tlv(6, bytes(octets))


def binding(name: Oid, encoded_value: bytes) -> Row:
    return name, _tlv(0x30, _oid(name) + encoded_value)


def _encoded(value: int | bytes | Oid) -> bytes:
    if isinstance(value, int):
        return _integer(value, 0x42 if value >= 2**31 else 2)
    return _tlv(4, value) if isinstance(value, bytes) else _oid(value)


def _items(data: bytes) -> Iterator[tuple[int, bytes]]:
    while data:
        extra = data[1] & 0x7F if data[1] & 0x80 else 0
        size = int.from_bytes(data[2 : 2 + extra]) if extra else data[1]
        yield data[0], data[2 + extra : 2 + extra + size]
        data = data[2 + extra + size :]


def _decoded_oid(octets: bytes) -> Oid:
    arcs, arc = list(divmod(octets[0], 40)), 0
    for octet in octets[1:]:
        arc = arc << 7 | octet & 0x7F
        if octet < 0x80:
            arcs.append(arc)
            arc = 0
    return tuple(arcs)


class Agent:
    def __init__(self, mib: Mapping[str, int | bytes | Oid], community: str, host: str) -> None:
        self.community = community.encode()
        self.requests = 0
        self.silent_after: int | None = None  # requests; 0 is a dead device
        self.most_values = 1000  # a larger answer is refused as too big
        self.error_status = 0
        self.troubled: dict[Oid, int | None] = {}  # the status, or silence, for a request in a subtree
        self.tamper: Callable[[Oid, Row], Row] = lambda asked, row: row
        self.socket = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET, socket.SOCK_DGRAM)
        self.socket.bind((host, 0))
        self.host, self.port = host, self.socket.getsockname()[1]
        self.load(mib)

    def load(self, mib: Mapping[str, int | bytes | Oid]) -> None:
        rows = (binding(tuple(map(int, name.split("."))), _encoded(value)) for name, value in mib.items())
        self._rows = sorted(rows)
        self._names = [name for name, _ in self._rows]

    def swap(self, first: str, second: str) -> None:
        """List two values that follow each other in the wrong order."""
        low, high = (tuple(map(int, name.split("."))) for name in (first, second))
        answers = {high: self._exactly(low), low: self._after(high)}
        self.tamper = lambda asked, row: answers.get(asked, self._exactly(high) if row[0] == low else row)

    def serve_one(self) -> None:
        data, peer = self.socket.recvfrom(65535)
        (_, version), (_, community), (kind, pdu) = _items(next(_items(data))[1])
        self.requests += 1
        if community != self.community or (
            self.silent_after is not None and self.requests > self.silent_after
        ):
            return
        request_id, _, repetitions, asked = (content for _, content in _items(pdu))
        names = [_decoded_oid(next(_items(each))[1]) for _, each in _items(asked)]
        rows = self._answer(kind, names, int.from_bytes(repetitions))
        status, index = (TOO_BIG if len(rows) > self.most_values else self.error_status), 0
        for subtree, trouble in self.troubled.items():
            if any(name[: len(subtree)] == subtree for name in names):
                if trouble is None:
                    return
                status = trouble
        lacking = [
            at
            for at, (name, row) in enumerate(rows, 1)
            if row[-2:] in (NO_SUCH_OBJECT, END_OF_MIB) and row == binding(name, row[-2:])[1]
        ]
        if version == b"\0" and lacking:
            status, index = NO_SUCH_NAME, lacking[0]
        body = asked if status else b"".join(row for _, row in rows)
        answer = _tlv(RESPONSE, _tlv(2, request_id) + _integer(status) + _integer(index) + _tlv(0x30, body))
        self.socket.sendto(_tlv(0x30, _tlv(2, version) + _tlv(4, community) + answer), peer)

    def _answer(self, kind: int, names: list[Oid], repetitions: int) -> list[Row]:
        if kind == GET:
            return [self._exactly(name) for name in names]
        rows: list[Row] = []
        for _ in range(repetitions if kind == GET_BULK else 1):
            rows += (self.tamper(name, self._after(name)) for name in names)
            names = [name for name, _ in rows[-len(names) :]]
        return rows

    def _exactly(self, name: Oid) -> Row:
        at = bisect_right(self._names, name) - 1
        return self._rows[at] if at >= 0 and self._names[at] == name else binding(name, NO_SUCH_OBJECT)

    def _after(self, name: Oid) -> Row:
        at = bisect_right(self._names, name)
        return self._rows[at] if at < len(self._rows) else binding(name, END_OF_MIB)


class Agents:
    """Any number of agents, each on a port of its own, served by one thread."""

    def __init__(self) -> None:
        self._selector = selectors.DefaultSelector()
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._serve, daemon=True)

    def add(self, mib: Mapping[str, int | bytes | Oid], community: str, host: str = "127.0.0.1") -> Agent:
        agent = Agent(mib, community, host)
        self._selector.register(agent.socket, selectors.EVENT_READ, agent)
        return agent

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stop.set()
        self._thread.join()
        for key in list(self._selector.get_map().values()):
            key.data.socket.close()
        self._selector.close()

    def _serve(self) -> None:
        while not self._stop.is_set():
            for key, _ in self._selector.select(0.02):
                key.data.serve_one()
