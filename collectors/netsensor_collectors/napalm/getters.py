"""The output of NAPALM's getters, as a report."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from netsensor.plugins import CollectorError, DeviceReport, Neighbour, Port, PortTable, kind_of, mac_address
from netsensor_collectors.napalm.speeds import with_speed, wrong_unit

Fields = Mapping[str, Any]

_NOTHING = ("", "-", "none", "n/a", "null", "unknown", "not advertised")


def report_of(
    driver: str, facts: Fields, interfaces: Mapping[str, Fields], neighbours: Mapping[str, Sequence[Fields]]
) -> DeviceReport:
    if not interfaces:
        cause = "a wrong `driver`, or an account that may not run the commands"
        raise CollectorError("the device lists no interfaces", likely_cause=cause)
    unit = wrong_unit(fields.get("speed") for fields in interfaces.values())
    ports = {
        name: with_speed(_port(driver, name, interfaces), fields.get("speed"), driver, unit)
        for name, fields in interfaces.items()
    }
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


def _port(driver: str, name: str, interfaces: Mapping[str, Fields]) -> Port:
    fields = interfaces[name]
    return Port(
        name=name,
        description=_text(fields.get("description")),
        up=fields.get("is_up"),
        mac=mac_address(_text(fields.get("mac_address"))),
        kind=kind_of(name, interfaces, junos=driver == "junos"),
    )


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
