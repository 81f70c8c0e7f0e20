"""Whatever in a graph file may raise a capacity is read, or the plan says that it was not."""

import json

import pytest

from netsensor.errors import InputError
from netsensor.topology.formats.writers import to_json
from netsensor.topology.model import Node
from tests.files.samples import G, caveats, gml, graphml, rates


@pytest.fixture
def edge(load):
    return lambda attributes, *more: load("n.gml", gml(*more, f"edge [ source 0 target 1 {attributes} ]"))


def yed(*parts):
    line = f'<data key="d"><y:PolyLineEdge>{"".join(parts)}</y:PolyLineEdge></data>'
    return graphml(f'<edge source="x" target="y">{line}</edge>', "directed")


def arcs(topology):
    return {(a, b) for link in topology.links for a, b, bps in link.directions() if bps != 0}


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        ("none", "none", {("x", "y"), ("y", "x")}),
        ("standard", "delta", {("x", "y"), ("y", "x")}),
        ("none", "standard", {("x", "y")}),
        ("standard", "none", {("y", "x")}),
    ],
)
def test_arrowheads_give_the_directions(load, source, target, expected):
    heads = {"source": source, "target": target}
    arrows = " ".join(f'{end}Arrow "{head}"' for end, head in heads.items() if head != "none")
    as_gml = 'Creator "yFiles"\n' + gml("directed 1", f'edge [ source "x" target "y" graphics [ {arrows} ] ]')
    for topology in (
        load("n.graphml", yed(f'<y:Arrows source="{source}" target="{target}"/>')),
        load("n.gml", as_gml),
    ):
        assert arcs(topology) == expected
        assert ("one-way" in caveats(topology)) == (len(expected) == 1)


@pytest.mark.parametrize(
    ("labels", "bps", "caveat"),
    [
        (["xe-0/0/3", "40G", "xe-1/0/3"], 40 * G, ""),
        (["FE", "40G"], 40 * G, "several labels"),
        (["40G", "x2"], 80 * G, "count of members"),
        (["LAG", "40G"], 40 * G, "may multiply"),
        (["40G", "100G or more"], None, "lower limit"),
    ],
)
def test_every_label_counts(load, edge, labels, bps, caveat):
    as_graphml = load(
        "n.graphml", yed(*(f"<y:EdgeLabel>{label}</y:EdgeLabel>" for label in labels), "<y:Arrows/>")
    )
    as_gml = edge(f'label "{labels[0]}"' + "".join(f' LabelGraphics [ text "{label}" ]' for label in labels))
    for topology in as_graphml, as_gml:
        assert rates(topology) == [bps]
        assert caveat in caveats(topology) if caveat else not caveats(topology)


@pytest.mark.parametrize(
    ("attributes", "bps", "caveat"),
    [
        ('LinkSpeedRaw 1e9 LinkLabel "1 Gbps and more"', None, "only a lower limit"),
        ('LinkSpeedRaw 1e9 LinkLabel "1 Gbps (2 circuits)"', 2 * G, "count of members"),
        ('LinkSpeedRaw 1e9 LinkLabel "dual"', 2 * G, "count of members"),
        ('LinkSpeedRaw 1e9 LinkLabel "1 Gbps bundle"', G, "may multiply"),
        ('LinkSpeedRaw 1e9 LinkLabel "Glasfaser, 1 Gbps"', G, ""),
        ('LinkSpeedRaw 1e9 LinkLabel "Lit Fibre"', G, ""),
        ('LinkType "GigE" LinkLabel "IPLC GigE"', G, ""),
        ('link_speed 1 link_speed_units "Gbps"', G, ""),
        ('capacity 1 unit "Gbps"', G, ""),
        ('capacity 1000 unit "km"', G, ""),
        ('capacity "1G" count 4', 4 * G, "count of members"),
        ('label "1G" members 4', 4 * G, "count of members"),
        ('capacity "1G" label "4x1G"', G, "'label' may raise"),
        ('label "1G" description "10G since May"', G, "'description' may raise"),
        ('capacity "1G" trunks 4', G, "'trunks' may raise"),
        ('capacity "1G" label "1G to y" id 7 distance 80 betweenness 2.5', G, ""),
    ],
)
def test_other_attributes(edge, attributes, bps, caveat):
    topology = edge(attributes)
    assert rates(topology) == [bps]
    assert caveat in caveats(topology) if caveat else not caveats(topology)


