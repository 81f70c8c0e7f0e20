"""What one collection found."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from netsensor.errors import IncompleteTopologyError
from netsensor.notes import some
from netsensor.topology.equipment import Box
from netsensor.topology.model import Topology

SEGMENT = "segment"  # the role of a node that stands for a LAN between your own routers
FORMER_DEVICE = "former-device"  # the tag of a neighbour that was in the inventory, and is no longer

OnProgress = Callable[[int, int], None]  # devices done, and in all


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

    @property
    def failed(self) -> tuple[str, ...]:
        """A device with two collectors can fail twice."""
        return tuple(sorted({failure.device for failure in self.failures}))

    def require_complete(self) -> None:
        if self.missing:
            raise IncompleteTopologyError(
                f"there is no usable data for {some(self.missing, 20)}, so attacks would be understated. "
                "Restore access and poll again, or pass --allow-partial for a result marked as partial."
            )
