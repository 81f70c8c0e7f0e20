from fractions import Fraction
from itertools import permutations
from pathlib import Path

import pytest

from netsensor.errors import InputError
from netsensor.policy.apply import apply_policy
from netsensor.policy.schema import parse_policy
from netsensor.topology.model import Node

NODES = {
    node.name: node
    for node in (
        Node("transit-a", role="transit", external=True),
        Node("transit-b", role="transit", external=True),
        Node("edge-1", site="ams", role="edge", tags=("old",)),
        Node("edge-2", site="ams", role="edge"),
        Node("edge-10", site="fra", role="edge"),
        Node("core-1", site="ams", role="core"),
        Node("core-2", site="fra", role="core"),
        Node("dns-1"),
        Node("dns-2"),
        Node("[red]x"),
        Node("NO"),
        Node("010"),
    )
}


def applied(text):
    return apply_policy(parse_policy(text, Path("p.yaml")), NODES)


def error_of(text):
    with pytest.raises(InputError) as caught:
        applied(text)
    return str(caught.value)


@pytest.mark.parametrize(
    ("selector", "chosen"),
    [
        ("edge-1", {"edge-1"}),
        ("' Edge-1 '", {"edge-1"}),
        ("'edge-?'", {"edge-1", "edge-2"}),
        ("{role: core}", {"core-1", "core-2"}),
        ("{site: fra}", {"edge-10", "core-2"}),
        ("{tag: old}", {"edge-1"}),
        ("{role: edge, site: ams}", {"edge-1", "edge-2"}),
        ("{external: true}", {"transit-a", "transit-b"}),
        ("'[red]x'", {"[red]x"}),
        ("NO, 010", {"NO", "010"}),
    ],
)
def test_selectors(selector, chosen):
    assert applied(f"targets: dns-1\nsources: [{selector}]").sources == chosen


def test_risk_goes_by_name_then_glob_tag_role_site_and_default():
    rules = ["default: 0.1", "sites: {ams: 0.2}", "roles: {edge: 0.3}", "tags: {old: 0.05}"]
    risks = applied(f"targets: dns-1\nrisk: {{{', '.join(rules)}}}").risks
    assert [float(risks[name]) for name in ("core-2", "core-1", "edge-2", "edge-1")] == [0.1, 0.2, 0.3, 0.05]
    risks = applied("targets: dns-1\nrisk: {tags: {old: 1}, nodes: {'edge-*': 0.6, edge-2: 0.01}}").risks
    assert (risks["edge-1"], risks["edge-2"]) == (Fraction(6, 10), Fraction(1, 100))


@pytest.mark.parametrize(
    "order", list(permutations(["'*': 0.9", "'edge-*': 0.1", "'*e-1*': 0.3", "'*ge-1': 0.2"]))
)
def test_the_longer_glob_wins_then_the_higher_risk_in_any_order(order):
    risks = applied(f"targets: dns-1\nrisk: {{nodes: {{{', '.join(order)}}}}}").risks
    assert [float(risks[name]) for name in ("core-2", "core-1", "edge-10", "edge-1")] == [0.9, 0.3, 0.1, 0.1]


def test_targets_emit_nothing():
    assert "dns-1" not in applied("targets: dns-1\nrisk: {default: 1}").risks


def test_limits_and_sources_per_target():
    policy = applied(
        "sources: transit-a\n"
        "targets: [core-1, {name: 'dns-*', limit: 1G, sources: [transit-b]}, {name: dns-2, limit: 5G}]"
    )
    assert [(target.name, set(target.sources), target.limit) for target in policy.targets] == [
        ("core-1", {"transit-a"}, None),
        ("dns-1", {"transit-b"}, 10**9),
        ("dns-2", {"transit-b"}, 5 * 10**9),
    ]
    assert policy.barred["on_sources"] == {"transit-a", "transit-b"}


def test_the_more_exact_of_forbid_and_require_wins():
    policy = applied(
        "targets: dns-1\nplacement: {forbid: ['edge-*', core-2], require: [edge-1, {role: core}]}"
    )
    assert policy.required == {"edge-1", "core-1"}
    assert policy.barred["forbid"] == {"edge-2", "edge-10", "core-2"}


def test_external_nodes_that_no_rule_names_are_pointed_out():
    assert applied("targets: dns-1\nsources: transit-a").ignored == {"transit-b"}
    assert not applied("targets: dns-1\nsources: transit-a\nrisk: {nodes: {transit-b: 0}}").ignored


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("targets: dns-1\nsorces: [edge-1]", "p.yaml:2: sorces: unknown key. Did you mean 'sources'?"),
        (
            "targets: dns-1\nplacement:\n  on_target: true",
            "p.yaml:3: placement.on_target: unknown key. Did you mean 'on_targets'?",
        ),
        (
            "targets: dns-1\nrisk:\n  nodes:\n    edge-1: 1.5",
            "p.yaml:4: risk.nodes.edge-1: '1.5' is outside 0..1",
        ),
        ("targets: dns-1\nrisk: {default: -0.1}", "p.yaml:2: risk.default: '-0.1' is not a share"),
        (
            "targets: ['dns-*']\nsources:\n  - edge-1\n  - dns-2",
            "p.yaml:4: 'dns-2' is both a source and a target",
        ),
        ("targets:\n  - dns-1\n  - dsn-2", "p.yaml:3: no node has name 'dsn-2'. Did you mean 'dns-2'?"),
        (
            "targets: dns-1\nsources: {role: transti}",
            "p.yaml:2: no node has role 'transti'. Did you mean 'transit'?",
        ),
        ("targets: dns-1\nsources: ['role:edge']", "Write {role: edge}"),
        ("targets: dns-1\nsources: [{role: core, tag: old}]", "no node has tag 'old' and role 'core'"),
        ("targets: dns-1\nplacement: {require: [transit-a]}", "An external node never hosts a sensor"),
        ("targets: dns-1\nplacement: {require: [dns-1]}", "Set placement.on_targets"),
        ("targets: dns-1\nplacement: {require: core-1, forbid: core-1}", "required, but it is forbidden"),
        ("targets: dns-1\nplacement: {cost: {default: '1,500'}}", "is not a cost"),
        (
            "targets: dns-1\ngoal: {quality: 0.8, sensors: 3}",
            "p.yaml:2: goal: quality and sensors are separate",
        ),
        ("targets: dns-1\ndefault_capacity: 0", "would hide these links"),
        ("targets: [{limit: 1G}]", "this chooses no node"),
        ("targets: []", "`targets` is empty"),
        ("", "targets: this key is required"),
        ("version: 2\ntargets: dns-1", "Upgrade netsensor"),
    ],
)
def test_mistakes_name_file_line_and_remedy(text, message):
    assert message in error_of(text)


def test_all_mistakes_come_at_once():
    assert len(error_of("targets: [x, y]\nsources: [z]\nplacement: {forbid: [w]}").splitlines()) == 4