def test_an_export_is_not_doubted_twice(load, edge):
    topology = edge('capacity "1G" description "10G since May"')
    assert load("n.json", to_json(topology)).notes == topology.notes


def test_the_graph_names_the_unit(load, edge):
    document = {"graph": {"unit": "Gbps"}, "nodes": [], "edges": [{"source": 1, "target": 2, "capacity": 40}]}
    body = '<desc>Speeds in Gb/s</desc><edge source="x" target="y"><data key="bw">40</data></edge>'
    for topology in (
        edge("capacity 40", 'comment "capacities in Gbit/s"'),
        load("n.json", json.dumps(document)),
        load("n.graphml", graphml(body)),
    ):
        assert rates(topology) == [40 * G]
    assert "whatever the comment" in caveats(
        load("n.yaml", "links:  # in Gbps\n- {a: x, b: y, capacity: 40}")
    )


@pytest.mark.parametrize(
    ("nodes", "ends", "labels", "caveat"),
    [
        ([{"id": "p"}, {"id": "q"}, {"id": "r"}], [(0, 2)], ["p -- r"], ""),
        ([{"name": "p"}, {"name": "q"}], [(1, 0)], ["q -- p"], ""),
        ([{"id": "p"}, {"id": "q"}], [({"id": "q", "x": 1.5}, {"id": "p"})], ["q -- p"], ""),
        ([{"id": 1}, {"id": 2}, {"id": 9}], [(0, 1), (1, 2)], ["1 -- 2", "2 -- 9"], "read as positions"),
        ([{"id": 2}, {"id": 0}, {"id": 1}], [(2, 0), (0, 1)], ["2 -- 0", "0 -- 1"], ""),
        ([{"id": 2}, {"id": 0}, {"id": 1}], [(0, 1), (2, 0)], ["0 -- 1", "2 -- 0"], "may be positions"),
        ([{"id": 1}, {"id": 2}, {"id": 3}], [(1, 2)], ["1 -- 2"], "may be positions"),
        ([{"id": "p"}, {"id": "q"}], [("p", "qq")], ["p -- qq"], "not among the nodes"),
    ],
)
def test_links_by_position(load, nodes, ends, labels, caveat):
    links = [{"source": a, "target": b} for a, b in ends]
    topology = load("n.json", json.dumps({"nodes": nodes, "links": links}))
    assert [link.label for link in topology.links] == labels
    assert caveat in caveats(topology) if caveat else not caveats(topology)


def test_containerlab_nodes_inherit_labels(load):
    lab = """topology:
  defaults: {kind: linux, labels: {site: ams, role: access}}
  kinds:
    linux: {labels: {tags: host}}
    srl: {labels: {role: core, site: fra}}
  groups:
    carriers: {kind: srl, labels: {role: transit, external: true}}
  nodes:
    p:
    q: {kind: srl}
    r: {group: carriers, labels: {site: lon}}
  links:
    - endpoints: [{node: p, interface: e1, vars: {speed: 40G}}, {node: q, interface: e1}]
      vars: {speed: 1G}
"""
    topology = load("lab.clab.yml", lab)
    assert list(topology.nodes.values()) == [
        Node("p", "ams", "access", ("host",)),
        Node("q", "fra", "core"),
        Node("r", "lon", "transit", external=True),
    ]
    assert "'speed (end 1)' may raise" in caveats(topology)


@pytest.mark.parametrize(
    ("name", "content", "kind"),
    [
        ("n.gv", 'digraph "core" {\n x -> y\n}', "a Graphviz DOT graph"),
        ("n.txt", "?SNDlib native format; type: network", "an SNDlib network"),
        ("n.xml", '<?xml version="1.0"?><gexf/>', "a GEXF graph"),
        ("n.drawio", "<mxfile></mxfile>", "a draw.io diagram"),
        ("n.json", '{"links": [{"local_port_id": 4}]}', "the LibreNMS API"),
        ("n.json", '{"elements": {"nodes": []}}', "a Cytoscape graph"),
        ("n.yml", "nodes: [x, y]\nlinks:\n- x-y\n", "a netlab topology"),
        ("n.yaml", "targets: [x]", "a policy"),
        ("n.csv", b"\x1f\x8b\x08\x00", "a compressed file"),
        ("n.txt", "some words", "no header row"),
    ],
    ids=lambda value: value[:12],
)
def test_other_formats_are_named_beside_those_that_are_read(load, name, content, kind):
    with pytest.raises(InputError, match=f"{kind}.*netsensor reads link tables.*GraphML"):
        load(name, content)
