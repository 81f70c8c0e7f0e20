import pytest

from netsensor.planning.box_names import BoxNames
from netsensor.topology.equipment import Box
from netsensor.topology.model import Node


@pytest.mark.parametrize(
    ("boxes", "node", "name"),
    [
        ("ips-bgo-01@bgo-core1 ips-bgo-02@bgo-core2", "osl-core2", "ips-osl-01"),
        ("ips-bgo-01@bgo-core1 ips-bgo-02@bgo-core2", "bgo-edge1", "ips-bgo-03"),
        ("ips-bgo-01@bgo-core1 ips-osl-01@osl-core1", "osl-core2", "ips-osl-02"),
        ("ips-bgo-01@r1/Bergen ips-bgo-02@r2/Bergen", "r3/Oslo", "ips-01"),
        ("ips-bgo-01@r1/Bergen ips-bgo-02@r2/Bergen", "r3/Bergen", "ips-bgo-03"),
        ("ips-bgo-01@r1/bgo1 ips-bgo-02@r2/bgo2", "r3/osl1", "ips-01"),
        ("ips-bergen-01@bgo-core1 ips-bergen-02@bgo-core2", "osl-core2", "ips-01"),
        ("BGO-IPS1@bgo-core1", "osl-core2", "OSL-IPS1"),
        ("wall-008@edge-1 wall-009@edge-2", "core-1", "wall-010"),
        ("ips-prod-1@r1/Bergen ips-prod-2@r2/Oslo", "r3/Molde", "ips-prod-3"),
    ],
)
def test_a_new_name_follows_the_style_but_never_carries_a_site(boxes, node, name):
    homes = dict(each.split("@") for each in boxes.split())
    nodes = [Node(*each.split("/")) for each in (*homes.values(), node)]
    standing = [Box(name=box, node=home.partition("/")[0]) for box, home in homes.items()]
    assert BoxNames(standing, {each.name: each for each in nodes}).take(nodes[-1].name) == name
