"""BGP peers. BGP4-MIB has no IPv6 peers and often no four-byte AS, so the vendors' tables come first."""

from dataclasses import dataclass, replace

from netsensor.plugins import BgpPeer
from netsensor_collectors.snmp.agent import Agent
from netsensor_collectors.snmp.oids import Oid, oid
from netsensor_collectors.snmp.routing.device import Device
from netsensor_collectors.snmp.values import Value, bare_address, indexed_address, known_address, text


@dataclass(frozen=True)
class _PeerTable:
    entry: Oid
    columns: dict[str, int]
    address_at: int | None  # where the peer's typed address starts in the index; None if the index is bare
    local_first: bool = False  # the index has the local address before it


_ROOT = oid("1.3.6.1.2.1.15")
_LOCAL_AS, _ROUTER_ID = (*_ROOT, 2, 0), (*_ROOT, 4, 0)
_BGP4_V2 = {"state": 13, "remote_as": 10, "local_as": 7, "local_address": 3, "id": 11, "description": 14}
_TABLES = (
    _PeerTable(  # cbgpPeer2Entry
        oid("1.3.6.1.4.1.9.9.187.1.2.5.1"),
        {"state": 3, "remote_as": 11, "local_as": 8, "local_address": 6, "id": 12},
        address_at=0,
    ),
    _PeerTable(  # jnxBgpM2PeerEntry
        oid("1.3.6.1.4.1.2636.5.1.1.2.1.1.1"),
        {"state": 2, "remote_as": 13, "local_as": 9, "local_address": 7, "id": 1},
        address_at=1,
        local_first=True,
    ),
    _PeerTable(oid("1.3.6.1.4.1.30065.4.1.1.2.1"), _BGP4_V2, address_at=1),  # aristaBgp4V2PeerEntry
    _PeerTable(oid("1.3.6.1.3.5.1.1.2.1"), _BGP4_V2, address_at=1),  # the draft that it follows, in FRR
    _PeerTable(  # Nokia's tBgpPeerNgEntry
        oid("1.3.6.1.4.1.6527.3.1.2.14.4.7.1"),
        {"state": 59, "remote_as": 66, "local_as": 65, "description": 7},
        address_at=1,
    ),
    _PeerTable(  # hwBgpPeerEntry, by instance, AFI and SAFI
        oid("1.3.6.1.4.1.2011.5.25.177.1.1.2.1"), {"state": 5, "remote_as": 2}, address_at=3
    ),
    _PeerTable((*_ROOT, 3, 1), {"state": 2, "remote_as": 9, "local_address": 5, "id": 1}, address_at=None),
)
SUBTREES = (_ROOT, *(table.entry for table in _TABLES))
_ESTABLISHED = 6
_AS_TRANS = 23456  # stands in for any four-byte AS


async def read(device: Device) -> None:
    agent = device.agent
    own = await device.attempt(agent.get([_LOCAL_AS, _ROUTER_ID] if agent.has(_ROOT) else [])) or {}
    device.router_ids.append(known_address(own.get(_ROUTER_ID)))
    peers: list[BgpPeer] = []
    for table in _TABLES:
        found = await device.attempt(_peers(agent, table), "BGP peers") or []
        known, remote_as = {peer.address for peer in peers}, {peer.address: peer.remote_as for peer in found}
        peers = [replace(peer, remote_as=peer.remote_as or remote_as.get(peer.address)) for peer in peers]
        peers += (peer for peer in found if peer.address not in known)
    local_as = _as_number(own.get(_LOCAL_AS))
    device.peers += dict.fromkeys(replace(peer, local_as=peer.local_as or local_as) for peer in peers)


async def _peers(agent: Agent, table: _PeerTable) -> list[BgpPeer]:
    values = await agent.table([(*table.entry, column) for column in table.columns.values()])
    columns = dict(zip(table.columns, values, strict=True))
    peers = []
    for index in sorted({*columns["state"], *columns["remote_as"]}):
        row = {name: column.get(index) for name, column in columns.items()}
        if address := _address(table, index):
            peers.append(
                BgpPeer(
                    address=address,
                    remote_as=_as_number(row["remote_as"]),
                    local_as=_as_number(row.get("local_as")),
                    local_address=known_address(row.get("local_address")),
                    established=row["state"] in (_ESTABLISHED, None),  # in doubt, traffic can come
                    router_id=known_address(row.get("id")),
                    description=text(row.get("description")),
                )
            )
    return peers


def _address(table: _PeerTable, index: Oid) -> str:
    if table.address_at is None:
        return bare_address(index)
    rest = index[table.address_at :]
    return indexed_address(rest[len(rest) // 2 :] if table.local_first else rest)


def _as_number(value: Value | None) -> int | None:
    """One above 2^31 reads as negative where the column is a signed integer."""
    return value % 2**32 if isinstance(value, int) and value not in (0, _AS_TRANS) else None
