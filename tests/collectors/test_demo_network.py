from collections import Counter

from netsensor.demo.workspace import example_network
from tests.lab.network import Lab
from tests.lab.workspace import Space


def directions(topology):
    sides = (side for link in topology.links for side in (link, link.facing(link.b)))
    return Counter((side.a, side.b, side.bps, side.a_port, side.metric) for side in sides)


def test_polling_the_demo_s_routers_gives_the_example_with_every_port_explained(tmp_path, cli):
    example, routers = example_network()
    with Lab(example, tmp_path, routers=routers):
        polled = Space(tmp_path, cli).collect()
    assert directions(polled) == directions(example)
    assert {each.state for each in polled.ports} == {"link", "external"}
    assert {"lldp", "ospf", "bgp"} <= {link.origin.split()[0].lower() for link in polled.links}
    assert (polled.notes, polled.routing_notes) == ((), ())
