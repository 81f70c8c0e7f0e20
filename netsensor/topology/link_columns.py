"""What a file says about its links, as text by column: a table's cells, or the attributes of edges."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from netsensor.errors import InputError

MOST_ERRORS = 20
Columns = Mapping[str, Sequence[str]]  # by title, a cell for each link


@dataclass(frozen=True)
class LinkColumns:
    path: Path | None
    size: int
    cells: Columns
    origin: Callable[[int], str]  # where the link with this index stands
    error: Callable[[int, str], InputError]  # about the link with this index
    remarks: Sequence[str] = ()  # titles and comments, which may name the unit
    delimiter: str | None = None  # of a table; elsewhere a program wrote the numbers

    @property
    def name(self) -> str:
        return self.path.name if self.path else "the graph"
