"""Against real FRR routers, with LLDP off."""

import json

import networkx as nx
import pytest

from netsensor.network import obtain
from netsensor.planning.inputs import gather_inputs, read_user_files
from netsensor.planning.scenario import Scenario
from netsensor.solver.goal import Goal
from netsensor.workspace import Workspace
from tests.lab.frr import COMMUNITY, Frr
from tests.lab.netsnmp import wait_for

UPSTREAM_AS = 4200000001
# Two equal paths from edge to dc, a dearer parallel link, and a metric that wraps to 10 in a byte.
LINKS = [
    ("edge", "a", 10, 10),
    ("edge", "b", 10, 10),
    ("edge", "b", 15, 15),
    ("a", "dc", 10, 30),
    ("b", "dc", 10, 10),
    ("a", "b", 20, 5),
    ("edge", "dc", 70, 266),
]
UNNUMBERED, CUT = ("b", "dc"), ("a", "dc")


@pytest.fixture(scope="module", params=["ospf", "isis"])
def lab(request):
    with Frr(request.param) as running:
        for name in ("edge", "a", "b", "dc"):
            running.add_igp_router(name)
        for link in LINKS:
            running.link(*link, unnumbered=link[:2] == UNNUMBERED)
        running.add_upstream("upstream", "edge", UPSTREAM_AS)
        running.start_all()
        yield running


def converge(lab, links):
    """Wait for the routes that networkx expects, and for the agents to tell of every neighbour."""
    graph = nx.MultiDiGraph()
    for a, b, metric, reverse_metric in links:
        graph.add_weighted_edges_from([(a, b, metric), (b, a, reverse_metric)])
    for target in graph:
        hops, _ = nx.dijkstra_predecessor_and_distance(graph.reverse(), target)
        arcs = {(name, hop) for name in hops for hop in hops[name]}
        wait_for(lambda target=target, arcs=arcs: lab.arcs_towards(target) == arcs, f"routes to {target}")
    wait_for(lambda: all(lab.adjacencies(name) == graph.out_degree(name) for name in graph), "the agents")
    wait_for(lambda: lab.walk("edge", COMMUNITY, "1.3.6.1.2.1.15.3.1.2") == ["6"], "BGP")


def test_the_plan_and_its_routes_before_and_after_a_link_goes_down(lab, space):
    devices = [{"name": name, "host": lab.hosts[name]} for name in lab.ids]
    space.inventory(defaults={"snmp": {"community": COMMUNITY}}, devices=devices, polling={"hold_links": 0})
    space.policy(targets=["dc"], sources=[{"asn": UPSTREAM_AS}])
    converge(lab, LINKS)
    plan = json.loads(lab.netsensor(space.root, "plan", "--quality", "1", "--format", "json"))
    assert (plan["sensors"], plan["baseline_mbps"]) == (["edge"], 10_000)
    assert (plan["topology"]["links"], plan["coverage"]["unexplained"]) == (len(LINKS) + 1, 0)
    before = {target: lab.arcs_towards(target) for target in lab.ids}
    assert usable_arcs(space, lab) == before

    lab.cut(*CUT)
    converge(lab, [link for link in LINKS if link[:2] != CUT])
    wait_for(
        lambda: all("2" in lab.walk(name, COMMUNITY, "1.3.6.1.2.1.2.2.1.8") for name in CUT), "ifOperStatus"
    )
    lab.netsensor(space.root, "collect")
    assert usable_arcs(space, lab) == {target: lab.arcs_towards(target) for target in lab.ids} != before


def usable_arcs(space, lab):
    """Towards each router, by the newest snapshot. The link to the upstream is outside the IGP."""
    workspace, arcs = Workspace(root=space.root), {}
    snapshot = obtain(workspace, offline=True)
    for target in lab.ids:
        space.policy(targets=[target], sources=[{"asn": UPSTREAM_AS}])
        scenario = Scenario(gather_inputs(read_user_files(workspace), snapshot), Goal(routing="igp"))
        rows, names = scenario.flows.paths[0].network.rows, scenario.names
        usable = {(names[tail], names[head]) for head, row in enumerate(rows) for tail in row}
        arcs[target] = {arc for arc in usable if set(arc) <= lab.ids.keys()}
    return arcs
