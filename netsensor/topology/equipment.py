"""Devices and boxes, whichever file or system listed them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True, kw_only=True)
class DeviceEntry:
    """A device as Nornir, Ansible, a CSV or NetBox lists it; the inventory's defaults fill the rest."""

    name: str
    host: str | None = None
    site: str | None = None
    role: str | None = None
    tags: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()
    collectors: tuple[str, ...] = ()  # empty leaves the choice to the inventory
    options: Mapping[str, Mapping[str, Any]] = field(default_factory=dict, repr=False)  # by collector
    origin: str = ""  # "hosts.yaml:12"


@dataclass(frozen=True, kw_only=True)
class Box:
    """An IPS box in service."""

    name: str
    node: str
    model: str | None = None
    throughput_bps: int | None = None
    pinned: bool = False
    ports: tuple[str, ...] | None = None  # local ports, bundles or neighbours; None is not said
