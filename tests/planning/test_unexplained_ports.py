from dataclasses import replace

import pytest

from netsensor.topology.formats import read_topology
from netsensor.topology.formats.writers import to_json
from netsensor.topology.model import Node, PortAccount
from tests.workspaces import POLICY, words, write_workspace

G = 10**9
# The inline box on edge-2 eats LLDP, so its link to the core is not seen.
SEEN = "transit-a edge-1 100G\ntransit-b edge-2 40G\nedge-1 core 100G\ncore dc 100G\ncore dns 10G"
DARK = [("edge-2", "et1", 40 * G), ("core", "et2", 40 * G)]
BOXES = "{name: one, node: edge-1}, {name: two, node: edge-2}"


@pytest.fixture
def polled(here):
    def write(rules="", ports=DARK, boxes=BOXES, links=SEEN):
        write_workspace(here, links, POLICY + "placement: {forbid: [core]}\n" + rules, boxes)
        accounts = [PortAccount(device=a, port=b, state="unexplained", bps=bps) for a, b, bps in ports]
        topology = replace(read_topology(here / "inventory/links.csv"), ports=tuple(accounts))
        (here / "inventory/n.json").write_text(to_json(topology))
        (here / "inventory/inventory.yaml").write_text("files: [n.json]")

    return write


def test_the_worst_case_stands_beside_every_figure(cli, plan_json, polled):
    polled()
    plan = plan_json("--quality", "0.9")
    assert (plan["uncontrolled_mbps"], plan["worst_case_mbps"], plan["worst_case_today_mbps"]) == (
        0,
        40000,
        40000,
    )
    assert plan["coverage"] == {"ports": 2, "unexplained": 2, "unexplained_mbps": 80000}
    assert [(port["device"], port["port"]) for port in plan["ports_that_matter"]] == [("core", "et2")]
    first_screen = cli("report").out.partition("## Map")[0]
    for text in cli("plan", "--quality", "0.9").out, cli("audit").out, cli("verify").out, first_screen:
        assert "40 Gbit/s (quality 60%)" in words(text)
        assert "This one matters: core et2 (40 Gbit/s)" in words(text)
    assert "What is behind 2 ports is not known" in first_screen
    assert "| core et2 | 40 Gbit/s | yes |  |\n| edge-2 et1 | 40 Gbit/s | no |" in cli("report").out
    assert cli("audit", "--format", "json").json["worst_case_mbps"] == 40000
    assert cli("verify", "--format", "json").json["today"]["worst_case_mbps"] == 40000
    assert cli("frontier", "--format", "json").json["points"][-1]["worst_case_mbps"] == 40000


def test_nothing_polled_gives_no_worst_case(here, plan_json):
    write_workspace(here)
    plan = plan_json("--quality", "0.9")
    assert (plan["coverage"], plan["worst_case_mbps"], plan["worst_case_today_mbps"]) == (None, None, None)


@pytest.mark.parametrize("goal", [("--quality", "0.9"), ("--sensors", "2"), ("--max-flow", "1G")])
def test_a_box_that_may_guard_an_unseen_link_is_never_advised_away(cli, plan_json, polled, goal):
    polled()
    plan = plan_json(*goal, "--detailed-exitcode")
    assert (plan["sensors"], plan["search"]["only_adds"]) == (["edge-1", "edge-2"], True)
    assert "No box is moved or removed" in words(cli("plan", *goal).out)


def test_nor_is_it_called_spare_or_cabled_anew(plan_json, polled):
    catalogue = "catalogue: {model: M, price: 5, links: 2, max_speed: 100G, throughput: 200G}"
    polled(catalogue, boxes="{name: two, node: edge-2, model: M, ports: [et1]}")
    changes = plan_json("--quality", "0.9")["changes"]
    assert (len(changes["add"]), changes["move"], changes["recable"], changes["spare"]) == (1, [], [], [])


def test_a_box_may_go_where_the_worst_case_meets_the_goal(plan_json, polled):
    polled()
    assert plan_json("--quality", "0.6")["changes"]["remove"] == [{"name": "two", "node": "edge-2"}]


