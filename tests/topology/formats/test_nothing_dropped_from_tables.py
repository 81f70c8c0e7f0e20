"""Whatever in a table may raise a capacity is read, or the plan says that it was not."""

import pytest

from netsensor.errors import InputError
from tests.files.samples import G, caveats, rates, said

M = 10**6


@pytest.mark.parametrize("title", ["count", "Qty", "# of links", "LAG members", "num_links", "Parallel"])
def test_a_count_multiplies_both_directions(table, title):
    topology = table(
        f"a,b,speed,reverse_speed,{title}", "x,y,25G,1G,3", "y,z,25G,,", "z,q,25G,,x2", "q,x,,,2"
    )
    assert {link.label: (link.bps, link.reverse_bps) for link in topology.links} == {
        "x -- y": (75 * G, 3 * G),
        "y -- z": (25 * G, 25 * G),
        "z -- q": (50 * G, 50 * G),
        "q -- x": (None, None),
    }
    assert "2 links with a count of members, taken" in said(topology, "assumed")
    assert "count of members but no speed" in said(topology, "assumed")


def test_a_total_is_not_multiplied_again(table):
    topology = table("a,b,Total capacity,members", "x,y,75G,3")
    assert (rates(topology), caveats(topology)) == ([75 * G], "")


@pytest.mark.parametrize(
    ("title", "cell"),
    [
        ("Anzahl", "3"),
        ("lanes", "4"),
        ("count", "three links"),
        ("count", "2-4"),
        ("members", "et-1 et-2"),
        ("speed", "100G"),
        ("Upgrade to", "100"),
        ("b_to_a", "100000"),
        ("Burst (Gbps)", "40"),
        ("notes", "now 4x25G"),
        ("comment", "dual links"),
        ("type", "100GBASE-LR4"),
        ("Einheit", "Gbit/s"),
        ("", "x4"),
    ],
)
def test_another_column_that_may_raise_a_link_is_a_warning(table, title, cell):
    topology = table(f"a,{title},b,capacity", "q,,x,25G", f"x,{cell},y,25G")
    assert rates(topology) == [25 * G] * 2
    assert "links.csv:3" in caveats(topology)
    assert f"may raise the capacity of 1 link, but was not counted: '{cell}'" in caveats(topology)


def test_ordinary_columns_need_no_warning(table):
    topology = table(
        ",id,a,b,speed,Length (km),cost,VLAN,Circuit ID,type,status,notes,Commit (Gbps),lanes,Installed",
        "7,12,x,y,25G,80,1200,300,88412,25GBASE-LR,up,LAG member to dual-homed y,10,1,2024-03-01",
    )
    assert not caveats(topology)


@pytest.mark.parametrize(
    "rows",
    [
        ["Core links - Gbps", "a,b,speed", "x,y,40"],
        ["# capacities are in G", "a,b,speed", "x,y,40"],
        ["Report,,gigabits per second", "a,b,speed", "x,y,40"],
        ["a,b,speed", "x,y,40", "# unit: Gb/s"],
        ["a,b,speed,all in Gbit/s", "x,y,40"],
        ["In GB/s", "a,b,speed", "x,y,5"],
        ["a,b,speed,reverse_gbps", "x,y,40,40"],
        ["a,b,Gbps,reverse_speed", "x,y,40,40"],
    ],
)
def test_a_unit_elsewhere_in_the_file(table, rows):
    topology = table(*rows)
    assert [(link.bps, link.reverse_bps) for link in topology.links] == [(40 * G, 40 * G)]
    assert "a bare 1 under" in said(topology, "assumed")


def test_a_figure_in_a_title_is_no_unit_and_two_units_are_refused(table):
    assert rates(table("The 100 Gbps backbone, in Germany", "a,b,speed", "x,y,40")) == [40 * M]
    assert rates(table("Core in Gbit/s and access in Mbit/s", "a,b,speed", "x,y,40G")) == [40 * G]
    with pytest.raises(InputError, match=r"several units.*speed \(Gbps\)"):
        table("Core in Gbit/s and access in Mbit/s", "a,b,speed", "x,y,40")


@pytest.mark.parametrize(
    "rows", [["a,b,speed,unit", "x,y,40,Gbps", "y,z,40,"], ["a,b,speed,reverse_speed", "y,z,40G,40"]]
)
def test_a_number_that_lacks_its_neighbours_unit(table, rows):
    assert "no unit where others have one, taken in Mbit/s: y -- z" in caveats(table(*rows))


def test_snmp_speeds(table):
    rows = ["x,y,1000000000,1000", "y,z,64000,0", "z,q,4294967295,40000"]
    assert rates(table("a,b,ifSpeed,ifHighSpeed", *rows)) == [G, 64_000, 40 * G]
    assert rates(table("a,b,ifSpeed,mtu", *rows)) == [G, 64_000, None]
    assert "less than 1 Mbit/s" in caveats(table("a,b,ifSpeed,mtu", *rows))
    assert rates(table("a,b,if_speed", "x,y,10000")) == [10 * G]
    assert "100 Tbit/s or more" in caveats(table("a,b,speed", "x,y,1000000000"))


