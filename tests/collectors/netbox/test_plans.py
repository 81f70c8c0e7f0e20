"""Whole runs of the command line on each case."""

import pytest

from netsensor.plugins import CollectorError
from tests.collectors.netbox.real.tokens import token_of

PLAN = ("plan", "--quality", "1", "--format", "json")


@pytest.mark.parametrize(
    ("case", "gbps"),
    [
        ("one-ended", 62),
        ("fanout", 400),
        ("fanout-without-speeds", 110),
        ("fanout-of-channels", 110),
        ("fanout-behind-a-panel", 110),
        ("fan-in", 100),
        ("chain", 110),
        ("chain-that-ends-in-a-tail", 110),
        ("two-ended-transit", 110),
        ("two-ended-to-another-site", 110),
        ("mixed-network", 110),
        ("mixed-network-at-two-routers", 110),
        ("hub-and-spoke", 50),
        ("resold-network", 110),
        ("virtual", 110),
        ("virtual-over-a-network", 110),
        ("virtual-over-tails", 110),
        ("virtual-transit", 60),
        ("wireless", 20),
        ("statuses", 60),
        ("secrets", 110),
    ],
)
def test_the_attack(run_on, case, gbps):
    assert run_on(case, *PLAN).json["baseline_mbps"] == gbps * 1000


def test_a_filter_that_fits_one_member_takes_the_whole_stack(run_on):
    chosen = {"role": ["border", "router"]}
    assert run_on("stack", *PLAN, filter=chosen).json["baseline_mbps"] == 110_000


@pytest.mark.parametrize(
    ("case", "source", "gbps"),
    [
        ("two-ended-of-a-type-that-leads-outside", {"role": "wholesale"}, 110),
        ("mixed-network", "Carrier Backbone", 101),
    ],
)
def test_other_sources(run_on, case, source, gbps):
    assert run_on(case, *PLAN, sources=[source]).json["baseline_mbps"] == gbps * 1000


@pytest.mark.parametrize(
    ("case", "user", "problem"),
    [
        ("secrets", "no-secret-ports", "fewer interfaces than it counts on 1 device: second"),
        ("secrets", "no-secret-devices", "does not show 1 of the"),
        ("secrets", "no-secret-circuits", "does not show 1 of the circuits"),
        ("stack", "no-secret-devices", "fewer members than it counts on 1 device: border"),
    ],
)
def test_a_token_that_hides_a_part_fails_the_read(fetch, run_on, case, user, problem):
    with pytest.raises(CollectorError, match=problem):
        fetch(case, user=user)
    assert run_on(case, *PLAN, user=user).code == 4


@pytest.mark.parametrize(
    ("case", "gbps"),
    [
        ("box-in-line", 50),
        ("box-on-two-links", 10),
        *((f"box-half-{how}", 10) for how in ("marked", "patched", "planned")),
    ],
)
def test_a_box_protects_only_what_passes_through_it(run_on, case, gbps):
    assert run_on(case, *PLAN, box_role="ips").json["today_mbps"] == gbps * 1000


def test_an_offline_device_carries_the_attack_but_gets_no_sensor(run_on):
    plan = run_on("offline-host", *PLAN).json
    assert (plan["baseline_mbps"], plan["sensors"]) == (210_000, ["east", "edge", "west"])


@pytest.mark.parametrize(("case", "gbps"), [("marked", 145), ("loose-legs", 60), ("wave-to-a-panel", 120)])
def test_unexplained_ports_raise_the_worst_case(run_on, case, gbps):
    assert run_on(case, *PLAN).json["worst_case_today_mbps"] == gbps * 1000


def test_a_mistyped_filter_is_an_error_in_the_inventory(run_on):
    run = run_on("stack", *PLAN, filter={"roles": "router"})
    assert run.code == 1
    assert all(words in " ".join(run.err.split()) for words in ("inventory.yaml", "Did you mean 'role'?"))


def test_the_token_is_stored_nowhere(run_on, here):
    assert run_on("chain", *PLAN).code == 0
    stored = [path.read_bytes() for path in (here / ".netsensor").rglob("*") if path.is_file()]
    assert stored
    assert not any(token_of("reader").encode() in content for content in stored)
