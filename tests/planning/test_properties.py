"""What must hold on any network, from files to JSON, against networkx."""

import os
import random
from functools import cache
from itertools import combinations

import pytest

from netsensor.topology.model import Link
from tests.planning.reference import CATALOGUE, MBPS, Case, column, fits, work

ROUNDS = int(os.environ.get("ROUNDS", 1))  # more, for a longer search by hand


def seeds(number):
    return pytest.mark.parametrize("seed", range(number * ROUNDS))


def routing_flags(link_failures):
    return [] if link_failures is None else ["--routing", "igp", "--link-failures", link_failures]


def some_boxes(rng, case, catalogue):
    """On ports, neighbours, bundles or whole nodes; some pinned, and some beyond their rating."""
    for number in range(rng.randrange(4)):
        node = rng.choice(case.routers)
        box = {"name": f"old-{number}", "node": node, "pinned": rng.random() < 0.2}
        box |= (
            {"model": rng.choice(CATALOGUE)["model"]}
            if catalogue
            else {"throughput": rng.choice([1000, 9000])}
        )
        if rng.random() < 0.75:
            links = rng.sample(list(case.at(node).values()), rng.randint(1, 2))
            box["ports"] = [
                rng.choice([link.b, link.a_port or link.b, f"ae-{link.b}" if link.a_port else link.b])
                for link in links
            ]
        case.boxes.append(box)


def planned(cli, *flags):
    run = cli("plan", "--format", "json", *flags)
    assert run.code in (0, 3), run.err
    return run.json


@seeds(40)
def test_the_worst_case_is_never_below_the_true_attack(here, cli, seed):
    rng = random.Random(seed)
    case, survive, failures = Case.random(rng, named=1), rng.randrange(2), rng.choice([None, 0, 1])
    case.policy |= {"unexplained_ports": rng.choice(["warn", "attack", "ignore"]), "default_metric": 1}
    case.policy |= {"catalogue": CATALOGUE} if seed % 3 == 0 else {}
    case.boxes = [{"name": f"old-{node}", "node": node} for node in rng.sample(case.routers, 2) if seed % 3]
    case.write(here, hidden=rng.sample(range(len(case.links)), rng.randint(1, 3)))
    goal = rng.choice([["--quality", 0.5], ["--sensors", 2], ["--max-flow", 2000]])
    flags = [*goal, "--survive", survive, *routing_flags(failures)]
    plan = planned(cli, *flags)
    if "boxes" in plan:
        ports = [(box["node"], {link["port"] for link in box["links"]}) for box in plan["boxes"]]
        sensors = [
            {at for at, link in case.at(node).items() if link.a_port in names} for node, names in ports
        ]
    else:
        sensors = [set(case.at(node)) for node in plan["sensors"]]
    true = case.attacks(sensors, 0, failures)
    assert all(bound >= attack for bound, attack in zip(column(plan, "worst_case_mbps"), true, strict=True))
    today = [set(case.at(box["node"])) for box in case.boxes]
    assert plan["worst_case_today_mbps"] >= max(case.attacks(today, 0, failures))
    bound = plan["worst_case_after_failure_mbps" if survive else "worst_case_mbps"]
    assert bound >= max(case.attacks(sensors, survive, failures))
    assert (
        plan["ports_that_matter"] or bound == plan["after_failure_mbps" if survive else "uncontrolled_mbps"]
    )
    missed = any(limit is not None and bound > limit for limit in column(plan, "limit_mbps"))
    if missed and case.policy["unexplained_ports"] == "warn":
        assert not plan["changes"]["move"] and not plan["changes"]["remove"]
    if case.policy["unexplained_ports"] == "attack":
        assert not missed or plan["status"] == "infeasible"
    assert seed % 5 or "</html>" in cli("report", "--format", "html").out
    if plan["status"] != "infeasible":
        assert (cli("verify").code, cli("record", "latest").code) == (0, 0)
        again = planned(cli, *flags)
        assert (work(again), again["worst_case_today_mbps"]) == (0, plan["worst_case_mbps"])


@seeds(40)
def test_a_recorded_plan_leaves_no_changes_and_audits_as_planned(here, cli, seed):
    rng = random.Random(seed)
    case, catalogue, failures = Case.random(rng), seed % 2, rng.choice([None, None, 1])
    case.policy |= {"catalogue": CATALOGUE} if catalogue else {}
    first, second = rng.sample(case.routers, 2)
    rules = [{}, {}, {"forbid": [first]}, {"require": [first]}, {"cost": {"nodes": {first: 2, second: 0.5}}}]
    case.policy["placement"] = rng.choice(rules)
    some_boxes(rng, case, catalogue)
    case.write(here, bundles=True)
    flags = rng.choice([["--quality", 0.5], ["--quality", 0.7, "--each-target"], ["--sensors", 3]])
    flags += rng.choice([[], [], ["--survive", 1], ["--no-worse"], ["--keep-deployed"]])
    flags += routing_flags(failures)
    plan = planned(cli, *flags)
    if plan["status"] == "infeasible":
        assert cli("record", "latest").code == 1
        return
    if catalogue:
        assert column(plan) == case.attacks(case.covered(plan["boxes"]), 0, failures)
    assert cli("verify").code == 0
    assert seed % 5 or "Steps and rollback" in cli("report").out
    if work(plan):
        assert cli("record", plan["id"], "--step", rng.randint(1, work(plan))).code == 0
    assert cli("record", plan["id"]).code == 0
    audit = cli("audit", "--format", "json", *routing_flags(failures)).json
    assert (column(audit), audit["sensors"], audit["overrun"]) == (
        column(plan),
        plan["sensors"],
        plan["overrun"],
    )
    assert audit["any_path_mbps"] == plan["any_path_mbps"]
    assert cli("verify", plan["id"]).code == 0
    again = planned(cli, *flags)
    assert (work(again), column(again), again["status"]) == (0, column(plan), "optimal")


