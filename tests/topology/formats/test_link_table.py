import subprocess
import sys

import openpyxl
import pytest

from netsensor.errors import InputError
from netsensor.topology.formats import read_topology
from netsensor.topology.model import Link
from tests.files.samples import G, said, speeds, write


def test_every_column(table):
    topology = table(
        "a,b,capacity,reverse_capacity,a_port,b_port", "", "x,y,10G,1000,e1,e2", "y,z,1G,0", "x,z"
    )
    assert topology.links == (
        Link("x", "y", 10 * G, G, "e1", "e2", "links.csv:3"),
        Link("x", "z", None, None, origin="links.csv:5"),
        Link("y", "z", G, 0, origin="links.csv:4"),
    )
    assert not topology.notes


@pytest.mark.parametrize(
    "text",
    [
        "source,target,speed\nx,y,10G",
        "From,To,Bandwidth (Gbps)\nx,y,10",
        "Device A,Device Z,Speed [kbit/s]\nx,y,10000000",
        "a,b,capacity,source\nx,y,10G,survey",
        "node1,node2,bw\nx,y,10000",
        "local_device,remote_device,capacity,unit\nx,y,10,Gbps",
        "a;b;capacity\nx;y;10.000",
        "a;b;capacity\nx;y;10,000",
    ],
)
def test_other_headers_and_units(table, text):
    assert speeds(table(text)) == [("x", "y", 10 * G)]


def test_the_column_shows_its_decimal_mark(table):
    assert speeds(table("a;b;Gbps", "x;y;2,488", "y;z;0,5"))[0] == ("x", "y", 2_488_000_000)
    assert speeds(table("a,b,Mbps", "x,y,10.000", "y,z,1000.000"))[0] == ("x", "y", 10**7)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x,y,10G", "no header row"),
        ("a,b,capacity", "no nodes or links"),
        ("a,b,capacity\nx,y,10.000", r":2: .*can mean 10000 or 10"),
        ("a;b;capacity\nx;y;10.000\ny;z;2.5\nz;x;1,000", r":2: .*can mean 10000 or 10"),
        ("a,b,capacity\nx,y,2,5G", ":2: this row has more cells"),
        ("a,b,capacity,reverse_capacity\nx,y,10,000", ":2: reverse_capacity"),
        ("a,b,capacity\nx,y,1\nTotal,,1\nx,z,fast", r":3: the column 'b'.*\n.*:4: capacity: 'fast'"),
        ('a,b,capacity,note\nx,y,1,"open\ny,z,1,', ":2: a quote is never closed"),
        ('a,b,capacity\n"x,y,1\nz",y,1', ":2: .*on one line"),
        ("a,b,speed,bandwidth\nx,y,1,2", "'speed' and 'bandwidth' both mean"),
        (
            "side_a_device,side_a_type,side_b_device\nx,dcim.frontport,y",
            "mapping of front ports to rear ports",
        ),
    ],
)
def test_mistakes(table, text, message):
    with pytest.raises(InputError, match=message):
        table(text)


def test_what_is_left_out_or_assumed_is_said(table):
    topology = table("a,b,capacity,lanes", "x,x,1G", "#x,q,1G", "x,y,1-10G", "y,z,0")
    assert speeds(topology) == [("x", "y", 10 * G), ("y", "z", 0)]
    assert "to itself" in said(topology, "info")
    assert "not read: lanes" in said(topology, "info")
    assert "upper end" in said(topology, "assumed")
    assert "starting with #" in said(topology, "warning")
    assert "capacity of 0" in said(topology, "warning")


def test_netbox_power_cables_are_not_links(table):
    header = "side_a_device,side_a_type,side_a_name,side_b_device,side_b_type,side_b_name"
    topology = table(
        header, "x,dcim.interface,e1,y,dcim.interface,e2", "x,dcim.powerport,1,pdu,dcim.poweroutlet,1"
    )
    assert [link.label for link in topology.links] == ["x e1 -- y e2"]