def test_a_goal_that_needs_a_box_to_go_says_what_holds_it(plan_json, polled):
    polled()
    obstacle = plan_json("--sensors", "1", code=3)["obstacle"]
    assert "unexplained ports" in obstacle["reason"]
    assert "--keep-deployed" not in str(obstacle["remedies"])


def test_ignore_shows_the_worst_case_and_advises_without_it(plan_json, polled):
    polled("unexplained_ports: ignore")
    plan = plan_json("--quality", "0.9")
    assert (plan["sensors"], plan["worst_case_mbps"]) == (["edge-1"], 40000)


def test_attack_meets_the_goal_in_the_worst_case(here, cli, plan_json, polled):
    polled("unexplained_ports: attack")
    assert "Settle the unexplained ports" in plan_json("--quality", "0.9", code=3)["obstacle"]["remedies"][0]
    assert cli("audit", "--quality", "0.9").code == 3
    (here / "policies/default.yaml").write_text(POLICY + "unexplained_ports: attack")
    plan = plan_json("--quality", "0.9", "--no-worse")
    assert (plan["sensors"], plan["worst_case_mbps"], cli("verify").code) == (["core"], 0, 0)


def test_refuse_stops_only_while_a_port_matters(cli, polled):
    polled("unexplained_ports: refuse", DARK[:1])
    assert cli("plan", "--quality", "0.9", "--keep-deployed").code == 0
    polled("unexplained_ports: refuse")
    for run in cli("plan", "--quality", "0.9"), cli("audit"), cli("verify"):
        assert (run.code, "core et2" in run.err) == (4, True)


def test_a_port_of_unknown_speed_is_bounded_only_by_the_network(cli, plan_json, polled):
    polled(ports=[("core", "et2", None)])
    assert plan_json("--quality", "0.9")["worst_case_mbps"] == 100000
    polled(ports=[("dns", "et2", None)])
    assert "unbounded (quality 0%)" in words(cli("audit").out)


def test_the_worst_case_with_a_failed_sensor_is_given_too(cli, polled):
    links = SEEN.replace("edge-1 core", "edge-1 mid 100G\nmid core")
    polled(ports=[("edge-2", "et1", 40 * G), ("mid", "et2", 40 * G)], links=links)
    out = words(cli("plan", "--quality", "0.9", "--survive", "1").out)
    assert "0 (quality 100%), or 40 Gbit/s (quality 60%) with a sensor failed" in out


def test_a_part_that_is_cut_off_gets_a_warning(cli, polled):
    polled()
    assert "Cut off from the rest of the network: edge-2, transit-b" in words(cli("audit").err)


def test_another_as_joins_no_parts_and_can_be_selected(here, cli, plan_json):
    write_workspace(here, "as1 edge-1 10G\nas2 edge-1 1G\nas2 edge-2 1G\nedge-1 dc 100G")
    topology = read_topology(here / "inventory/links.csv")
    peers = {f"as{number}": Node(f"as{number}", external=True, asns=(number,)) for number in (1, 2)}
    (here / "n.json").write_text(to_json(replace(topology, nodes={**topology.nodes, **peers})))
    for rule, baseline in {
        "sources: {ebgp: true}": 11000,
        "risk: {asns: {AS1: 0.5}}": 5000,
        "sources: {asn: 1}": 10000,
    }.items():
        (here / "policies/default.yaml").write_text(f"targets: dc\n{rule}")
        plan = plan_json("--topology", "n.json", "--sensors", "0")
        assert plan["baseline_mbps"] == baseline
        assert "Cut off from the rest of the network: edge-2." in str(plan["notes"])


def test_silent_nodes_are_named_largest_first_with_a_way_to_see_all(here, cli):
    customers = [f"a-customer-{number}" for number in range(9)]
    links = "".join(f"{name} core 1G\n" for name in customers) + "z-router core 100G\n" + SEEN
    write_workspace(
        here, links, nodes=", ".join(f"{{name: {name}, external: true}}" for name in [*customers, "z-router"])
    )
    out = words(cli("audit").out)
    assert "send nothing: z-router (100 Gbit/s), a-customer-0" in out
    assert "`netsensor audit --format json` lists all" in out
    assert len(cli("audit", "--format", "json").json["silent_nodes"]) == 10
