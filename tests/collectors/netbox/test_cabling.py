import pytest

from tests.collectors.netbox.readings import links, ports
from tests.files.samples import G, said


def to_edge(**speeds):
    return {(*sorted(("edge", far.replace("_", "-"))), gbps): 1 for far, gbps in speeds.items()}


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        (
            "speeds",
            to_edge(
                slower_type=25, one_type=2.5, sonet=2.48832, pon=9.95328, stated=1, in_mbps=10, unknown=None
            ),
        ),
        ("panels", to_edge(core=100, duplex=10)),
        ("bridged", to_edge(switch=100) | {("Carrier bridged/1", "switch", 1): 1}),
        ("waves", to_edge(typed=10, untyped=10, chained=40)),
        ("breakouts", {("edge", "stated", 25): 4, ("edge", "typed", 10): 4, ("edge", "untyped", 25): 4}),
        (
            "many-ends",
            {("a", "b", 10): 4, ("c", "d", 10): 2, ("c", "e", 10): 2, ("h", "i", 10): 2}
            | {("f", "g", 10): 1, ("f", "g", 100): 1},
        ),
        (
            "channels",
            {("edge", "leaf", 100): 4, ("a", "b", 25): 4, ("c", "d", 100): 1, ("e", "f", 25): 4}
            | {("g", "outside", 10): 4},
        ),
    ],
)
def test_links_and_their_speeds(fetch, case, expected):
    assert links(fetch(case)) == expected


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("marked", {"edge et-1": 100, "edge et-4": 25, "edge et-5": 10, "edge fxp0": 1}),
        ("half-cabled", {"edge et-1": 100, "edge et-2": 40}),
        ("panels", {"edge et-2": 40}),
        ("bundle", {"edge et-3": 10}),
        ("loose-legs", {"edge et-1": 50}),
        ("fanout-of-all-kinds", {"edge et-1": 25}),
        ("wave-to-a-panel", {"edge et-1": 10}),
        *((case, {}) for case in ("channels", "breakouts", "statuses", "virtual", "waves", "fanout")),
    ],
)
def test_a_port_in_use_that_leads_nowhere_known_is_unexplained(fetch, case, expected):
    assert ports(fetch(case), "unexplained") == expected


def test_ports_that_carry_no_attack_are_ignored(fetch):
    assert ports(fetch("marked"), "ignored") == {"edge et-2": 40, "edge et-3": 1}
    report = fetch("half-cabled")
    assert ports(report, "ignored") == {"edge et-3": 10, "edge et-4": 10, "edge et-5": 1}
    assert links(report) == {}
    assert "management" in said(report.topology, "info")


def test_a_port_keeps_its_bundle_description_and_neighbour(fetch):
    topology = fetch("bundle").topology
    by_label = {port.label: port for port in topology.ports}
    port = by_label["edge et-1"]
    assert (port.state, port.bps, port.bundle, port.neighbour) == ("link", 10 * G, "ae0", "core")
    assert {port.description, topology.links[-1].description} == {"to the core"}
    assert by_label["edge up"].state == "external"


def test_one_ended_circuits_lead_to_external_nodes(fetch):
    topology = fetch("one-ended").topology
    node = topology.nodes["Carrier one-ended/patched"]
    assert (node.role, node.tags, node.external) == ("transit", ("carrier",), True)
    assert "commit rate" in said(topology, "warning")
    assert "send nothing: one-ended/not-cabled." in said(topology, "warning")


def test_each_leg_of_a_breakout_goes_its_own_way(fetch):
    assert links(fetch("fanout-of-all-kinds")) == to_edge(remote=25) | {
        (f"Carrier {name}", "edge", 25): 1
        for name in ("Mixed", "fanout-of-all-kinds/1", "fanout-of-all-kinds/4")
    }


def test_a_virtual_circuit_adds_nothing_to_the_ports_that_carry_it(fetch):
    assert links(fetch("virtual-over-a-network"))["Carrier Ring", "edge", 100] == 1
    assert len(fetch("virtual-over-a-network").topology.links) == 5


def test_virtual_circuits_that_the_token_may_not_view(fetch):
    report = fetch("virtual", user="basic")
    assert ports(report, "unexplained") == {"branch et-2": 100, "edge et-1": 100, "dc et-1": 100}
    assert "may not view" in said(report.topology, "warning")


def test_only_what_is_planned_or_decommissioned_is_left_out(fetch):
    report = fetch("statuses")
    circuits = {(f"Carrier statuses/{status}", "edge", 25): 1 for status in ("offline", "deprovisioning")}
    assert links(report) == circuits | to_edge(
        offline=10, decommissioning=10, on_decommissioning_cable=10, disabled=10
    )
    assert {node.name for node in report.topology.nodes.values() if node.offline} == {
        "offline",
        "decommissioning",
    }
    assert "6 links in NetBox left out as planned" in said(report.topology, "assumed")
