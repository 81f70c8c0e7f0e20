"""What one collection found."""

from dataclasses import dataclass
from datetime import datetime

from netsensor.inventory.model import Box
from netsensor.topology.model import Topology


@dataclass(frozen=True)
class Failure:
    device: str  # or the name of a source
    problem: str
    likely_cause: str


@dataclass(frozen=True, kw_only=True)
class Snapshot:
    id: str | None = None  # None when it is not stored
    taken_at: datetime
    topology: Topology  # its notes hold every caveat
    failures: tuple[Failure, ...] = ()
    missing: tuple[str, ...] = ()  # devices and sources with no usable data
    boxes: tuple[Box, ...] = ()  # as sources list them
    polled: bool = False  # whether a device or source lies behind it


def stamp(moment: datetime) -> str:
    """Notes give a time rather than an age, so that they read the same from one run to the next."""
    return f"{moment:%Y-%m-%d %H:%M} UTC"
