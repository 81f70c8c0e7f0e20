"""Pieces of small MIBs, as {dotted OID: value}."""

from ipaddress import ip_address, ip_interface

IF, IF_X, LLDP = "1.3.6.1.2.1.2.2.1", "1.3.6.1.2.1.31.1.1.1", "1.0.8802.1.1.2.1"
STACK = "1.3.6.1.2.1.31.1.2.1.3"
MAC = bytes.fromhex("8c604f19163a")


def interface(index, name, mbps=1000, **columns):
    numbers = {
        "type": f"{IF}.3",
        "speed": f"{IF}.5",
        "mac": f"{IF}.6",
        "state": f"{IF}.8",
        "alias": f"{IF_X}.18",
    }
    mib = {f"{IF_X}.1.{index}": name.encode(), f"{IF}.8.{index}": 1}
    mib |= {} if mbps is None else {f"{IF_X}.15.{index}": mbps}
    return mib | {f"{numbers[key]}.{index}": value for key, value in columns.items()}


def remote(index, name=b"far", port=b"e1", chassis=MAC, table=f"{LLDP}.4.1.1", first=5):
    return {
        f"{table}.{first}.{index}": chassis,
        f"{table}.{first + 2}.{index}": port,
        f"{table}.{first + 4}.{index}": name,
    }


def made_by(enterprise):
    return {"1.3.6.1.2.1.1.2.0": (1, 3, 6, 1, 4, 1, enterprise, 1)}


def row(entry, index, columns):
    return {f"{entry}.{column}.{index}": value for column, value in columns.items()}


def packed(address):
    return ip_address(address).packed


def arcs(address):
    return ".".join(map(str, packed(address)))


def ipv4(index, address):
    own = ip_interface(address)
    return row("1.3.6.1.2.1.4.20.1", own.ip, {2: index, 3: own.netmask.packed})