@seeds(12)
def test_what_ifs_under_a_catalogue_credit_a_box_with_its_own_links_alone(here, cli, seed):
    rng = random.Random(seed)
    case = Case.random(rng, named=seed % 2)
    case.policy["catalogue"] = CATALOGUE
    case.write(here)
    plan = planned(cli, "--sensors", 2)
    cli("record", "latest")
    sensors = case.covered(plan["boxes"])
    twin = case.links[min(sensors[0])] if sensors else case.links[0]
    what_if = "--add-link", f"{twin.a},{twin.b},1000"
    case.links.append(Link(twin.a, twin.b, 1000 * MBPS, 1000 * MBPS))
    assert column(cli("audit", "--format", "json", *what_if).json) == case.attacks(sensors)
    assert column(planned(cli, "--sensors", 3, *what_if), "today_mbps") == case.attacks(sensors)


@seeds(15)
def test_no_link_that_a_sensor_must_inspect_can_be_dropped(here, cli, seed):
    case = Case.random(random.Random(seed))
    case.write(here)
    plan = planned(cli, "--sensors", 2)
    sensors = case.covered(plan["inspect"])
    assert case.attacks(sensors) == column(plan)
    for at, links in enumerate(sensors):
        for link in links:
            assert case.attacks([*sensors[:at], links - {link}, *sensors[at + 1 :]]) != column(plan)


@seeds(12)
def test_routed_plans_are_the_best(here, cli, seed):
    rng = random.Random(seed)
    case, survive, failures = Case.random(rng, routers=4), seed % 3 == 0, seed % 2
    case.write(here)
    subsets = [nodes for size in range(5) for nodes in combinations(case.routers, size)]
    attacks = {
        nodes: case.attacks([set(case.at(node)) for node in nodes], survive, failures) for nodes in subsets
    }
    flags = [
        *routing_flags(failures),
        "--survive",
        int(survive),
        "--solver",
        rng.choice(["ortools", "gurobi"]),
    ]

    plan = planned(cli, "--sensors", 2, *flags)
    sensors = [set(case.at(node)) for node in plan["sensors"]]
    best = min(sorted(each, reverse=True) for nodes, each in attacks.items() if len(nodes) <= 2)
    assert sorted(attacks[tuple(plan["sensors"])], reverse=True) == best
    assert column(plan, "baseline_mbps") == attacks[()]
    assert column(plan) == case.attacks(sensors, 0, failures)
    assert column(plan, "any_path_mbps") == case.attacks(sensors)

    plan = planned(cli, "--quality", 0.5, *flags)
    enough = [len(nodes) for nodes, each in attacks.items() if max(each) <= max(attacks[()]) / 2]
    assert (plan["status"] == "optimal" and len(plan["sensors"])) == (bool(enough) and min(enough))


@seeds(8)
def test_boxes_are_the_cheapest(here, cli, seed):
    rng = random.Random(seed)
    case = Case.random(rng, routers=3, extra=2)
    case.policy["catalogue"] = CATALOGUE
    case.write(here)
    loadings = [
        (spec["price"], frozenset(links))
        for node in case.routers
        for spec in CATALOGUE
        for size in (1, 2, 3)
        for links in combinations(case.at(node), size)
        if fits(spec, [case.links[at].bps // MBPS for at in links])
    ]

    @cache
    def price(links):
        ways = (cost + price(links - taken) for cost, taken in loadings if min(links, default=None) in taken)
        return min(ways, default=float("inf") if links else 0)

    every = (frozenset(each) for size in range(10) for each in combinations(range(len(case.links)), size))
    cheapest_first, limit = sorted(every, key=price), max(case.attacks()) / 4
    least = next(price(links) for links in cheapest_first if max(case.attacks([links])) <= limit)
    lowest = min(max(case.attacks([links])) for links in cheapest_first if price(links) <= 7)
    for solver in "ortools", "gurobi":
        plan = planned(cli, "--quality", 0.75, "--solver", solver)
        assert (plan["status"], plan["cost"], plan["lower_bound"]) == ("optimal", least, least)
        assert column(plan) == case.attacks(case.covered(plan["boxes"]))
        for box in plan["boxes"]:
            (spec,) = (spec for spec in CATALOGUE if spec["model"] == box["model"])
            assert fits(spec, [link["capacity_mbps"] for link in box["links"]])
        assert planned(cli, "--budget", 7, "--solver", solver)["uncontrolled_mbps"] == lowest
