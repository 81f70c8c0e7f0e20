"""Which links of a file are outside the IGP, and whether the others are all in one area."""

import re
from collections.abc import Callable, Sequence

from netsensor.files.cells import says_nothing, truth_of
from netsensor.files.headers import header_key
from netsensor.notes import Note, some
from netsensor.topology.link_columns import Columns
from netsensor.units import quoted

_NO_IGP = frozenset({"none", "static", "bgp", "ebgp", "external", "outside"})


def outside_marks(inside: Columns, outside: Columns, size: int) -> list[bool]:
    marks = [
        [truth_of(cell) is False or cell.lower() in _NO_IGP for cell in cells] for cells in inside.values()
    ]
    marks += [[bool(truth_of(cell)) for cell in cells] for cells in outside.values()]
    return list(map(any, zip(*marks, strict=True))) or [False] * size


def notes_on_areas(columns: Columns, origin: Callable[[int], str]) -> list[Note]:
    notes = []
    for title, cells in columns.items():
        areas = {_area(cell): cell for cell in dict.fromkeys(cells) if not says_nothing(cell)}
        notes += _several(title, cells, list(areas.values()), "area or level", origin)
    return notes


def _area(cell: str) -> str:
    """`0`, `Area 0`, `0.0.0.0` and `backbone` are one area; `2`, `L2` and `level-2` one level."""
    text = re.sub(r"^(?:area|level|l)[ -]?|[ -]only$", "", cell.lower()).replace("backbone", "0")
    if re.fullmatch(r"(?:[0-9]{1,3}\.){3}[0-9]{1,3}", text):
        return str(sum(int(part) << 8 * place for place, part in enumerate(reversed(text.split(".")))))
    return text.removesuffix(".0")


def notes_on_protocols(columns: Columns, origin: Callable[[int], str]) -> list[Note]:
    """An `igp` column may name the protocol instead of saying yes."""
    notes = []
    for title, cells in columns.items():
        names = {header_key(cell): cell for cell in dict.fromkeys(cells) if truth_of(cell) is None}
        protocols = [cell for key, cell in names.items() if key not in _NO_IGP and not says_nothing(cell)]
        notes += _several(title, cells, protocols, "IGP", origin)
    return notes


def _several(
    title: str, cells: Sequence[str], values: list[str], what: str, origin: Callable[[int], str]
) -> list[Note]:
    if len(values) < 2:
        return []
    message = (
        f"{origin(cells.index(values[1]))}: '{title}' names more than one {what} "
        f"({some(list(map(quoted, values)))}), so routes need not be the shortest paths. "
        "Rename it if it means something else."
    )
    return [Note("missing", message)]
