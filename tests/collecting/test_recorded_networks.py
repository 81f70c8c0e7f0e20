"""Whole networks with LLDP off, polled over SNMP."""

import json
import shutil
from collections import Counter

import pytest

from netsensor.demo.simulator import HOST, snmpsim
from netsensor.topology.document import from_document


@pytest.mark.parametrize(
    ("case", "keys"),
    [
        ("dark-frr", {"ospf": "ospf_costs", "isis": "isis_metrics"}),
        ("dark-ospf", {"ospf": "metrics"}),
        ("dark-isis", {"isis": "metrics"}),
    ],
)
def test_links_and_metrics_are_the_true_ones(space, shared, case, keys):
    data = shutil.copytree(shared / "cases/collect" / case, space.root / "data")
    truth = json.loads((data / "truth.json").read_text())
    devices = [{"name": path.stem, "snmp": {"community": path.stem}} for path in data.glob("*.snmprec")]
    with snmpsim(data, space.root) as port:
        inventory = {
            "defaults": {"timeout": "60s", "snmp": {"port": port}},
            "devices": [each | {"host": HOST} for each in devices],
        }
        space.inventory(inventory)
        topology = space.collect()
    found = Counter()
    for link in topology.links:
        found[frozenset("outside" if topology.nodes[end].external else end for end in (link.a, link.b))] += (
            link.bps
        )
    assert found == {frozenset((a, b)): mbps * 10**6 for a, b, mbps in truth["pairs"]}
    for igp, key in keys.items():
        space.inventory(inventory | {"igp": igp})
        topology = from_document(space.run("links", "--format", "json").json)
        inner = [link for link in topology.links if not link.outside_igp]
        both = {(each.a, each.b, each.metric) for link in inner for each in (link, link.facing(link.b))}
        assert both == {
            way for a, b, *metrics in truth[key] for way in ((a, b, metrics[0]), (b, a, metrics[-1]))
        }
        assert not [note for note in topology.routing_notes if note.kind == "missing"]
