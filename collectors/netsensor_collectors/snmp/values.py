"""Octet strings, as agents really fill them."""

import ipaddress
import re

from netsensor_collectors.snmp.oids import Oid

Value = int | bytes | Oid
_MAC_LENGTH = 6
_WORD = re.compile(rb"[ -~]{2,}\0*")
_ADDRESS_LENGTHS = {1: 4, 2: 16}  # by IANA address family
_ZONED = {3: 1, 4: 2}  # InetAddressTypes that are a family's address and four octets more


def number(value: Value | None) -> int | None:
    return value if isinstance(value, int) else None


def text(value: Value | None) -> str:
    """UTF-8, or else the GBK of Chinese devices where it reads as whole words, or else Latin-1."""
    if not isinstance(value, bytes):
        return str(value) if isinstance(value, int) else ""
    value = value.partition(b"\0")[0]
    for encoding in ("utf-8", "gb2312", *(["gbk"] if _has_only_pairs(value) else [])):
        try:
            return value.decode(encoding).strip()
        except UnicodeDecodeError:
            continue
    return value.decode("latin-1").strip()


def _has_only_pairs(value: bytes) -> bool:
    """A lone byte above ASCII, as in Zürich, is far more likely Latin-1."""
    return sum(byte > 0x7F for byte in value) * 2 > sum(byte > 0x40 for byte in value)


def could_be_text(value: Value | None) -> bool:
    """Whether six octets, which are usually a MAC, may be a word instead."""
    return isinstance(value, bytes) and len(value) == _MAC_LENGTH and bool(_WORD.fullmatch(value))


def identifier(value: Value | None, *, is_mac: bool = False) -> str:
    """A chassis, port or device id: a MAC, an address with its family, or text."""
    if not isinstance(value, bytes) or not value:
        return text(value)
    if len(value) == _MAC_LENGTH and (is_mac or not could_be_text(value)):
        return value.hex(":")
    if _ADDRESS_LENGTHS.get(value[0]) == len(value) - 1:
        return address(value[1:])
    is_binary = any(byte < 0x20 for byte in value.rstrip(b"\0\r\n"))
    return value.hex(":") if is_binary else text(value)


def address(value: Value | None) -> str:
    if isinstance(value, bytes) and len(value) in _ADDRESS_LENGTHS.values():
        return str(ipaddress.ip_address(value))
    return ""


def indexed_address(index: Oid) -> str:
    """From the end of an index: family, length (which some agents leave out), octets."""
    if index and index[0] in _ZONED:
        index = (_ZONED[index[0]], *index[1:-4])
    length = _ADDRESS_LENGTHS.get(index[0], 0) if index else 0
    return bare_address(index[-length:]) if length and len(index) - length in (1, 2) else ""


def bare_address(octets: Oid) -> str:
    return address(bytes(octets)) if max(octets, default=0) <= 0xFF else ""


def known_address(value: Value | None) -> str:
    """An address, or a router id in either of its forms. All zeros stand for none."""
    octets = (value % 2**32).to_bytes(4) if isinstance(value, int) else value
    return address(octets) if octets and any(octets) else ""


def enterprise(object_id: Value | None) -> int | None:
    return object_id[6] if isinstance(object_id, tuple) and len(object_id) > 6 else None
