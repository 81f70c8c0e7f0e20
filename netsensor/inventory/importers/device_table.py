"""Devices as rows of a CSV file or a workbook, NetBox's exports among them."""

import re
from pathlib import Path

from netsensor.errors import InputError
from netsensor.files import limits
from netsensor.files.headers import by_spelling, header_key
from netsensor.files.rows import Row
from netsensor.files.table import parse_table
from netsensor.files.table_model import Layout
from netsensor.files.text import read_bytes
from netsensor.inventory.importers.hosts import Host, joined_tags
from netsensor.notes import Note
from netsensor.topology.platforms import napalm_driver

_FIELDS = by_spelling(
    {
        "name": "device device_name node router",
        "hostname": "",
        "host": "fqdn",
        "ip": "ip_address primary_ip primary_ip4 management_ip mgmt_ip management_address",
        "address": "",
        "site": "",
        "role": "device_role",
        "tags": "tag",
        "groups": "group",
        "collector": "",
        "driver": "napalm_driver",
        "platform": "os network_os",
        "device_type": "",
        "username": "user",
        "password": "",
        "port": "",
        "community": "snmp_community",
        "snmp_port": "",
    }
)
_NAMES = ("name", "hostname", "host")
_LAYOUT = Layout(
    lambda header: _FIELDS.get(header_key(header)),
    (frozenset(_NAMES),),
    limits.NODES,
    "Start the table with a row like: name,host,site,role",
)
_ADDRESS = re.compile(r"\d{1,3}(?:\.\d{1,3}){3}(?:/32)?")


def read_device_table(path: Path) -> tuple[list[Host], list[Note]]:
    table = parse_table(read_bytes(path), path, _LAYOUT)
    rows = (
        (line, {field: cells[index] for field, index in table.columns.items()}) for line, cells in table.rows
    )
    hosts = [_host(path, line, {field: cell for field, cell in row.items() if cell}) for line, row in rows]
    return hosts, table.notes(list(table.other_columns()), _has_addresses)


def _has_addresses(rows: list[Row]) -> bool:
    return any(_ADDRESS.fullmatch(cell) for _, cells in rows for cell in cells)


def _host(path: Path, line: int, row: dict[str, str]) -> Host:
    ports = {field: _port(row[field], path, line) for field in ("port", "snmp_port") if field in row}
    platform = row.get("platform")
    napalm = {
        # `device_type` is the platform to Netmiko, and the model to NetBox.
        "driver": row.get("driver") or napalm_driver(platform or row.get("device_type", "")),
        "username": row.get("username"),
        "password": row.get("password"),
        "optional_args": {"port": ports["port"]} if "port" in row else {},
    }
    return Host(
        name=next((row[field] for field in _NAMES if field in row), ""),
        line=line,
        address=next((row[field] for field in ("ip", "host", "address", "hostname") if field in row), None),
        site=row.get("site"),
        role=row.get("role"),
        tags=joined_tags(row.get("tags"), row.get("groups")),
        platform=platform,
        collectors=joined_tags(row.get("collector", "").lower()),
        options={
            "napalm": napalm,
            "snmp": {"community": row.get("community"), "port": ports.get("snmp_port")},
        },
    )


def _port(cell: str, path: Path, line: int) -> int:
    """A spreadsheet may have made 8443 into 8,443 or 8443.0."""
    digits = re.sub(r"[.,]0{1,2}$|[.,'\u2019\s](?=[0-9]{3}\b)", "", cell)
    if not re.fullmatch(r"[0-9]{1,5}", digits) or not 0 < int(digits) < 65536:
        raise InputError("a port is a number from 1 to 65535", remedy="Correct it.", file=path, line=line)
    return int(digits)
