"""All that a collector needs. Collectors register a class in the entry-point group `netsensor.collectors`."""

from dataclasses import dataclass
from typing import Any, Protocol, runtime_checkable

from netsensor.errors import InputError, NetsensorError, did_you_mean
from netsensor.files.schema import ONE_OR_MANY, Duration, Name, Schema
from netsensor.files.secrets import Secret
from netsensor.files.yaml_file import typed
from netsensor.names import clean_name, name_key
from netsensor.notes import Note, some
from netsensor.topology.equipment import Box, DeviceEntry
from netsensor.topology.kinds import kind_of
from netsensor.topology.model import Link, Node, PortAccount, Topology
from netsensor.topology.observations import (
    Adjacency,
    BgpPeer,
    DeviceReport,
    IgpInterface,
    InterfaceAddress,
    Neighbour,
    Port,
)
from netsensor.topology.platforms import napalm_driver
from netsensor.topology.ports import PortTable, is_bundle_name, mac_address, port_key
from netsensor.topology.speeds import find_speed
from netsensor.units import count

__all__ = [
    "ONE_OR_MANY",
    "Adjacency",
    "BgpPeer",
    "Box",
    "CollectorError",
    "DeviceCollector",
    "DeviceEntry",
    "DeviceReport",
    "Duration",
    "IgpInterface",
    "InputError",
    "InterfaceAddress",
    "Link",
    "Name",
    "Neighbour",
    "Node",
    "Note",
    "Poll",
    "Port",
    "PortAccount",
    "PortTable",
    "Schema",
    "Secret",
    "SourceCollector",
    "SourceReport",
    "Topology",
    "clean_name",
    "count",
    "did_you_mean",
    "find_speed",
    "is_bundle_name",
    "kind_of",
    "mac_address",
    "name_key",
    "napalm_driver",
    "port_key",
    "some",
    "typed",
]


class CollectorError(NetsensorError):
    """A device or source gave no complete answer."""

    def __init__(self, problem: str, *, likely_cause: str = "") -> None:
        super().__init__(problem)
        self.likely_cause = likely_cause


@dataclass(frozen=True, kw_only=True)
class Poll:
    """One device to read. The core cancels `poll` at the deadline; retries are the collector's job."""

    name: str
    host: str
    options: Any  # an instance of the collector's `options` schema
    timeout: float  # seconds for one request or connection attempt
    retries: int
    deadline: float  # seconds for the whole device


@runtime_checkable
class DeviceCollector(Protocol):
    """Built once a run with no arguments.

    Optional: `default_timeout`, in seconds; `async def close(self)`, which is awaited at the end; and
    `multiprocess = True`, which lets a large run build more of it in other processes.
    """

    @property
    def options(self) -> type[Schema]:
        """The schema of the block that bears the collector's name in a device."""

    async def poll(self, poll: Poll) -> DeviceReport: ...


@dataclass(frozen=True, kw_only=True)
class SourceReport:
    devices: tuple[DeviceEntry, ...] = ()
    topology: Topology | None = None
    boxes: tuple[Box, ...] = ()


@runtime_checkable
class SourceCollector(Protocol):
    """A system of record, such as NetBox, that speaks for many devices."""

    @property
    def options(self) -> type[Schema]:
        """The schema of the block that bears the collector's name under `sources`."""

    def fetch(self, options: Any) -> SourceReport: ...
