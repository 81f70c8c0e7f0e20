"""Tables as spreadsheets save them: any delimiter, a title above the header, empty rows, stray spaces."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

from netsensor.errors import InputError
from netsensor.files import limits
from netsensor.files.headers import header_key
from netsensor.files.text import decode
from netsensor.notes import Note, NoteKind, some
from netsensor.units import count, quoted

Row = tuple[int, list[str]]  # its line, and its cells
_ZIP_MARK = b"PK\x03\x04"
_OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"
_DELIMITERS = ",;\t|"
_HEADER_WITHIN = 100  # rows
_HEADER_WIDTH = 1000  # cells
_END = "\0"  # cannot be in the text, so it shows whether the last quote was closed


@dataclass(frozen=True)
class Layout:
    """What kind of table is wanted."""

    field_of: Callable[[str], str | None]  # the field that a header stands for
    required: tuple[frozenset[str], ...]  # one field of each
    example: str  # of a header row

    def fits(self, cells: Sequence[str]) -> bool:
        fields = {self.field_of(cell) for cell in cells}
        return all(choice & fields for choice in self.required)


@dataclass(frozen=True)
class Table:
    path: Path
    delimiter: str  # empty for a workbook
    headers: list[str]
    columns: dict[str, int]  # by field
    rows: list[Row]  # each as wide as the header
    commented: list[int]  # the lines of rows that start with #

    def column(self, field: str) -> list[str]:
        """The cells of a field, all empty if the table lacks it."""
        if (index := self.columns.get(field)) is None:
            return [""] * len(self.rows)
        return [cells[index] for _, cells in self.rows]

    def notes(self, unread_kind: NoteKind = "info") -> list[Note]:
        """What was passed over."""
        notes, name, read = [], self.path.name, set(self.columns.values())
        if unread := [header for index, header in enumerate(self.headers) if header and index not in read]:
            notes.append(Note(unread_kind, f"{name}: columns that were not read: {some(unread, 20)}."))
        if self.commented:
            rows = count(len(self.commented), "row")
            notes.append(Note("warning", f"{name}:{self.commented[0]}: {rows} starting with # left out."))
        return notes


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP_MARK, _OLD_EXCEL_MARK))


def parse_table(content: bytes, path: Path, layout: Layout) -> Table:
    if content.startswith(_OLD_EXCEL_MARK):
        problem = "this is an old or password-protected Excel file"
        raise InputError(problem, remedy="Save it as .xlsx or CSV, without a password.", file=path)
    if content.startswith(_ZIP_MARK):
        from netsensor.files.workbook import read_sheet

        rows = read_sheet(content, path, lambda rows: _find_header(iter(rows), layout) is not None)
        return _table([("", iter(rows))], path, layout)
    text = decode(content, path)
    limits.ROWS.check(text.count("\n"), path)
    limits.VALUES.check(max(map(text.count, _DELIMITERS)), path)
    return _table(((mark, _csv_rows(text, mark, path)) for mark in _DELIMITERS), path, layout)


def _table(readings: Iterable[tuple[str, Iterator[Row]]], path: Path, layout: Layout) -> Table:
    failure = None
    for delimiter, rows in readings:
        try:
            header = _find_header(rows, layout)
        except InputError as error:  # quotes that are sound with another delimiter
            failure = failure or error
            continue
        if header:
            columns = _columns(header, path, layout)
            return Table(path, delimiter, header[1], columns, *_body(rows, header[1], columns, path))
    remedy = f"Start the table with a row like: {layout.example}"
    raise failure or InputError("no header row names the columns that are needed", remedy=remedy, file=path)


def _csv_rows(text: str, delimiter: str, path: Path) -> Iterator[Row]:
    lines = (line[0] for line in re.finditer(r".*\n|.+", text))
    reader = csv.reader(chain(lines, [_END]), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if cells == [_END]:
                return
            if cells and cells[-1].endswith(_END):
                break
            if any(cells := [cell.strip() for cell in cells]):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        pass
    raise InputError(
        "a quote is never closed, or a cell is huge", remedy="Check the quotes.", file=path, line=line
    )


def _find_header(rows: Iterator[Row], layout: Layout) -> Row | None:
    return next((row for row in islice(rows, _HEADER_WITHIN) if layout.fits(row[1][:_HEADER_WIDTH])), None)


def _columns(header: Row, path: Path, layout: Layout) -> dict[str, int]:
    line, cells = header
    columns: dict[str, int] = {}
    keys = {header_key(cell) for cell in cells[:_HEADER_WIDTH]}
    for index, cell in enumerate(cells[:_HEADER_WIDTH]):
        field = layout.field_of(cell)
        if field and header_key(field) in keys - {header_key(cell)}:
            continue  # beside a column `a`, one called `source` means something else
        if field in columns:
            problem = f"the columns {quoted(cells[columns[field]])} and {quoted(cell)} both mean '{field}'"
            raise InputError(problem, remedy="Remove or rename one of them.", file=path, line=line)
        if field:
            columns[field] = index
    return columns


def _body(
    rows: Iterator[Row], headers: list[str], columns: dict[str, int], path: Path
) -> tuple[list[Row], list[int]]:
    width = max(index for index, header in enumerate(headers) if header) + 1
    body, commented = [], []
    for line, cells in rows:
        if cells[0].startswith("#") and (0 in columns.values() or not any(cells[1:])):
            commented += [line] if any(cells[1:]) else []
        elif any(cells[width:]):
            remedy = "Name every column, and put quotes around a value with a comma in it."
            raise InputError("this row has more cells than the header", remedy=remedy, file=path, line=line)
        elif cells != headers:  # joined exports repeat the header
            body.append((line, cells if len(cells) >= width else cells + [""] * (width - len(cells))))
            if len(body) * width > limits.VALUES.most:
                raise limits.VALUES.error(path)
    return body, commented
