"""The output of NAPALM's getters, as a report."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from netsensor.plugins import (
    CollectorError,
    DeviceReport,
    Neighbour,
    Port,
    PortTable,
    is_bundle_name,
    mac_address,
    port_key,
)
from netsensor_collectors.rates import LINE_RATES_MBPS, MBPS

Fields = Mapping[str, Any]

_REPORT_BANDWIDTH = ("ios", "iosxr", "iosxr_netconf", "nxos", "nxos_ssh", "eos")
_NOTHING = ("", "-", "none", "n/a", "null", "unknown", "not advertised")
# The slowest that a port of this name usually runs. It only raises a doubt: a name does not give a speed.
_USUAL_MBPS = {"gigabit": 1000, "ten": 10_000, "twentyfive": 10_000, "forty": 40_000, "hundred": 40_000}


def report_of(
    driver: str, facts: Fields, interfaces: Mapping[str, Fields], neighbours: Mapping[str, Sequence[Fields]]
) -> DeviceReport:
    if not interfaces:
        cause = "a wrong `driver`, or an account that may not run the commands"
        raise CollectorError("the device lists no interfaces", likely_cause=cause)
    ports = {name: _port(driver, name, fields) for name, fields in interfaces.items()}
    table = PortTable(ports.values())
    rows = []
    for key, entries in neighbours.items():
        local = table.local(key)
        for entry in entries:
            rows.append(_neighbour(local.name, entry))
            if bundle := _bundle(table, local, entry):
                ports[local.name] = replace(local, bundle=bundle)
    return DeviceReport(names=tuple(_names(facts)), ports=tuple(ports.values()), neighbours=tuple(rows))


def _text(value: Any) -> str:
    text = "" if value is None else str(value).strip()
    return "" if text.lower() in _NOTHING else text


def _names(facts: Fields) -> Iterator[str]:
    host, fqdn = _text(facts.get("hostname")), _text(facts.get("fqdn"))
    if host:
        yield host
    if fqdn and fqdn != host and not re.search(r"\.(not set|unknown|none)$", fqdn, re.IGNORECASE):
        yield fqdn


def _port(driver: str, name: str, fields: Fields) -> Port:
    mbps = fields.get("speed")
    known = isinstance(mbps, int | float) and 0 < mbps < math.inf
    bps = math.ceil(Decimal(str(mbps)) * MBPS) if known else None
    is_bandwidth = driver in _REPORT_BANDWIDTH
    doubted = bps is not None and is_bandwidth and _is_below_line_rate(name, bps)
    return Port(
        name=name,
        bps=bps,
        speed_origin="configured bandwidth" if is_bandwidth else "NAPALM speed",
        speed_doubt="that is a configured `bandwidth`, and the line may be faster" if doubted else "",
        description=_text(fields.get("description")),
        up=fields.get("is_up"),
        mac=mac_address(_text(fields.get("mac_address"))),
    )


def _is_below_line_rate(name: str, bps: int) -> bool:
    if is_bundle_name(name):
        return bps % (100 * MBPS) != 0
    usual = next((mbps for kind, mbps in _USUAL_MBPS.items() if port_key(name).startswith(kind)), 100)
    return bps / MBPS not in LINE_RATES_MBPS or bps < usual * MBPS


def _neighbour(local_port: str, entry: Fields) -> Neighbour:
    """The plain getter has only `hostname` and `port`."""
    return Neighbour(
        local_port=local_port,
        name=_text(entry.get("remote_system_name", entry.get("hostname"))),
        chassis_id=_text(entry.get("remote_chassis_id")),
        port=_text(entry.get("remote_port", entry.get("port"))),
        port_description=_text(entry.get("remote_port_description")),
    )


def _bundle(table: PortTable, port: Port, entry: Fields) -> str | None:
    """eos gives the port as its own parent."""
    parent = _text(entry.get("parent_interface"))
    bundle = table.local(parent).name if parent else None
    return bundle if bundle != port.name else None
