"""The objects that give ports and their neighbours, by MIB. Those of layer 3 stand with their readers."""

from collections.abc import Sequence
from typing import NamedTuple

Oid = tuple[int, ...]


def oid(dotted: str) -> Oid:
    return tuple(map(int, dotted.split(".")))


def dotted(name: Oid) -> str:
    return ".".join(map(str, name))


JUNIPER, NET_SNMP, MIKROTIK = 2636, 8072, 14988  # enterprise numbers

SYS_OBJECT_ID = oid("1.3.6.1.2.1.1.2.0")
SYS_NAME = oid("1.3.6.1.2.1.1.5.0")

# IF-MIB
IF_NUMBER = oid("1.3.6.1.2.1.2.1.0")
IF_DESCR = oid("1.3.6.1.2.1.2.2.1.2")
IF_TYPE = oid("1.3.6.1.2.1.2.2.1.3")
IF_SPEED = oid("1.3.6.1.2.1.2.2.1.5")
IF_PHYS_ADDRESS = oid("1.3.6.1.2.1.2.2.1.6")
IF_OPER_STATUS = oid("1.3.6.1.2.1.2.2.1.8")
IF_NAME = oid("1.3.6.1.2.1.31.1.1.1.1")
IF_HIGH_SPEED = oid("1.3.6.1.2.1.31.1.1.1.15")
IF_ALIAS = oid("1.3.6.1.2.1.31.1.1.1.18")
IF_STACK_STATUS = oid("1.3.6.1.2.1.31.1.2.1.3")
NOKIA_INTERFACE_PORT = oid("1.3.6.1.4.1.6527.3.1.2.3.4.1.5")  # vRtrIfPortID, by router and ifIndex

# IEEE8023-LAG-MIB and BRIDGE-MIB
LAG_ATTACHED_TO = oid("1.2.840.10006.300.43.1.2.1.1.13")
BRIDGE_PORT_IF_INDEX = oid("1.3.6.1.2.1.17.1.4.1.2")

# LLDP-MIB
MAC_CHASSIS, MAC_PORT = 4, 3  # the subtypes of ids
LLDP_LOC_CHASSIS_SUBTYPE = oid("1.0.8802.1.1.2.1.3.1.0")
LLDP_LOC_CHASSIS_ID = oid("1.0.8802.1.1.2.1.3.2.0")
LLDP_LOC_SYS_NAME = oid("1.0.8802.1.1.2.1.3.3.0")
LLDP_LOC_PORT_ID = oid("1.0.8802.1.1.2.1.3.7.1.3")
LLDP_LOC_PORT_DESC = oid("1.0.8802.1.1.2.1.3.7.1.4")
LLDP_LOC_ADDRESS = oid("1.0.8802.1.1.2.1.3.8.1.3")
LLDP_REM_ADDRESS = oid("1.0.8802.1.1.2.1.4.2.1.3")


class RemoteTable(NamedTuple):
    chassis_subtype: Oid
    chassis_id: Oid
    port_subtype: Oid
    port_id: Oid
    port_description: Oid
    name: Oid
    if_index_at: int | None  # its place in the index; the standard table has a port number instead


def _remote_table(entry: str, columns: Sequence[int], if_index_at: int | None) -> RemoteTable:
    chassis_subtype, chassis_id, port_subtype, port_id, description, name = (
        (*oid(entry), column) for column in columns
    )
    return RemoteTable(chassis_subtype, chassis_id, port_subtype, port_id, description, name, if_index_at)


LLDP_REMOTES = _remote_table("1.0.8802.1.1.2.1.4.1.1", range(4, 10), None)
REMOTE_TABLES = (
    LLDP_REMOTES,
    _remote_table("1.3.111.2.802.1.1.13.1.4.1.1", range(5, 11), 1),  # LLDP-V2-MIB
    _remote_table("1.3.6.1.4.1.6527.3.1.2.59.4.1.1", range(4, 10), 1),  # Nokia
    _remote_table("1.3.6.1.4.1.3320.127.1.4.1.1", range(4, 10), -1),  # BDCOM
    _remote_table("1.3.6.1.4.1.52642.127.1.4.1.1", range(4, 10), -1),  # BDCOM, as sold by FS
    _remote_table("1.3.6.1.4.1.11863.6.35.1.2.2.1", (3, 4, 5, 6, 8, 9), 0),  # TP-Link
)
MIKROTIK_NEIGHBOUR_PORT = oid("1.3.6.1.4.1.14988.1.1.11.1.1.8")

# CISCO-CDP-MIB
CDP_ADDRESS = oid("1.3.6.1.4.1.9.9.23.1.2.1.1.4")
CDP_DEVICE_ID = oid("1.3.6.1.4.1.9.9.23.1.2.1.1.6")
CDP_DEVICE_PORT = oid("1.3.6.1.4.1.9.9.23.1.2.1.1.7")
CDP_GLOBAL_DEVICE_ID = oid("1.3.6.1.4.1.9.9.23.1.3.4.0")

# Tables that many devices lack. One request tells which are there.
OPTIONAL_TABLES = (
    *(table.chassis_id[:-1] for table in REMOTE_TABLES),
    *(CDP_DEVICE_ID[:-1], LLDP_LOC_ADDRESS, LLDP_REM_ADDRESS, LAG_ATTACHED_TO, IF_STACK_STATUS),
    NOKIA_INTERFACE_PORT,
)
