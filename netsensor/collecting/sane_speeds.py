"""Whatever a plugin reports, a speed that could not be stored and read back becomes an unknown one."""

import math
from collections.abc import Sequence
from dataclasses import replace

from netsensor.notes import Note, some
from netsensor.plugins import SourceReport
from netsensor.topology.model import Link, Topology
from netsensor.topology.observations import DeviceReport
from netsensor.units import MAX_BPS


def sane(bps: object) -> int | None:
    if isinstance(bps, bool) or not isinstance(bps, int | float):
        return None
    return math.ceil(bps) if 0 <= bps <= MAX_BPS else None


def sane_report(report: DeviceReport) -> DeviceReport:
    if all(_is_sane(port.bps) for port in report.ports):
        return report
    wrong = [port.name for port in report.ports if _is_absurd(port.bps) and port.up is not False]
    ports = tuple(replace(port, bps=sane(port.bps)) for port in report.ports)
    return replace(report, ports=ports, warnings=(*report.warnings, *_complaint(wrong)))


def sane_source(report: SourceReport) -> SourceReport:
    boxes = tuple(replace(box, throughput_bps=sane(box.throughput_bps)) for box in report.boxes)
    return replace(report, topology=report.topology and sane_topology(report.topology), boxes=boxes)


def sane_topology(topology: Topology) -> Topology:
    wrong = [link.label for link in topology.links if _is_absurd(link.bps) or _is_absurd(link.reverse_bps)]
    ports = topology.ports and tuple(
        port if _is_sane(port.bps) else replace(port, bps=sane(port.bps)) for port in topology.ports
    )
    notes = (*topology.notes, *(Note("warning", message) for message in _complaint(wrong)))
    return replace(topology, links=tuple(map(_sane_link, topology.links)), ports=ports, notes=notes)


def _sane_link(link: Link) -> Link:
    if _is_sane(link.bps) and _is_sane(link.reverse_bps):
        return link
    return replace(link, bps=sane(link.bps), reverse_bps=sane(link.reverse_bps))


def _is_sane(bps: object) -> bool:
    return bps is None or (type(bps) is int and 0 <= bps <= MAX_BPS)


def _is_absurd(bps: object) -> bool:
    return bps is not None and sane(bps) is None


def _complaint(names: Sequence[str]) -> list[str]:
    message = f"The speed of {some(names)} is impossible, and counts as unknown. Set it under `speeds`."
    return [message] if names else []
