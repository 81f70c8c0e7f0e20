"""Every reader gives the same result for a file however it was saved."""

import csv
import io
import re

import openpyxl
import pytest

from netsensor.errors import InputError
from tests.files.samples import ENCODINGS, HOSTS, INVENTORIES, LINKS, SAMPLES, TOPOLOGIES, read, write


def rewritten(text, change=lambda rows: rows, **dialect):
    output = io.StringIO()
    csv.writer(output, **dialect).writerows(change(list(csv.reader(io.StringIO(text)))))
    return output.getvalue()


def workbook(text):
    book, output = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["About this file"])
    sheet = book.create_sheet()
    for row in [["Network"], [], *csv.reader(io.StringIO(text))]:
        sheet.append([None, *(int(cell) if re.fullmatch(r"[1-9]\d+", cell) else cell for cell in row)])
    book.save(output)
    return output.getvalue()


TABLE_FORMS = {
    "semicolons": lambda text: rewritten(text, delimiter=";"),
    "tabs": lambda text: rewritten(text, delimiter="\t"),
    "Excel's Unicode text": lambda text: rewritten(text, delimiter="\t").encode("utf-16"),
    "sep line": lambda text: "sep=;\n" + rewritten(text, delimiter=";"),
    "all quoted": lambda text: rewritten(text, quoting=csv.QUOTE_ALL),
    "title": lambda text: 'Backbone; as of May, "final"\n,,\n' + text,
    "comment": lambda text: f"# exported\n{text}# end\n",
    "empty rows": lambda text: text.replace("\n", "\n,,\n"),
    "empty columns": lambda text: rewritten(text, lambda rows: [["", *row, "", ""] for row in rows]),
    "stray spaces": lambda text: text.replace(",", " , "),
    "no-break spaces": lambda text: text.replace(",", "\u00a0,"),
    "upper-case header": lambda text: rewritten(text, lambda rows: [map(str.upper, rows[0]), *rows[1:]]),
    "columns in another order": lambda text: rewritten(text, lambda rows: [row[::-1] for row in rows]),
    "header repeated": lambda text: text + text.partition("\n")[0],
    "xlsx": workbook,
}


@pytest.mark.parametrize("name", TOPOLOGIES)
def test_clean_topologies_keep_names_and_speeds(tmp_path, name):
    _, links = read(write(tmp_path, name, SAMPLES[name]))
    expected = [(a, b, None if name == "layer1.json" else bps) for a, b, bps in LINKS]
    assert [(link.a, link.b, link.bps) for link in links] == expected
    assert all(link.reverse_bps == link.bps for link in links)


@pytest.mark.parametrize("name", INVENTORIES)
def test_clean_inventories_keep_names_and_addresses(tmp_path, name):
    entries = read(write(tmp_path, name, SAMPLES[name]))
    assert {entry.name: entry.host for entry in entries} == HOSTS
    assert {entry.tags for entry in entries} == {("core",)}


@pytest.mark.parametrize("form", ENCODINGS)
@pytest.mark.parametrize("name", SAMPLES)
def test_encodings_and_line_ends(tmp_path, name, form):
    clean = read(write(tmp_path, name, SAMPLES[name]))
    assert read(write(tmp_path, name, ENCODINGS[form](SAMPLES[name]))) == clean


@pytest.mark.parametrize("form", TABLE_FORMS)
@pytest.mark.parametrize("name", ["links.csv", "devices.csv"])
def test_table_forms(tmp_path, name, form):
    clean = read(write(tmp_path, name, SAMPLES[name]))
    assert read(write(tmp_path, name, TABLE_FORMS[form](SAMPLES[name]))) == clean


@pytest.mark.parametrize("rate", ["2,5G", "2,500", "2 500", "2'500", "2.500,0", " 2.5 Gbit/s "])
@pytest.mark.parametrize(
    ("name", "old"),
    [
        ("links.csv", "2.5G"),
        ("links.yaml", "2.5G"),
        ("lab.clab.yml", "2500"),
        ("net.json", "2500.0"),
        ("net.gml", 'LinkSpeed "2.5" LinkSpeedUnits "G"'),
        ("net.graphml", '<data key="d1">2500000000.0</data>'),
    ],
)
def test_decimal_commas_and_thousands_separators(tmp_path, name, old, rate):
    new = {"net.gml": f'speed "{rate}"', "net.graphml": f'<data key="speed">{rate}</data>'}.get(
        name, f'"{rate}"'
    )
    assert old in SAMPLES[name]
    clean = read(write(tmp_path, name, SAMPLES[name]))
    assert read(write(tmp_path, name, SAMPLES[name].replace(old, new))) == clean


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda text: text.replace("Zürich", "Москва").encode("cp1251"), "code page"),
        (lambda text: text.encode("gbk"), "code page"),
        (lambda text: text.encode() + "# Genève\n".encode("cp1252"), "mixes encodings"),
        (lambda text: text.encode("utf-16")[:-1], "cut short"),
        (lambda text: b"\x89PNG\0\0\0" + text.encode(), "not a text file"),
    ],
)
def test_what_cannot_be_decoded_is_named(tmp_path, name, change, cause):
    with pytest.raises(InputError, match=cause):
        read(write(tmp_path, name, change(SAMPLES[name])))


@pytest.mark.parametrize("name", SAMPLES)
def test_an_empty_or_absent_file_is_an_error(tmp_path, name):
    with pytest.raises(InputError, match="cannot read it"):
        read(tmp_path / name)
    with pytest.raises(InputError, match=name):
        read(write(tmp_path, name, ""))


@pytest.mark.parametrize("name", ["links.csv", "links.yaml", "lab.clab.yml", "net.json", "layer1.json"])
@pytest.mark.parametrize("spelling", ["zürich", "Zü rich"])
def test_another_spelling_does_not_split_a_router(tmp_path, name, spelling):
    before, _, after = SAMPLES[name].rpartition("Zürich")
    nodes, _ = read(write(tmp_path, name, before + spelling + after))
    assert len(nodes) == 4


@pytest.mark.parametrize("name", INVENTORIES)
def test_a_device_under_two_spellings_is_refused(tmp_path, name):
    with pytest.raises(InputError, match="already listed"):
        read(write(tmp_path, name, SAMPLES[name].replace("1e3", "ZÜRICH")))
