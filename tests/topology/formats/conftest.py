import openpyxl
import pytest

from netsensor.topology.formats import read_topology
from tests.files.samples import write


@pytest.fixture
def load(tmp_path):
    return lambda name, content: read_topology(write(tmp_path, name, content))


@pytest.fixture
def table(load):
    return lambda *rows: load("links.csv", "\n".join(rows))


@pytest.fixture
def workbook(tmp_path):
    """Sheets by name, each a list of rows. A cell may be a pair of a value and its format."""

    def read(**sheets):
        book = openpyxl.Workbook()
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for line, row in enumerate(rows, 1):
                for column, cell in enumerate(row, 1):
                    value, shape = cell if isinstance(cell, tuple) else (cell, "General")
                    sheet.cell(line, column, value).number_format = shape
        book.save(tmp_path / "links.xlsx")
        return read_topology(tmp_path / "links.xlsx")

    return read
