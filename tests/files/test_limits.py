"""Files past the limits are refused by a process that has little memory and processor time."""

import io
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest

from netsensor.errors import InputError
from netsensor.files import limits
from tests.files.samples import SAMPLES, TOPOLOGIES, gml, graphml, read, write

CAPPED = """
import resource, sys
from pathlib import Path
resource.setrlimit(resource.RLIMIT_AS, (600 * 2**20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
from netsensor.errors import InputError
from tests.files.samples import read
try:
    read(Path(sys.argv[1]))
except InputError as error:
    print(error)
"""
DEEP = 200_000


def laughs(merge=False):
    wrap = "{{x: {{<<: [{}]}}}}" if merge else "[{}]"
    return "a0: &a0 {x: y}\n" + "".join(
        f"a{n}: &a{n} {wrap.format(', '.join([f'*a{n - 1}'] * 10))}\n" for n in range(1, 12)
    )


def entities():
    levels = "".join(f'<!ENTITY e{n} "{f"&e{n - 1};" * 10}">' for n in range(1, 10))
    return f'<!DOCTYPE graphml [<!ENTITY e0 "lol">{levels}]><graphml>&e9;</graphml>'


def zip_bomb():
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(limits.FILE_BYTES.most + 1))
    return output.getvalue()


def workbook_with_entities():
    sound, output = io.BytesIO(), io.BytesIO()
    openpyxl.Workbook().save(sound)
    with zipfile.ZipFile(sound) as source, zipfile.ZipFile(output, "w") as archive:
        for name in source.namelist():
            archive.writestr(name, entities() if "sheet1" in name else source.read(name))
    return output.getvalue()


def group_lattice():
    return "".join(f"[{a}{n}:children]\na{n + 1}\nb{n + 1}\n" for n in range(50) for a in "ab")


CASES = {
    "aliases": ("links.yaml", laughs, "YAML aliases"),
    "merged aliases": ("nornir.yaml", lambda: laughs(merge=True), "YAML aliases"),
    "deep YAML": ("ansible.yml", lambda: "[" * DEEP, "nesting"),
    "long YAML": ("links.yaml", lambda: "#" * 17_000_000, "characters in a YAML file"),
    "deep JSON": ("net.json", lambda: "[" * DEEP, "nesting"),
    "wide JSON": ("net.json", lambda: "[" + "[]," * 5_000_000 + "0]", "values in a file"),
    "deep GML": ("net.gml", lambda: "graph [ " * DEEP, "nesting"),
    "deep XML": ("net.graphml", lambda: "<graphml>" + "<a>" * DEEP, "nesting"),
    "XML entities": ("net.graphml", entities, "entities"),
    "one long line": ("links.csv", lambda: "a" * 90_000_000, "a cell is huge"),
    "many YAML values": ("links.yaml", lambda: "- {a: b}\n" * 600_000, "values in a YAML file"),
    "entities in a workbook": ("links.xlsx", workbook_with_entities, "not a sound"),
    "zip bomb": ("links.xlsx", zip_bomb, "bytes in a file"),
    "rows": ("links.csv", lambda: "a,b,capacity\n" + "x,y,1\n" * 5_000_000, "rows in a table"),
    "columns": ("devices.csv", lambda: "name" + "," * 20_000_000, "values in a file"),
    "links": ("links.csv", lambda: "a,b,capacity\n" + "x,y,1\n" * 500_001, "500,000 links"),
    "wide links": (
        "links.csv",
        lambda: "a,b,capacity,a_port,b_port,note\n" + f"r1,r2,10G,e1,e2,{'x' * 75}\n" * 600_000,
        "500,000 links",
    ),
    "GML links": (
        "net.gml",
        lambda: gml('edge [ source 1 target 2 label "10G" ]' * 500_001),
        "500,000 links",
    ),
    "GraphML links": (
        "net.graphml",
        lambda: graphml('<edge source="1" target="2"/>' * 500_001),
        "500,000 links",
    ),
    "JSON links": (
        "net.json",
        lambda: '{"nodes": [], "edges": [' + '{"source": 1, "target": 2},' * 500_001 + "{}]}",
        "500,000 links",
    ),
    "devices": ("devices.csv", lambda: "name,host\n" + "r1,192.0.2.1\n" * 200_001, "200,000 nodes"),
    "nodes": (
        "links.csv",
        lambda: "a,b\n" + "".join(f"x{n},y{n}\n" for n in range(100_001)),
        "200,000 nodes",
    ),
    "long name": ("links.csv", lambda: "a,b\nx," + "y" * 2000, "characters in a name"),
    "host range": ("ansible.ini", lambda: "r[0:999999999]-[0:999999999]", "200,000 nodes"),
    "group lattice": ("ansible.ini", group_lattice, "groups above"),
}


def read_capped(path):
    command = [sys.executable, "-c", CAPPED, str(path)]
    one_thread = os.environ | {
        "OPENBLAS_NUM_THREADS": "1"
    }  # openpyxl loads numpy, which reserves memory a core
    done = subprocess.run(
        command, cwd=Path(__file__).parents[2], env=one_thread, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


needs_caps = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the memory cap")


@needs_caps
@pytest.mark.parametrize("case", CASES)
def test_refused_within_the_caps(tmp_path, case):
    name, content, cause = CASES[case]
    path = write(tmp_path, name, content())
    assert cause in read_capped(path)
    path.unlink()


@needs_caps
def test_a_huge_file_is_not_read(tmp_path):
    path = tmp_path / "links.csv"
    with path.open("wb") as file:
        file.truncate(2**31)
    assert "100,000,000 bytes" in read_capped(path)
    path.unlink()


@pytest.mark.parametrize("name", ["links.csv", "devices.csv"])
def test_running_out_of_memory_is_a_refusal(tmp_path, monkeypatch, name):
    def exhausted(*arguments):
        raise MemoryError

    monkeypatch.setattr("netsensor.files.table.csv_rows", exhausted)
    with pytest.raises(InputError, match=f"{name}: there is not enough memory"):
        read(write(tmp_path, name, SAMPLES[name]))


def test_an_external_entity_is_not_fetched(tmp_path):
    other = write(tmp_path, "other.txt", "private")
    text = SAMPLES["net.graphml"].replace(
        "<graphml", f'<!DOCTYPE g [<!ENTITY x SYSTEM "{other.as_uri()}">]><graphml'
    )
    with pytest.raises(InputError, match="entities"):
        read(write(tmp_path, "net.graphml", text.replace("Zürich", "&x;")))


@pytest.mark.parametrize(
    "bad", ["-5", "NaN", "Infinity", "1e999", "9" * 30, "9" * 5000], ids=lambda bad: bad[:9]
)
@pytest.mark.parametrize(
    ("name", "good"),
    list(zip(TOPOLOGIES, ["2.5G", "2.5G", "2500", "2500000000.0", "100000", "2500.0"], strict=False)),
)
def test_impossible_capacities_are_refused(tmp_path, name, good, bad):
    with pytest.raises(InputError, match=r"negative|not a rate|above|digits") as caught:
        read(write(tmp_path, name, SAMPLES[name].replace(good, bad)))
    assert len(str(caught.value)) < 400
