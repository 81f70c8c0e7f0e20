import json
from collections import Counter
from dataclasses import replace

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from netsensor.errors import InputError
from netsensor.names import name_key
from netsensor.notes import Note
from netsensor.topology.document import from_document, to_document
from netsensor.topology.formats import read_topology
from netsensor.topology.formats.writers import to_graphml, to_json
from netsensor.topology.graph import from_networkx, to_networkx
from netsensor.topology.model import Link, Node, PortAccount, Topology
from netsensor.units import MAX_BPS
from tests.files.samples import G, write

words = st.sampled_from(["x", "X", "010", "1", "None", "Zürich", "a b", '<&">', "a,b", '["t"]', "東京"])
maybe = st.none() | words
rates = st.none() | st.just(0) | st.integers(0, MAX_BPS)
texts = st.just("") | words
metrics = st.none() | st.sampled_from([0, 1, 10, 2**24])
notes = st.lists(st.builds(Note, st.sampled_from(["missing", "info"]), words), max_size=2).map(tuple)
accounts = st.builds(
    PortAccount,
    device=words,
    port=words,
    state=st.sampled_from(["link", "unexplained"]),
    reason=texts,
    bps=rates,
    neighbour=maybe,
    held=st.booleans(),
)
asns = st.lists(st.integers(1, 2**32 - 1), max_size=2).map(tuple)
graphs = st.builds(
    Topology.of,
    st.lists(
        st.builds(
            Node,
            words,
            maybe,
            maybe,
            st.lists(words, max_size=2).map(tuple),
            st.booleans(),
            asns,
            st.booleans(),
        ),
        max_size=3,
    ),
    st.lists(
        st.builds(
            Link,
            words,
            words,
            rates,
            rates,
            maybe,
            maybe,
            texts,
            texts,
            texts,
            metrics,
            metrics,
            texts,
            st.booleans(),
        ),
        max_size=5,
    ),
    notes,
)
topologies = st.builds(
    replace, graphs, ports=st.none() | st.lists(accounts, max_size=2).map(tuple), routing_notes=notes
)


def parts(topology):
    return (
        dict(topology.nodes),
        Counter(topology.links),
        topology.notes,
        topology.ports,
        topology.routing_notes,
    )


def arcs(topology):
    return Counter(link.facing(end) for link in topology.links for end in (link.a, link.b))


@settings(max_examples=60)
@given(topologies)
def test_documents_and_files_lose_nothing(tmp_path_factory, topology):
    assert parts(from_document(json.loads(json.dumps(to_document(topology))))) == parts(topology)
    for name, dump in (("t.json", to_json), ("t.graphml", to_graphml)):
        path = write(tmp_path_factory.getbasetemp(), name, dump(topology))
        assert parts(read_topology(path)) == parts(topology)


@settings(max_examples=60)
@given(topologies)
def test_networkx_graphs_keep_every_link_and_direction(topology):
    for graph in (
        to_networkx(topology),
        nx.node_link_graph(to_document(topology), edges="edges"),
        nx.parse_graphml(to_graphml(topology)),
    ):
        back = from_networkx(graph)
        assert (back.nodes, len(back.links), arcs(back)) == (
            topology.nodes,
            len(topology.links),
            arcs(topology),
        )
        assert parts(back)[2:] == parts(topology)[2:]


@settings(max_examples=30)
@given(topologies)
def test_the_document_does_not_depend_on_order(topology):
    turned = replace(topology, nodes=dict(reversed(topology.nodes.items())), links=topology.links[::-1])
    assert json.dumps(to_document(turned)) == json.dumps(to_document(topology))


def test_format_1_stays_as_it_is():
    link = Link("y", "x", G, 1_500_000, "e1", None, "lldp on y", "ifHighSpeed")
    topology = Topology.of([Node("x", "ams", "core", ("t",), True)], [link], [Note("missing", "z failed")])
    assert to_document(topology) == {
        "directed": False,
        "multigraph": True,
        "graph": {"netsensor_format": 1, "notes": [{"kind": "missing", "message": "z failed"}]},
        "nodes": [
            {"id": "x", "site": "ams", "role": "core", "tags": ["t"], "external": True},
            {"id": "y", "external": False},
        ],
        "edges": [
            {"source": "y", "target": "x", "source_port": "e1", "target_port": None, "from": "y"}
            | {"capacity_mbps": 1000, "reverse_capacity_mbps": 1.5}
            | {"origin": "lldp on y", "speed_origin": "ifHighSpeed"}
        ],
    }
    with pytest.raises(InputError, match="Upgrade"):
        from_document(to_document(topology) | {"graph": {"netsensor_format": 2}})


@pytest.mark.parametrize(
    ("kind", "back"), [(nx.Graph, G), (nx.MultiGraph, G), (nx.DiGraph, 0), (nx.MultiDiGraph, 0)]
)
def test_every_graph_class(kind, back):
    topology = from_networkx(kind([(1, 2, {"capacity": 1000}), (2, 3, {})]))
    assert topology.links == (Link("1", "2", G, back), Link("2", "3", None, None if back else 0))


def test_an_undirected_graph_cannot_say_which_way_is_reverse():
    with pytest.raises(InputError, match="DiGraph"):
        from_networkx(nx.Graph([("x", "y", {"capacity": 10, "reverse_capacity": 1})]))


def test_name_keys():
    assert (
        len(
            {
                name_key(name)
                for name in ("Zürich 1", "ZU\u0308RICH\u00a01", " zürich1\u200b", "\x1b[32mZürich 1\x1b[0m")
            }
        )
        == 1
    )
    assert name_key("core-1") != name_key("core1")
