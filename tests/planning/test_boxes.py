"""Plans under a catalogue, and real boxes without one."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import netsensor
from netsensor.planning.pooling import with_nearest_boxes
from netsensor.solver.problem import Catalogue, Problem, Site
from tests.workspaces import words, write_workspace

LINKS = """
transit edge 100G ? up0
transit edge 10G ? up1
edge core 400G down0 up0
core dc 400G down0 ?
"""
NODES = "targets: dc\nsources: transit\n"
SMALL = "{model: S, price: 30, links: 2, max_speed: 10G, throughput: 20G}"
LARGE = "{model: L, price: 170, links: 1, max_speed: 100G, throughput: 100G}"
BOXES = f"{NODES}catalogue:\n- {SMALL}\n- {LARGE}\n"


@pytest.fixture
def workspace(here):
    return lambda policy=BOXES, boxes=None, links=LINKS: write_workspace(
        here, links, policy, boxes, columns=",a_port,b_port"
    )


def test_the_work_order_in_every_form(cli, plan_json, workspace):
    workspace(boxes="{name: ips-1, node: core, model: S, ports: []}")
    plan = plan_json("--quality", "1")
    assert (plan["cost"], plan["lower_bound"], plan["sensors"]) == (170, 170, ["edge"])
    assert plan["boxes"][0] == {
        "name": "ips-2",
        "model": "L",
        "node": "edge",
        "new": True,
        "links": [{"port": "up0", "neighbour": "transit", "capacity_mbps": 100000}],
    }
    shown = words(cli("report", "--format", "table").out)
    assert "+ add ips-2 L edge up0 ~ move ips-1 S core -> edge up1" in shown
    assert "To buy: 1 x L, for 170 in total." in shown
    assert cli("report", "--format", "csv", "--table", "materials").out.splitlines()[1:] == ["L,1,170,170"]
    assert (
        "ips-1,S,edge,move,up1,transit,10000," in cli("report", "--format", "csv", "--table", "cabling").out
    )
    report = cli("report").out
    assert "| Total |  |  | 170 |" in report
    assert "1 link, 100 Gbit/s in all. Worst load 100 Gbit/s; rating 100 Gbit/s." in report
    assert "| 1.1 | Put it inline on the link from edge up0 to transit |  | 90.9% | 10 Gbit/s |" in report
    assert "| 2.1 | Take it off the link from edge up0 to transit |  | 0% | 110 Gbit/s |" in report
    assert "L,1,170,170" in netsensor.plan(quality=1).render("csv", table="materials")
    assert cli("history", "--format", "json").json["plans"][0]["cost"] == 170


def test_new_cabling_names_the_links_that_it_leaves(cli, workspace):
    workspace(boxes="{name: x, node: edge, model: L, ports: [up1]}")
    assert "~ re-cable x L edge up0; off up1" in words(cli("plan", "--quality", "0.9").out)
    assert (
        len(cli("plan", "--quality", "0.9", "--keep-deployed", "--format", "json").json["changes"]["add"])
        == 1
    )


def test_a_box_that_is_not_needed_stays_as_spare(cli, workspace):
    workspace(
        boxes="{name: x, node: edge, model: L, ports: up0}, {name: y, node: edge, model: S, ports: up1}"
    )
    run = cli("plan", "--quality", "0.9", "--detailed-exitcode")
    assert (run.code, "spare y S edge up1" in words(run.out)) == (0, True)


def test_long_names_stay_whole_at_80_columns(cli, workspace):
    router, port = "er1.frankfurt2.backbone.example.net", "HundredGigE0/0/0/10"
    workspace(
        BOXES.replace("L,", "Rampart 400 Carrier Edition,"),
        links=LINKS.replace("edge", router).replace("up0", port),
    )
    out = cli("plan", "--quality", "1").out
    assert max(map(len, out.splitlines())) <= 80
    assert {router, port} <= set(out.split())


def test_fitting_costs_are_in_the_bill(cli, plan_json, workspace):
    workspace(BOXES + "placement: {cost: {default: 5}}")
    assert plan_json("--quality", "1")["cost"] == 210
    assert "fitting at a node,2,5,10" in cli("report", "--format", "csv", "--table", "materials").out


def test_the_frontier_goes_by_price(cli, workspace):
    workspace()
    points = cli("frontier", "--format", "json").json["points"]
    assert [(each["cost"], each["uncontrolled_mbps"]) for each in points] == [
        (0, 110000),
        (30, 100000),
        (170, 10000),
        (200, 0),
    ]


def test_a_goal_that_no_model_meets_says_what_would(plan_json, workspace):
    workspace(f"{NODES}catalogue: [{SMALL}]")
    remedy = plan_json("--quality", "0.9", code=3)["obstacle"]["remedies"][0]
    assert remedy.startswith("No model fits") and "edge up0 to transit (100 Gbit/s)" in remedy
    assert "one of 100 Gbit/s the slowest" in remedy


@pytest.mark.parametrize("method", ["mip", "iterative", "iterative-mip"])
def test_the_papers_methods_refuse_a_catalogue(cli, workspace, method):
    workspace()
    run = cli("plan", "--quality", "0.9", "--method", method)
    assert (run.code, "knows no catalogue" in words(run.err)) == (1, True)


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        (SMALL, "two models are named 'S'. Give each"),
        (LARGE.replace("links: 1", "links: 0"), "Give the number of its port pairs"),
        (LARGE.replace("170", "-1"), "is not a cost. Write it like"),
        (LARGE.replace("max_speed", "maxspeed"), "Did you mean 'max_speed'?"),
        (LARGE.replace("100G}", "100}"), "A bare number is Mbit/s"),
        (LARGE.replace("}", ", oversubscription: 0.5}"), "1 or more"),
    ],
)
def test_a_bad_catalogue_names_file_line_and_remedy(cli, workspace, entry, message):
    workspace(BOXES.replace(LARGE, entry))
    run = cli("plan", "--quality", "0.9")
    assert (run.code, "default.yaml:5:" in run.err, message in words(run.err)) == (1, True, True)


def test_a_lacking_port_is_an_error_and_a_gone_one_a_warning(cli, workspace):
    workspace(NODES, "{name: x, node: edge, ports: [up7]}")
    for run in cli("audit"), cli("validate"):
        assert (
            run.code,
            "deployed.yaml:2: edge has no port, bundle or neighbour 'up7'" in words(run.err),
        ) == (1, True)
    workspace(NODES, "{name: x, node: edge, ports: [up0, up1]}")
    cli("plan", "--quality", "1")
    workspace(NODES, links=LINKS.replace("up1", "up2"))
    run = cli("audit", "--format", "json")
    assert (run.json["uncontrolled_mbps"], "x protects nothing on up1" in words(run.err)) == (10000, True)


@pytest.mark.parametrize(
    ("ports", "remedy"), [("", "List the `ports`"), (", ports: transit", "beyond its rating")]
)
def test_a_box_that_does_not_fit_counts_for_nothing(cli, workspace, ports, remedy):
    workspace(boxes=f"{{name: x, node: edge, model: L{ports}}}")
    assert cli("audit", "--format", "json").json["quality"] == 0
    assert remedy in words(cli("audit").out)


def test_verify_names_the_box_that_an_upgrade_has_outgrown(cli, workspace):
    workspace()
    cli("plan", "--quality", "0.9")
    workspace(links=LINKS.replace("100G", "400G"))
    run = cli("verify")
    assert (run.code, "no longer fit their links" in words(run.out), "ips-01" in run.out) == (3, True, True)


def test_oversubscription_shows_the_figure_for_failing_open(cli, plan_json, workspace):
    workspace(BOXES.replace("100G}", "50G, oversubscription: 2}"))
    assert plan_json("--quality", "1")["overrun"]["uncontrolled_mbps"] == 100000
    cli("record", "latest")
    assert (cli("audit", "--quality", "1").code, cli("verify").code) == (0, 0)


def test_without_a_catalogue_a_box_protects_its_ports_and_is_given_more(cli, plan_json, workspace):
    workspace(NODES, "{name: x, node: edge, ports: [up1]}")
    plan = plan_json("--quality", "1")
    assert (plan["today_mbps"], plan["changes"]["recable"]) == (100000, [{"name": "x", "node": "edge"}])


def test_a_small_box_gets_a_new_one_beside_it_and_each_bears_its_own_links(here, cli, plan_json, workspace):
    workspace(NODES + "placement: {forbid: core}", "{name: x, node: edge, ports: [up1], throughput: 10G}")
    plan = plan_json("--quality", "1")
    assert (len(plan["changes"]["add"]), len(plan["changes"]["keep"]), plan["overrun"]) == (1, 1, None)
    assert (cli("verify").code, cli("record", "latest").code) == (0, 0)
    assert cli("plan", "--quality", "1", "--detailed-exitcode").code == 0
    assert cli("audit", "--quality", "1").code == 0


def test_a_box_at_the_other_end_of_a_link_shields_nothing(cli, workspace):
    boxes = (
        "{name: x, node: edge, ports: down0, throughput: 1G}, "
        "{name: y, node: core, ports: up0, throughput: 1G}"
    )
    workspace(NODES, boxes)
    assert cli("audit", "--format", "json").json["overrun"]["uncontrolled_mbps"] == 110000


def test_no_box_moves_to_where_it_would_be_overrun(cli, plan_json, workspace):
    links = LINKS + "transit stub 1G ? ?"
    for rating, moves in ("1G", 0), ("110G", 1):
        workspace(NODES, f"{{name: x, node: stub, throughput: {rating}}}", links)
        plan = plan_json("--quality", "1")
        assert (len(plan["changes"]["move"]), len(plan["changes"]["add"]), plan["overrun"]) == (
            moves,
            1 - moves,
            None,
        )


def test_an_overrun_box_gets_its_figure_in_plan_audit_and_verify(cli, workspace):
    workspace(NODES, "{name: x, node: edge, throughput: 110G}")
    cli("plan", "--quality", "1")
    workspace(NODES, links=LINKS.replace("100G", "200G"))
    runs = cli("verify"), cli("audit", "--quality", "0.9"), cli("plan", "--quality", "1"), cli("verify")
    assert [run.code for run in runs] == [3, 3, 0, 0]
    assert all("If it fails open: 210 Gbit/s (quality 0%)" in words(run.out) for run in runs)


def test_verify_takes_the_policy_that_the_plan_was_made_under(here, cli, monkeypatch):
    cli("init", "w")
    shutil.copy(Path(__file__).parents[2] / "policies/boxes.yaml", "w/policies")
    cli("plan", "--workspace", "w", "--policy", "w/policies/boxes.yaml", "--quality", "0.5")
    monkeypatch.chdir(here / "w")
    assert cli("verify", "--format", "json").json["today"]["differences"] == []
    assert "the file has changed" in cli("verify", "--policy", "policies/default.yaml").out


def test_boxes_of_one_model_never_swap_places():
    first, second = Site(0, False, (0,), 0, 0), Site(1, False, (1,), 0, 1)
    problem = Problem(2, (), (), frozenset(), deployed={first: 1, second: 1}, catalogue=Catalogue(()))
    swapped = frozenset({first._replace(box=1), second._replace(box=0, edges=(2,))})
    assert with_nearest_boxes(problem, swapped) == {first, second._replace(edges=(2,))}
    assert with_nearest_boxes(replace(problem, catalogue=None), swapped) == swapped
