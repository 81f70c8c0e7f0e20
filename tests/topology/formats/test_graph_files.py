import json

import networkx as nx
import pytest

from netsensor.errors import InputError
from netsensor.topology.model import Node
from tests.files.samples import LINKS, SAMPLES, TOPOLOGIES, G, gml, graphml, said, speeds


@pytest.mark.parametrize("name", TOPOLOGIES)
def test_the_format_shows_in_the_content(load, name):
    assert speeds(load("network.txt", SAMPLES[name])) == speeds(load(name, SAMPLES[name]))


def test_graphml_in_a_gml_file(load):
    assert speeds(load("net.gml", SAMPLES["net.graphml"])) == sorted(LINKS)


def test_graphml_in_the_encoding_that_it_declares(load):
    text = SAMPLES["net.graphml"].replace("utf-8", "ISO-8859-2").replace("Zürich", "Łódź")
    assert "Łódź" in load("net.graphml", text.encode("iso-8859-2")).nodes
    text = SAMPLES["net.graphml"].replace("utf-8", "GBK").replace("Zürich", "北京")
    assert "北京" in load("net.graphml", text.encode("gbk")).nodes


def test_repeated_labels_parallel_links_and_self_loops(load):
    nodes = [
        'node [ id 7 label "CERN" Internal 0 ]',
        'node [ id 9 label "CERN" ]',
        'node [ id 1 label "Gen&#232;ve" ]',
    ]
    edges = [f'edge [ source {a} target {b} LinkLabel "2x10Gb/s" ]' for a, b in ("17", "71", "19", "99")]
    topology = load("net.gml", gml(*nodes, *edges))
    assert topology.nodes == load("net.gml", gml(*nodes[::-1])).nodes
    assert topology.nodes["CERN#7"] == Node("CERN#7", external=True)
    assert speeds(topology) == [
        ("CERN#7", "Genève", 20 * G),
        ("Genève", "CERN#7", 20 * G),
        ("Genève", "CERN#9", 20 * G),
    ]
    assert topology.links[0].origin == "net.gml:5"
    assert "repeated label" in said(topology, "info")


def test_a_label_raises_the_zoos_figure_to_the_end_of_its_range(load):
    topology = load(
        "n.gml", gml('edge [ source 0 target 1 LinkSpeedRaw 1000000000.0 LinkLabel "1-2.5 Gb/s" ]')
    )
    assert topology.links[0].bps == 2_500_000_000
    assert "upper end" in said(topology, "assumed")


@pytest.mark.parametrize("label", ["e1", "e1 - e3", "DAC 3m"])
def test_an_edges_name_is_not_a_speed(load, label):
    assert load("n.gml", gml(f'edge [ source 0 target 1 label "{label}" ]')).links[0].bps is None


def test_declared_nodes_with_like_names_stay_apart_and_it_is_said(load):
    topology = load("n.gml", gml('node [ id 0 label "Fi" ]', 'node [ id 1 label "FI" ]'))
    assert set(topology.nodes) == {"Fi", "FI"}
    assert "only in case or spacing" in said(topology, "warning")


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize(
    ("name", "dump"),
    [
        ("n.graphml", lambda graph: "\n".join(nx.generate_graphml(graph))),
        ("n.gml", lambda graph: "\n".join(nx.generate_gml(graph))),
        ("n.json", lambda graph: json.dumps(nx.node_link_data(graph, edges="edges"))),
    ],
)
def test_what_networkx_writes(load, kind, name, dump):
    graph = nx.MultiGraph([("x", "ü", {"capacity": 1000}), ("x", "ü", {"Speed_Gbps": 2.5})])
    graph.add_node("x", site="ams", role="core", tags="a, b", external=True)
    topology = load(name, dump(kind(graph)))
    assert [(link.bps, link.reverse_bps) for link in topology.links] == [(G, G), (2.5 * G, 2.5 * G)]
    assert topology.nodes == {"x": Node("x", "ams", "core", ("a", "b"), True), "ü": Node("ü")}
    assert not topology.notes


