import re

import pytest

from netsensor.errors import InputError
from netsensor.topology.formats import read_topology
from tests.files.samples import caveats


@pytest.mark.parametrize(
    ("name", "nodes", "links", "pairs", "with_speed", "external"),
    [
        ("batfish/layer1_topology.json", 14, 34, 29, 0, 0),
        ("containerlab/01-linux-nodes.clab.yml", 3, 3, 1, 0, 0),
        ("containerlab/bridge-and-host.clab.yml", 3, 2, 1, 0, 0),
        ("containerlab/clos02.clab.yml", 14, 16, 16, 0, 0),
        ("nodelink/germany50.json", 50, 88, 88, 0, 0),
        ("repetita-rf3967.graph", 79, 147, 147, 147, 0),
        ("zoo/Garr201201.graphml", 61, 89, 75, 77, 13),
        ("zoo/Geant2012.graphml", 40, 61, 61, 39, None),
        ("zoo/Interoute.gml", 110, 156, 146, 0, None),  # without its two self-loops
        ("zoo/Kdl.gml", 754, 899, 895, 0, None),
        ("zoo/Ntt.gml", 47, 216, 63, 216, None),
        ("zoo/SwitchL3.graphml", 42, 63, 63, 63, 12),
    ],
)
def test_counts(shared, name, nodes, links, pairs, with_speed, external):
    topology = read_topology(shared / "data/files" / name)
    assert (len(topology.nodes), len(topology.links)) == (nodes, links)
    assert len({frozenset((link.a, link.b)) for link in topology.links}) == pairs
    assert sum(link.bps is not None for link in topology.links) == with_speed
    assert external in (None, sum(node.external for node in topology.nodes.values()))
    assert not any(name.isdigit() for name in topology.nodes)
    assert not re.search("may raise|beside the speed|count of|one-way", caveats(topology))


def test_netbox_cables_say_what_is_missing(shared):
    with pytest.raises(InputError, match=r"28 cables of 31 .* mapping of front ports to rear ports"):
        read_topology(shared / "data/files/netbox/colo_cables.csv")


@pytest.mark.parametrize(
    ("name", "mbps"),
    [
        ("count-column/links.csv", [40_000] * 2),
        ("header-from-data/links.csv", [100_000] * 3),
        ("ifspeed/links.csv", [1000, 100]),
        ("json-index-links/net.json", [100_000] * 2),
        ("label-multiples/net.gml", [2488, 2500, 10_000, 100_000, *[20_000] * 4, 40_000, None, None]),
        ("lldp-ifname/links.csv", [None] * 2),
        ("placeholder-ports/links.csv", [100_000, 15_000, 15_000]),
        ("reverse-unit/links.csv", [100_000] * 2),
        ("unit-in-title/links.csv", [100_000] * 2),
        ("xlsx-unit-format/formats.xlsx", [*[100_000] * 9, 100]),
        ("yed-no-arrows/net.graphml", [10_000, 10_000, 100_000, 100_000]),
        ("yed-second-label/net.graphml", [100_000] * 4),
    ],
)
def test_known_cases(shared, name, mbps):
    links = read_topology(shared / "cases/files" / name).links
    assert [link.bps and link.bps // 10**6 for link in links] == mbps
    assert all(link.bps == link.reverse_bps for link in links)
