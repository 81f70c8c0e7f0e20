import json

import networkx as nx
import pytest

from netsensor.errors import InputError
from netsensor.topology.document import to_document
from netsensor.topology.graph import from_networkx
from tests.files.samples import G, gml

REPETITA = """NODES 3
label x y
ams 0.0 0.0
fra 1.0 0.0
lon 0.0 1.0

EDGES 4
label src dest weight bw delay
e0 0 1 10 10000000 4
e1 1 2 5 2500000 7
e2 1 0 30 10000000 4
e3 2 1 5 1000000 7
"""


def metrics(topology):
    return sorted(((link.a, link.b, link.metric, link.reverse_metric) for link in topology.links), key=str)


def routing(topology, kind):
    return " ".join(note.message for note in topology.routing_notes if note.kind == kind)


@pytest.mark.parametrize("title", ["metric", "IGP metric", "ospf_cost", "IS-IS Metric", "cost", "Weight"])
def test_a_table(table, title):
    topology = table(f"a,b,speed,{title},reverse {title}", "x,y,1G,10,2 000", "y,z,1G,7.0,", "z,q,1G,n/a,")
    assert metrics(topology) == [("x", "y", 10, 2000), ("y", "z", 7, 7), ("z", "q", None, None)]
    assert ("was taken as the IGP metric" in routing(topology, "warning")) == (title in ("cost", "Weight"))
    assert (topology.notes, routing(topology, "missing")) == ((), "")


def test_links_outside_the_igp_and_descriptions(table):
    topology = table(
        "a,b,speed,igp,description", "x,y,1G,no,Transit", "y,z,1G,OSPF,", "z,q,1G,bgp,", "q,r,1G,,"
    )
    assert [link.outside_igp for link in topology.links] == [True, False, True, False]
    assert (topology.links[0].description, topology.routing_notes, topology.notes) == ("Transit", (), ())


@pytest.mark.parametrize("bad", ["2.5", "$1200", "-1", "1.000", "9999999999"])
def test_what_is_no_metric_never_stops_a_file(table, bad):
    weights = table("a,b,speed,cost", "x,y,1G,10", f"y,z,1G,{bad}")
    assert metrics(weights) == [("x", "y", None, None), ("y", "z", None, None)]
    assert "links.csv:3" in routing(weights, "warning")
    named = table("a,b,speed,metric", "x,y,1G,10", f"y,z,1G,{bad}")
    assert "links.csv:3: metric" in routing(named, "missing")
    assert not routing(weights, "missing")


def test_a_metric_beats_a_price_but_not_another_metric(table):
    topology = table("a,b,cost,reverse_cost,metric", "x,y,1200,900,10")
    assert (metrics(topology), topology.routing_notes) == ([("x", "y", 10, 10)], ())
    assert "different metrics" in routing(table("a,b,ospf_cost,isis_metric", "x,y,1,2"), "missing")


def test_zero_is_valid_only_out_of_a_segment(table):
    header, segment = "a,b,metric,reverse_metric", ["x,lan,10,0", "lan,y,0,20"]
    assert metrics(table(header, *segment)) == [("lan", "y", 0, 20), ("x", "lan", 10, 0)]
    assert not table(header, *segment, "lan,server,,").routing_notes
    for rows in (["x,y,0,"], [*segment, "lan,z,5,5"]):
        assert "shared segment" in routing(table(header, *rows), "missing")


@pytest.mark.parametrize(
    ("title", "one", "other", "refused"),
    [
        ("OSPF area", "0", "0.0.0.0", False),
        ("area", "0", "0.0.0.1", True),
        ("level", "L2", "2", False),
        ("isis_level", "1", "2", True),
        ("igp", "ospf", "isis", True),
    ],
)
def test_several_areas(table, title, one, other, refused):
    topology = table(f"a,b,speed,metric,{title}", f"x,y,1G,1,{one}", f"y,z,1G,1,{other}", "z,q,1G,1,")
    assert ("more than one" in routing(topology, "missing"), topology.notes) == (refused, ())


