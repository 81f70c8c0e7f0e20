"""Tables as spreadsheets save them: any delimiter, a title above the header, empty rows, stray spaces."""

import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from netsensor.errors import InputError
from netsensor.files import limits
from netsensor.files.headers import header_key
from netsensor.files.rows import Row, csv_rows
from netsensor.files.table_model import Layout, Table
from netsensor.files.text import FENCES, decode
from netsensor.units import quoted

_ZIP_MARK = b"PK\x03\x04"
_OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"
_DELIMITERS = ",;\t|"
_HEADER_WITHIN = 100  # rows
_HEADER_WIDTH = 1000  # cells
_RULE = re.compile(r"[-=+:|]{2,}|\(\d+ rows?\)")  # the lines that Markdown and SQL shells add
_NO_DATA_STARTS = frozenset(("", *"#`~-=+:("))


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP_MARK, _OLD_EXCEL_MARK))


def parse_table(content: bytes, path: Path, layout: Layout) -> Table:
    if not is_workbook(content):
        return parse_text_table(decode(content, path), path, layout)
    if content.startswith(_OLD_EXCEL_MARK):
        problem = "this is an old or password-protected Excel file"
        raise InputError(problem, remedy="Save it as .xlsx or CSV, without a password.", file=path)
    from netsensor.files.workbook import read_sheets

    name, sheet, others = read_sheets(content, path, lambda rows: bool(_start(iter(rows), "", path, layout)))
    if not (table := _start(rows := iter(sheet), "", path, layout)):
        raise _no_header(path, layout)
    table.remarks.append(name)
    table.other_sheets.update(others)
    return _filled(table, rows, layout)


def parse_text_table(text: str, path: Path, layout: Layout) -> Table:
    limits.ROWS.check(lines := text.count("\n"), path)
    limits.VALUES.check(max(map(text.count, _DELIMITERS)), path)
    failure = None
    for delimiter in _DELIMITERS:
        try:
            table = _start(rows := csv_rows(text, delimiter, path), delimiter, path, layout)
        except InputError as error:  # quotes that are sound with another delimiter
            failure = failure or error
            continue
        if table and lines > layout.limit.most:  # count first, as keeping the rows takes far more memory
            data = (line for line, cells in csv_rows(text, delimiter, path) if not cells[0].startswith("#"))
            layout.limit.check(sum(line > table.header[0] for line in data), path)
        if table:
            return _filled(table, rows, layout)
    raise failure or _no_header(path, layout)


def _no_header(path: Path, layout: Layout) -> InputError:
    return InputError("no header row names the columns that are needed", remedy=layout.remedy, file=path)


def _start(rows: Iterator[Row], delimiter: str, path: Path, layout: Layout) -> Table | None:
    """The table as far as its header."""
    above: list[Row] = []
    for row in islice(rows, _HEADER_WITHIN):
        if layout.fits(row[1][:_HEADER_WIDTH]):
            remarks = [" ".join(cells[:_HEADER_WIDTH]) for _, cells in above]
            return Table(path, delimiter, above, row, _columns(row, path, layout), remarks=remarks)
        above.append(row)
    return None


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
    for index, cell in enumerate(cells[:_HEADER_WIDTH]):
        if field := layout.rarer.get(header_key(cell)):
            columns.setdefault(field, index)
    return columns


def _filled(table: Table, rows: Iterator[Row], layout: Layout) -> Table:
    titles, body = table.header[1], table.rows
    width = table.width
    limits.COLUMNS.check(width, table.path, table.header[0])
    most = min(layout.limit.most, limits.VALUES.most // width)
    for row in rows:
        line, cells = row
        if (cells[0][:1] in _NO_DATA_STARTS and _passed_over(table, row, rows)) or cells == titles:
            continue  # joined exports repeat the header
        if len(cells) != width:
            if any(cells[width:]):
                remedy = "Name every column, and put quotes around a value with a comma in it."
                problem = "this row has more cells than the header"
                raise InputError(problem, remedy=remedy, file=table.path, line=line)
            cells += [""] * (width - len(cells))
        body.append(row)
        if len(body) > most:
            raise (layout.limit if most == layout.limit.most else limits.VALUES).error(table.path)
    return table


def _passed_over(table: Table, row: Row, rest: Iterator[Row]) -> bool:
    """Whether the row is a comment, a rule, or the end of a Markdown code block."""
    line, (first, *others) = row
    if first.startswith("#") and (0 in table.columns.values() or not any(others)):
        table.remarks.append(" ".join(row[1]))
        if any(others):
            table.left_out.setdefault("starting with #", []).append(line)
        return True
    if first.startswith(FENCES):
        for line, cells in rest:
            table.remarks.append(" ".join(cells))
            table.left_out.setdefault("after the Markdown code block", []).append(line)
        return True
    return all(_RULE.fullmatch(cell) for cell in row[1] if cell)