def test_a_lone_arrow_is_one_way_and_it_is_said(load):
    shape = '<data key="d"><y:Shape><y:{0}Label>{1}<y:Model> </y:Model></y:{0}Label></y:Shape></data>'
    body = f'<node id="n0">{shape.format("Node", "x")}</node><node id="n1">{shape.format("Node", "y")}</node>'
    body += f'<edge source="n0" target="n1">{shape.format("Edge", "10G")}</edge>'
    topology = load("yed.graphml", graphml(body, "directed"))
    assert [(link.label, link.bps, link.reverse_bps) for link in topology.links] == [("x -- y", 10 * G, 0)]
    assert "one-way" in said(topology, "warning")


def test_batfish_edges_in_both_directions_are_one_link(load):
    edges = json.loads(SAMPLES["layer1.json"])["edges"]
    edges += [{"node1": edge["node2"], "node2": edge["node1"]} for edge in edges]
    assert len(load("layer1.json", json.dumps({"edges": edges})).links) == 3


def test_containerlab_links_that_leave_the_lab(load):
    more = '    - endpoints: ["NO:e5", "host:x"]\n    - {type: dummy, endpoint: {node: NO}}\n'
    topology = load("lab.clab.yml", SAMPLES["lab.clab.yml"] + more)
    assert (len(topology.links), topology.nodes["NO"].role) == (3, "edge")
    assert "2 links to the lab's host" in said(topology, "warning")


def test_yaml_links_know_their_lines(load):
    topology = load("links.yaml", SAMPLES["links.yaml"])
    assert [link.origin for link in topology.links] == ["links.yaml:5", "links.yaml:6", "links.yaml:9"]
    assert topology.nodes["NO"] == Node("NO", site="oslo", tags=("edge",))


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("n.gml", "graph [\n node [ id 0 ", "n.gml:2: this `.` is never closed"),
        ("n.gml", gml("node [ id 0 ]", "node [ id 0 ]"), "n.gml:3: .*used twice"),
        ("n.gml", gml('node [ id 0 label "x" ]', "edge [ source 0 target 5 ]"), "no node has the id '5'"),
        ("n.gml", gml("edge [ source 0 target 1 capacity 1 capacity 2 ]"), "several values"),
        ("n.graphml", graphml("<node>"), "n.graphml:2: not valid XML"),
        ("n.graphml", SAMPLES["net.graphml"][:-30], "not valid XML"),
        ("n.graphml", graphml("<hyperedge/>"), "hyperedges"),
        (
            "n.graphml",
            graphml('<node id="x"><data key="site">1</data><data key="site">2</data></node>'),
            "twice",
        ),
        ("n.xml", "<html/>", "not GraphML"),
        ("n.json", '{"nodes": [], "nodes": []}', "stands twice"),
        ("n.json", '{"nodes": [{"id": 1}]}', "no list 'edges'"),
        ("n.json", '{"nodes": [],\n "edges": [}', "n.json:2: not valid JSON"),
        ("n.json", '{"hello": 1}', "not a topology"),
        ("n.yaml", "links:\n- {a: x, b: y, capcity: 1G}", "n.yaml:2: .*Did you mean 'capacity'"),
        ("n.yaml", "links:\n- {a: x, b: y, capacity: 2,5G}", "comma"),
        ("n.yaml", "nodes: [{name: x}, {name: x}]", "listed twice"),
        ("n.yaml", "version: 2", "Upgrade"),
        ("n.yml", SAMPLES["lab.clab.yml"].replace('"010:e1"', '"0100:e1"'), "n.yml:10: .*Did you mean '010'"),
    ],
    ids=lambda value: value[:20],
)
def test_mistakes(load, name, content, message):
    with pytest.raises(InputError, match=message):
        load(name, content)