def test_a_row_for_each_direction(table):
    rows = ["x,y,1G,1", "y,x,1G,2", "z,y,1G,4", "y,z,1G,3", "x,z,1G,5", "z,x,1G,"]
    assert metrics(table("a,b,speed,metric", *rows)) == [
        ("x", "y", 1, 2),
        ("x", "z", 5, None),
        ("y", "z", 3, 4),
    ]
    assert metrics(table("a,b,metric,a_port,b_port", "y,x,2,e2,e1", "x,y,1,e1,e2")) == [("x", "y", 1, 2)]
    both = [("x", "y", 1, 2), ("y", "x", 2, 1)]
    assert metrics(table("a,b,speed,metric,reverse_speed", "x,y,1G,1,0", "y,x,1G,2,0")) == both
    assert metrics(table("a,b,speed,metric", *rows[:2])) == both
    assert "another metric" in routing(table("a,b,speed,metric", *rows[:3]), "missing")
    contradicted = table("a,b,metric,reverse_metric,a_port,b_port", "x,y,1,9,e1,e2", "y,x,2,1,e2,e1")
    assert "contradicts" in routing(contradicted, "missing")


def test_graphs(load):
    graph = nx.DiGraph([("x", "y", {"weight": 1}), ("y", "x", {"weight": 2})])
    for topology in (
        from_networkx(graph),
        load("n.graphml", "\n".join(nx.generate_graphml(graph))),
        load("n.gml", "\n".join(nx.generate_gml(graph))),
        load("n.json", json.dumps(nx.node_link_data(graph, edges="edges"))),
    ):
        assert metrics(topology) == [("x", "y", 1, 2)]
    assert metrics(load("n.gml", gml("edge [ source 0 target 1 weight 0.37 ]"))) == [("0", "1", None, None)]


def test_an_undirected_networkx_graph_cannot_say_which_metric_is_reverse():
    topology = from_networkx(nx.Graph([("x", "y", {"metric": 1, "reverse_metric": 2})]))
    assert "no direction" in routing(topology, "missing")


def test_yaml(load):
    text = """nodes: [{name: x, asn: AS64500}, {name: y, asn: [64501, 64502]}]
links:
  - {a: x, b: y, metric: 10, description: to y}
  - {a: y, b: z, metric: 10, reverse_metric: 20}
  - {a: z, b: x, igp: false}
"""
    document = to_document(load("n.yaml", text))
    assert [node.get("asns") for node in document["nodes"]] == [[64500], [64501, 64502], None]
    keys = "metric", "reverse_metric", "description", "outside_igp"
    assert [tuple(map(edge.get, keys)) for edge in document["edges"]] == [
        (10, 10, "to y", None),
        (None, None, None, True),
        (10, 20, None, None),
    ]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("metric: 2.5", "whole number"),
        ("metric: 0", "shared segment"),
        ("metric: 1, igp: no", "has no metric"),
    ],
)
def test_mistakes_in_yaml(load, keys, message):
    with pytest.raises(InputError, match=f"n.yaml:2: .*{message}"):
        load("n.yaml", f"links:\n- {{a: x, b: y, {keys}}}")


def test_repetita(load):
    topology = load("n.graph", REPETITA)
    assert metrics(topology) == [("ams", "fra", 10, 30), ("fra", "lon", 5, 5)]
    assert [(link.bps, link.reverse_bps) for link in topology.links] == [(10 * G, 10 * G), (2.5 * G, G)]
    assert (topology.notes, topology.routing_notes) == ((), ())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("e3 2 1 5 1000000 7\n", "", ":7: the number after EDGES"),
        ("e3 2 1", "e3 2 9", ":12: .*no node has the id '9'"),
        ("lon 0.0", "new york 0.0", ":5: this row has 4 values"),
        (" bw ", " speed ", "no column 'bw'"),
        ("EDGES", "LINKS", "no line `EDGES`"),
    ],
)
def test_mistakes_in_repetita(load, old, new, message):
    with pytest.raises(InputError, match=message):
        load("n.graph", REPETITA.replace(old, new))


@pytest.mark.parametrize("titles", ["a_metric,b_metric", "Metric A-Z,Metric Z-A", "ospf_cost,reverse_cost"])
def test_other_names_for_the_two_directions(table, titles):
    assert metrics(table(f"a,b,{titles}", "x,y,1,2")) == [("x", "y", 1, 2)]


def test_a_column_that_may_change_the_routes(table):
    assert "'metric_return' was not read" in routing(table("a,b,metric,metric_return", "x,y,1,2"), "warning")
