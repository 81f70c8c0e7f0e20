"""The rows of an Excel workbook, as text."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import openpyxl

from netsensor.errors import InputError
from netsensor.files import limits
from netsensor.files.table import Row

_COLUMNS = 256
_SHOWN_UNIT = re.compile(r'"\s*([kmgt](?:b[a-z/]*)?)\s*"', re.IGNORECASE)


def read_sheet(content: bytes, path: Path, is_wanted: Callable[[list[Row]], bool]) -> list[Row]:
    """The rows of the one sheet whose first rows are wanted; none if there is no such sheet."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            limits.FILE_BYTES.check(sum(member.file_size for member in archive.infolist()), path)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            book = openpyxl.load_workbook(
                io.BytesIO(content), read_only=True, data_only=True, keep_links=False
            )
            sheets = [sheet for sheet in book.worksheets if is_wanted(list(islice(_rows(sheet, path), 100)))]
            if len(sheets) > 1:
                problem = (
                    f"the sheets {', '.join(repr(sheet.title) for sheet in sheets)} all hold such a table"
                )
                raise InputError(problem, remedy="Join them, or save the right one alone.", file=path)
            return list(_rows(sheets[0], path)) if sheets else []
    except InputError:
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
    if cell.data_type != "n":
        return str(cell.value).strip()
    text, shape = f"{cell.value:.15g}", cell.number_format or ""
    if unit := _SHOWN_UNIT.search(shape):
        return f"{text} {unit[1]}"
    return text.zfill(len(shape)) if set(shape) == {"0"} else text
