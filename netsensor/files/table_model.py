"""A table that was read, and the layout that it was read by."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from netsensor.files import limits
from netsensor.files.headers import header_key
from netsensor.files.rows import Row
from netsensor.notes import Note, NoteKind, some
from netsensor.units import count, quoted


@dataclass(frozen=True)
class Layout:
    """What kind of table is wanted."""

    field_of: Callable[[str], str | None]  # the field that a header stands for
    required: tuple[frozenset[str], ...]  # one field of each
    limit: limits.Limit  # on its rows
    remedy: str  # for a file with no such header
    rarer: Mapping[str, str] = field(
        default_factory=dict
    )  # fields by header key, if no other header has them

    def fits(self, cells: Sequence[str]) -> bool:
        """`A,B,100G` is a link between two nodes that happen to be named as columns are."""
        fields = {self.field_of(cell) or self.rarer.get(header_key(cell)) for cell in cells} - {None}
        if not all(choice & fields for choice in self.required):
            return False
        return len(fields) > len(self.required) or not any(cell[:1].isdigit() for cell in cells)


@dataclass(frozen=True)
class Table:
    path: Path
    delimiter: str  # empty for a workbook
    above: list[Row]
    header: Row
    columns: dict[str, int]  # by field
    rows: list[Row] = field(default_factory=list)  # each as wide as the header
    remarks: list[str] = field(default_factory=list)  # titles, comments and the sheet's name
    left_out: dict[str, list[int]] = field(default_factory=dict)  # lines, by why
    other_sheets: dict[str, list[Row]] = field(default_factory=dict)  # their first rows

    @property
    def width(self) -> int:
        return max(index for index, title in enumerate(self.header[1]) if title) + 1

    def title(self, field: str) -> str:
        return self.header[1][self.columns[field]]

    def column(self, field: str) -> list[str]:
        """The cells of a field, all empty if the table lacks it."""
        if (index := self.columns.get(field)) is None:
            return [""] * len(self.rows)
        return [cells[index] for _, cells in self.rows]

    def other_columns(self) -> dict[str, list[str]]:
        """By title, those that the layout does not know. A first one with no title numbers the rows."""
        titles, others = self.header[1], {}
        for index, title in enumerate(titles[: self.width]):
            if index not in self.columns.values() and (title or index):
                name = (
                    title if title and title not in titles[:index] else f"{title} column {index + 1}".strip()
                )
                others[name] = [cells[index] for _, cells in self.rows]
        return others

    def notes(
        self, unread: Sequence[str], may_matter: Callable[[list[Row]], bool], unread_kind: NoteKind = "info"
    ) -> list[Note]:
        """What was passed over. `may_matter` judges another sheet by its first rows."""
        name = self.path.name
        notes = (
            [Note(unread_kind, f"{name}: columns that were not read: {some(unread, 20)}.")] if unread else []
        )
        for why, lines in self.left_out.items():
            notes.append(Note("warning", f"{name}:{lines[0]}: {count(len(lines), 'row')} {why} left out."))
        for sheet, rows in self.other_sheets.items():
            message = f"{name}: the sheet {quoted(sheet)} was left out"
            remedy = ", though it seems to belong with the one that was read. If it does, join the two."
            notes.append(
                Note("warning", message + remedy) if may_matter(rows) else Note("info", f"{message}.")
            )
        return notes
