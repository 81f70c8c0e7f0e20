"""The places where sensors can stand: on nodes, or in boxes from a catalogue."""

from netsensor.solver.flow.graph import Graph
from netsensor.solver.sites.base import Sites
from netsensor.solver.sites.nodes import NodeSites


def sites_of(graph: Graph, survive: bool = False) -> Sites:
    if graph.problem.catalogue is None:
        return NodeSites(graph)
    from netsensor.solver.sites.boxes import BoxSites

    return BoxSites(graph, graph.problem.catalogue, survive)
