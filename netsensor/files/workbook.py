"""The rows of an Excel workbook, as text."""

import io
import warnings
import zipfile
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import openpyxl

from netsensor.errors import InputError
from netsensor.files import limits
from netsensor.files.number_format import shown_number, shown_text
from netsensor.files.rows import Row

_COLUMNS = 256
_FIRST_ROWS = 1000


def read_sheets(
    content: bytes, path: Path, is_wanted: Callable[[list[Row]], bool]
) -> tuple[str, list[Row], dict[str, list[Row]]]:
    """The name and rows of the one sheet whose first rows are wanted, if any; and the others' first rows."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            limits.FILE_BYTES.check(sum(member.file_size for member in archive.infolist()), path)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            book = openpyxl.load_workbook(
                io.BytesIO(content), read_only=True, data_only=True, keep_links=False
            )
            starts = {sheet.title: list(islice(_rows(sheet, path), _FIRST_ROWS)) for sheet in book.worksheets}
            wanted = [name for name, rows in starts.items() if is_wanted(rows)]
            if len(wanted) > 1:
                problem = f"the sheets {', '.join(map(repr, wanted))} all hold such a table"
                raise InputError(problem, remedy="Join them, or save the right one alone.", file=path)
            others = {name: rows for name, rows in starts.items() if rows and name not in wanted}
            return (wanted[0], list(_rows(book[wanted[0]], path)), others) if wanted else ("", [], others)
    except (InputError, MemoryError):
        raise
    except Exception:  # openpyxl lets through whatever its zip, XML and style parsers raise
        problem = "this is not a sound .xlsx workbook"
        raise InputError(problem, remedy="Save it again as .xlsx or CSV.", file=path) from None


def _rows(sheet: Any, path: Path) -> Iterator[Row]:
    sheet.reset_dimensions()  # some writers understate them, which would cut rows off
    seen = 0
    for line, row in enumerate(sheet.iter_rows(), 1):
        limits.ROWS.check(line, path)
        limits.VALUES.check(seen := seen + len(row), path)
        if any(cells := [_text(cell) for cell in row[:_COLUMNS]]):
            yield line, cells


def _text(cell: Any) -> str:
    """What the cell shows: a number keeps the unit or the leading zeros of its format."""
    if cell.value is None:
        return ""
    if cell.data_type == "n":
        return shown_number(cell.value, cell.number_format or "")
    text = str(cell.value).strip()
    return shown_text(text, cell.number_format or "") if text[-1:].isdigit() else text