def test_spellings_are_joined_whatever_the_order(table):
    rows = ["core-1,x,1G", "CORE-1,y,1G", "core-1,z,1G"]
    for order in (rows, rows[1:] + rows[:1]):
        topology = table("a,b,capacity", *order)
        assert set(topology.nodes) == {"core-1", "x", "y", "z"}
        assert "'CORE-1' as 'core-1'" in said(topology, "warning")


def test_spellings_with_a_link_between_them_are_two_nodes(table):
    topology = table("a,b,capacity", "Fi,FI,1G", "FI,x,1G")
    assert (len(topology.links), len(topology.notes)) == (2, 1)
    assert "kept as separate nodes" in said(topology, "warning")


MIRRORED = ["x,y,1G", "y,x,1G", "y,z,2G", "z,y,2G", "z,x,3G", "x,z,3G"]


def test_parallel_rows_add_up(table):
    topology = table("a,b,capacity", "x,y,1G", "x,y,1G")
    assert (len(topology.links), topology.notes) == (2, ())


def test_a_table_mirrored_throughout_counts_once_and_says_so(table):
    topology = table("a,b,capacity", *MIRRORED, *MIRRORED[:2])
    assert speeds(topology) == [("x", "y", G), ("x", "y", G), ("x", "z", 3 * G), ("y", "z", 2 * G)]
    assert "once per direction" in said(topology, "assumed")


@pytest.mark.parametrize("rows", [MIRRORED[:2], MIRRORED[:5], [*MIRRORED[:5], "x,z,4G"]])
def test_in_doubt_mirrored_rows_add_up_and_it_is_said(table, rows):
    topology = table("a,b,capacity", *rows)
    assert len(topology.links) == len(rows)
    assert "counted twice" in said(topology, "warning")


def test_a_reverse_capacity_removes_the_doubt(table):
    topology = table("a,b,capacity,reverse_capacity", *(f"{row},0" for row in MIRRORED))
    assert (len(topology.links), topology.notes) == (6, ())


def test_ports_tell_one_link_from_two(table):
    topology = table("a,a_port,b,b_port,speed", "x,e1,y,e1,1G", "y,E1,x,e1,10G", "y,e2,x,e2,1G")
    assert speeds(topology) == [("x", "y", 10 * G), ("y", "x", G)]
    assert "two speeds" in said(topology, "assumed")


def test_rows_on_the_same_ports_may_be_members_of_a_bundle(table):
    topology = table("a,a_port,b,b_port,speed", "x,ae0,y,ae0,1G", "x,ae0,y,ae0,1G")
    assert len(topology.links) == 2
    assert "same two ports" in said(topology, "warning")


def test_a_workbook_is_read_as_it_is_shown(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "links.xlsx"
    for row in (["a", "b", "speed"], [10, "y", 2.5], ["y", "z", 10.0], ["z", "q", "=1+1"]):
        book.active.append(row)
    book.active["A2"].number_format, book.active["C2"].number_format = "000", '0.0" Gbps"'
    book.save(path)
    assert speeds(read_topology(path)) == [("010", "y", 2_500_000_000), ("y", "z", 10**7), ("z", "q", None)]
    book.copy_worksheet(book.active)
    book.save(path)
    with pytest.raises(InputError, match="all hold such a table"):
        read_topology(path)
    with pytest.raises(InputError, match="not a sound"):
        read_topology(write(tmp_path, "cut.xlsx", path.read_bytes()[:500]))


def test_a_csv_file_needs_no_slow_library(tmp_path):
    code = "import sys, pathlib, netsensor.topology.formats as f; f.read_topology(pathlib.Path(sys.argv[1]))"
    command = [sys.executable, "-c", f"{code}; print(*sys.modules)", write(tmp_path, "l.csv", "a,b\nx,y")]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert not {"networkx", "pydantic", "yaml", "openpyxl", "numpy"}.intersection(loaded)


def test_shift_jis_is_not_taken_for_windows_1252(load):
    with pytest.raises(InputError, match="code page"):
        load("links.csv", "a,b\nコア,x".encode("cp932"))
