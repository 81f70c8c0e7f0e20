"""An OSPFv2 router LSA (RFC 2328, A.4.2): the metrics that the other routers really compute with."""

import struct
from typing import NamedTuple

from netsensor_collectors.snmp.values import Value, address

POINT_TO_POINT, TRANSIT = 1, 2
MAX_METRIC = 0xFFFF
_HEADER = struct.Struct("!18xH2xH")  # length, number of links
_LINK = struct.Struct("!4s4sBBH")  # id, data, type, number of further metrics, metric
_FURTHER_METRIC = 4


class LsaLink(NamedTuple):
    kind: int
    far_id: str  # on a point-to-point link, the neighbour's router id
    near_end: bytes  # the interface's address, or its ifIndex if it has none
    metric: int


def links_of(lsa: Value | None) -> list[LsaLink] | None:
    """The links to other routers; None unless the LSA is whole, for many agents cut it short."""
    if not isinstance(lsa, bytes) or len(lsa) < _HEADER.size:
        return None
    length, how_many = _HEADER.unpack_from(lsa)
    links, at = [], _HEADER.size
    for _ in range(how_many):
        if at + _LINK.size > min(length, len(lsa)):
            return None
        far_id, near_end, kind, further, metric = _LINK.unpack_from(lsa, at)
        at += _LINK.size + further * _FURTHER_METRIC
        if kind in (POINT_TO_POINT, TRANSIT):
            links.append(LsaLink(kind, address(far_id), near_end, metric))
    return links
