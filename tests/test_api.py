import networkx as nx
import pytest

import netsensor
from tests.workspaces import write_workspace


def test_the_public_names():
    assert set(netsensor.__all__) == {
        "IncompleteTopologyError",
        "NetsensorError",
        "PlanResult",
        "__version__",
        "load_topology",
        "plan",
    }


def test_it_agrees_with_the_command_and_stores_nothing(here, plan_json):
    write_workspace(here)
    result = netsensor.plan(here, quality=0.7)
    assert not (here / ".netsensor").exists()
    printed = plan_json("--quality", "0.7")
    assert (result.status, list(result.sensors), result.quality) == (
        "optimal",
        printed["sensors"],
        printed["quality"],
    )
    assert result.to_dict().keys() == printed.keys()
    assert "Proven optimal" in result.render()


def test_a_graph_can_be_loaded_changed_and_planned_on(here):
    write_workspace(here)
    graph = netsensor.load_topology(here / "inventory/links.csv")
    assert isinstance(graph, nx.MultiDiGraph)
    graph.add_edge("transit-b", "dc", capacity_mbps=5000)
    assert netsensor.plan(topology=graph, sensors=4).uncontrolled_mbps == 5000


@pytest.mark.parametrize(
    "wrong", [{"quality": 2}, {"sensors": 1, "solver": "x"}, {"sensors": 1, "policy": "gone"}, {}]
)
def test_bad_input_raises_the_one_error(here, wrong):
    write_workspace(here)
    with pytest.raises(netsensor.NetsensorError):
        netsensor.plan(**wrong)
