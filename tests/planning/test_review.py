import pytest

from netsensor.planning.review import review_plan
from netsensor.planning.rollout import rollback
from netsensor.store.plans import load_plan
from netsensor.store.state import State
from tests.workspaces import POLICY, write_workspace

G = 10**9


@pytest.fixture
def review(here, cli):
    def of(*flags):
        assert cli("plan", *flags).code == 0
        return review_plan(load_plan(State(here / ".netsensor"), "latest"))

    return of


def test_each_sensor_says_what_its_loss_lets_through_and_what_it_bears(here, review):
    write_workspace(
        here,
        policy=POLICY + "placement: {forbid: 'core-*'}",
        boxes="{name: a, node: edge-1, throughput: 40G}",
    )
    first, second = review("--quality", "1").duties
    assert [(each.target, each.unguarded) for each in first.exposures] == [("dc", 100 * G), ("dns", 10 * G)]
    assert (first.load, first.overloaded) == (100 * G, True)
    assert (second.load, second.rating, second.worst_without) == (40 * G, None, 40 * G)


def test_adds_come_first_a_dip_is_seen_and_the_rollback_retraces_the_steps(here, review):
    links = "s a 100G\na m 100G\nm t 100G\ns b 40G\nb t 40G"
    write_workspace(here, links, "targets: t\nsources: s\nplacement: {forbid: m}", "{name: x, node: m}")
    steps = review("--quality", "1").steps
    assert [(step.change.sentence, step.during, step.after, step.dips) for step in steps] == [
        ("add ips-01 on b", 40 * G, 0, False),
        ("move x from m to a", 100 * G, 0, True),
    ]
    assert [(step.change.sentence, step.after) for step in rollback(steps)] == [
        ("move x from a to m", 0),
        ("remove ips-01 from b", 40 * G),
    ]


def test_routes_add_up_to_each_attack(cli, review):
    cli("init")
    made = review("--quality", "0.5")
    for target in made.plan.targets:
        routes = made.routes[target.name]
        assert sum(route.bps for route in routes) == target.after
        assert all(
            route.nodes[-1] == target.name and not set(route.nodes) & set(made.plan.sensors)
            for route in routes
        )
        assert sum(link.bps for link in made.links[target.name] if link.head == target.name) == target.after