@pytest.mark.parametrize("port", ["tbc", "?", "-", "N/A", "new", "0", "xe-0/0/x", "Gi0/?", "TBD1"])
def test_a_placeholder_does_not_prove_two_rows_to_be_one_link(table, port):
    topology = table("a,b,speed,a_port,b_port", f"x,y,1G,{port},{port}", f"y,x,1G,{port},{port}")
    assert rates(topology) == [G, G]


def test_ports_that_every_link_has_prove_little(table):
    topology = table("a,b,speed,a_port,b_port", *(f"{ends},1G,1,1" for ends in ("x,y", "y,x", "x,z", "y,z")))
    assert "other links have the same port names" in caveats(topology)


@pytest.mark.parametrize("ports", ["et-0/0/1-4", "e1; e2", "Gi0/1 + Gi0/2", "swp[1-4]"])
def test_several_ports_in_one_cell(table, ports):
    assert "several ports" in caveats(table("a,b,speed,a_port", f"x,y,1G,{ports}"))
    assert not caveats(table("a,b,speed,a_port,b_port", "x,y,1G,e1-1,ethernet-1/1"))


def test_lldp_tables_name_their_ports(table):
    topology = table("Hostname,ifName,peerHostname,peerIfname,speed", "x,e1,y,e7,1G", "y,e7,x,e1,1G")
    assert [link.label for link in topology.links] == ["x e1 -- y e7"]
    assert table("a,b,a_port,ifname", "x,y,e1,e2").links[0].a_port == "e1"


@pytest.mark.parametrize("rows", [["von,nach,Tempo", "A,B,1G", "B,C,1G"], ["B,A,1000", "A,C,1000"]])
def test_a_row_with_a_speed_is_no_header(table, rows):
    with pytest.raises(InputError, match="no header row"):
        table(*rows)


@pytest.mark.parametrize(
    "rows", [["A,B", "B,C"], ["von,nach", "A,B", "C,D"], ["p,q,1G", "a,b,speed", "x,y,1G"]]
)
def test_a_link_that_may_be_lost_to_the_header(table, rows):
    assert "may be a link" in caveats(table(*rows))
    assert not caveats(table("Exported,2026-01-05", "a,b,speed", "a,b,1G"))


def test_a_markdown_table_in_a_code_block(table):
    rows = ["Here it is:", "```", "| a | b | speed |", "|---|:--|--:|", "| x | y | 1G |", "```"]
    assert (rates(table(*rows)), caveats(table(*rows))) == ([G], "")
    assert "1 row after the Markdown code block" in caveats(table(*rows, "| y | z | 1G |"))


@pytest.mark.parametrize(
    ("cell", "bps"),
    [
        ((40, '0" GbE"'), 40 * G),
        ((40, r"#,##0\ \G\b\i\t\/\s_)"), 40 * G),
        ((40, 'General"G"'), 40 * G),
        ((40, "0 [$Gbps]"), 40 * G),
        (("40", '@"G"'), 40 * G),
        ((2.5, '[Blue]0"G";[Red]-0"G"'), 2500 * M),
        ((2500, '0.0,"G"'), 2500 * M),
        ((4e10, '0,,,"G"'), 40 * G),
        ((400, '[<1000]0"M";0,"G"'), 400 * M),
        ((4000, '[<1000]0"M";0,"G"'), 4 * G),
        ((4, '0"x10G"'), 40 * G),
        ((4000, "#,##0.00_);(#,##0.00)"), 4 * G),
        ((4000, "0.0E+00"), 4 * G),
    ],
)
def test_a_cells_format_gives_its_unit(workbook, cell, bps):
    assert rates(workbook(Links=[["a", "b", "speed"], ["x", "y", cell]])) == [bps]


def test_a_format_that_is_no_unit_is_refused(workbook):
    with pytest.raises(InputError, match="'4 waves' is not a rate"):
        workbook(Links=[["a", "b", "speed"], ["x", "y", (4, '0" waves"')]])


@pytest.mark.parametrize(
    ("rows", "warned"),
    [
        ([["von", "nach"], ["X", "y"]], True),
        ([["PoP A", "PoP Z"], ["p", "q"]], True),
        ([["p", "q", "100G"]], True),
        ([["Speeds are in Gbit/s"]], True),
        ([["name", "site"], ["x", "ams"], ["y", "fra"]], False),
        ([["Kept by the NOC"]], False),
    ],
)
def test_another_sheet(workbook, rows, warned):
    topology = workbook(Links=[["a", "b", "speed"], ["x", "y", "1G"]], More=rows)
    assert "the sheet 'More' was left out" in said(topology, "warning" if warned else "info")
