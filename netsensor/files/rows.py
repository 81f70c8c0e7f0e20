"""The rows of delimited text."""

import csv
import re
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from netsensor.errors import InputError

Row = tuple[int, list[str]]  # its line, and its cells
_END = "\0"  # cannot be in the text, so it shows whether the last quote was closed


def csv_rows(text: str, delimiter: str, path: Path) -> Iterator[Row]:
    """Those that are not empty."""
    lines = map(re.Match.group, re.finditer(r".*\n|.+", text))
    reader = csv.reader(chain(lines, [_END]), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if cells and cells[-1].endswith(_END):
                if cells == [_END]:
                    return
                break
            if any(cells := list(map(str.strip, cells))):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        pass
    raise InputError(
        "a quote is never closed, or a cell is huge", remedy="Check the quotes.", file=path, line=line
    )
