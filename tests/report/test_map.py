import os
import pickle
import re
import subprocess
import sys
from dataclasses import replace
from itertools import combinations, pairwise
from random import Random
from types import SimpleNamespace

import pytest

import netsensor
from netsensor.planning.plan import OpenLink
from netsensor.report.review.map.drawing import draw_sheet
from netsensor.report.review.map.mermaid import mermaid_map
from netsensor.report.review.map.scope import map_scope
from netsensor.topology.model import Link, Node, PortAccount, Topology
from tests.report.networks import HOSTILE, carrier, hostile_workspace, regional_isp

G = 10**9


def review_of(links, targets=(), sources=(), nodes=(), changes=(), risks=None, attacks=None, ports=None):
    """The parts of a review that the map reads, with no solving. A link is "A B" or "A B GBITS"."""
    rows = [(*line.split(), 10) for line in links]
    topology = Topology.of(nodes, [Link(a, b, int(rate) * G, int(rate) * G) for a, b, rate, *_ in rows])
    policy = SimpleNamespace(sources=frozenset(sources), risks=risks or {}, ignored=frozenset())
    changes = [
        SimpleNamespace(action=action, box=box, before=a, after=b, is_work=action not in ("keep", "spare"))
        for action, box, a, b in changes
    ]
    return SimpleNamespace(
        scenario=SimpleNamespace(topology=replace(topology, ports=ports), policy=policy, targets=targets),
        plan=SimpleNamespace(changes=changes, targets=[SimpleNamespace(baseline=100 * G, after=0)]),
        links={name: [OpenLink(*link) for link in each] for name, each in (attacks or {}).items()},
    )


def review_in(folder, changed=()):
    rows = (
        (folder / "inventory/links.csv").read_text().replace("G\n", "\n").replace(",", " ").splitlines()[1:]
    )
    names = sorted({name for row in rows for name in row.split()[:2]})
    targets, sources = ([name for name in names if name.startswith(start)] for start in ("dc-", "transit-"))
    return review_of(rows, targets, sources, changes=[("add", f"ips-{node}", None, node) for node in changed])


def cards(sheet):
    return {card.name: card for card in sheet.cards}


def texts(card):
    return [line.text for line in card.lines]


def mentioned(sheet):
    return {word for card in sheet.cards for word in " ".join([card.name, *texts(card)]).split()}


def test_a_bare_table_of_an_isp_shows_every_router_in_its_city(tmp_path):
    regional_isp(tmp_path, described=False)
    scope = map_scope(review_in(tmp_path))
    routers = [card for card in scope.overview.cards if re.match(r"\w+-(core|edge|dcgw|agg)", card.name)]
    assert len(routers) == 36
    assert all(card.site == card.name[:3] for card in routers)
    assert cards(scope.overview)["dc-bgo"].site == "bgo"
    assert cards(scope.overview)["transit-a"].site is None
    assert sum(int(text.split()[0]) for card in routers for text in texts(card)) == 130 + 2  # the exchanges
    assert "inferred from the nodes' names" in scope.caption


@pytest.mark.parametrize("name", ["{site}-{role}", "{role}.{site}.example.net", "no_{site}_{role}"])
def test_sites_are_found_anywhere_in_a_name(tmp_path, name):
    carrier(tmp_path, sites=8, name=name)
    assert {card.site for card in map_scope(review_in(tmp_path)).overview.cards} == {
        f"pop{i}" for i in range(8)
    }


def test_roles_and_rows_are_not_taken_for_sites():
    grid = [f"r{x}-{y} r{x + 1}-{y}" for x in range(5) for y in range(6)]
    grid += [f"r{x}-{y} r{x}-{y + 1}" for x in range(6) for y in range(5)]
    tiers = [f"core-{i} core-{(i + 1) % 4}" for i in range(4)] + [f"agg-{i} core-{i // 3}" for i in range(12)]
    for links in (grid, tiers):
        assert {card.site for card in map_scope(review_of(links)).overview.cards} == {None}


def test_leaves_fold_unless_they_matter():
    outside = ["cust-1", "cust-2", "twin", "ix", "victim", "bridge"]
    links = ["a b", "b c", "c d", "a own-stub", "a srv-1 1", "b cust-1", "b cust-2", "b ix 100", "b victim"]
    links += ["twin a", "twin b", "bridge a", "bridge d"]
    review = review_of(
        links,
        targets=["victim"],
        nodes=[Node(name, external=True) for name in outside],
        risks={"cust-1": 0.01, "ix": 0.5},
        attacks={"victim": [("cust-1", "b", G // 10), ("b", "victim", G // 10)]},
    )
    drawn = cards(map_scope(review).overview)
    assert drawn.keys() == {"a", "b", "c", "d", "own-stub", "ix", "victim", "bridge"}
    assert texts(drawn["a"]) == ["2 leaves, 11G"]
    assert texts(drawn["b"]) == ["3 leaves, 30G", "sending 100M"]


def test_a_node_shows_each_of_its_boxes_and_its_unexplained_ports():
    changes = [("recable", "x", "a", "a"), ("spare", "y", "a", "a"), ("move", "z", "a", "b")]
    changes += [("remove", "w", "b", None), ("unlocated", "v", "gone", "gone")]
    ports = [PortAccount(device="b", port=state, state=state) for state in ("link", "unexplained")]
    drawn = cards(map_scope(review_of(["a b"], changes=changes, ports=ports)).overview)
    assert texts(drawn["a"]) == ["recable x", "spare y", "move z out"]
    assert texts(drawn["b"]) == ["move z in", "remove w", "? 1 port"]


def test_an_arrow_points_at_the_target_and_gives_the_most_to_any_one():
    attacks = {"a": [("c", "b", 3 * G), ("b", "a", 3 * G)], "b": [("c", "b", 7 * G)]}
    scope = map_scope(review_of(["a b", "b c", "b c", "c d", "c d"], ["a", "b"], ["c"], attacks=attacks))
    drawing = draw_sheet(scope.overview, scope.worst)
    for target, rate in (("a", "3G"), ("b", "7G")):
        card = next(card for card in drawing.cards if card.label == target)
        ((x, y, _),) = next(link.arrows for link in drawing.links if link.label[0] == rate)
        assert card.x - 6 <= x <= card.x + card.width + 6
        assert card.y - 6 <= y <= card.y + card.height + 6
    assert {'n2 ==>|"7G"| n1', 'n1 ==>|"3G"| n0', 'n2 ---|"2\u00d710G"| n3'} <= set(
        mermaid_map(scope)[1].split("\n")
    )


def test_a_large_network_shows_sites_and_opens_those_that_change(tmp_path):
    carrier(tmp_path)
    review = review_in(tmp_path, changed=["pop1-agg1"])
    scope = map_scope(review)
    drawn = cards(scope.overview)
    assert sum(card.site == "pop1" for card in drawn.values()) == 9
    assert texts(drawn["pop1-agg1"]) == ["add ips-pop1-agg1"]
    assert texts(drawn["pop6"]) == ["8 routers", "transit-6-1", "transit-6-2"]
    assert len(drawn) == 9 + 23
    assert not scope.details


def test_where_many_sites_change_they_open_below_and_mermaid_stays_small(tmp_path):
    carrier(tmp_path, sites=200, every=4)
    changed = [f"pop{site}-agg1" for site in range(1, 200, 4)]
    review = review_in(tmp_path, changed)
    scope = map_scope(review)
    landmarks = {*review.scenario.targets, *review.scenario.policy.sources, *(f"ips-{n}" for n in changed)}
    assert landmarks <= mentioned(scope.overview)
    assert [name for sheet in scope.details for name in cards(sheet) if name in changed] == changed
    caption, diagram = mermaid_map(scope)
    assert landmarks <= set(re.findall(r"[\w-]+", diagram))
    assert len(diagram) < 50_000
    assert diagram.count("|") // 2 == 300
    assert "leaves out 100 links" in caption


def test_names_that_say_nothing_are_grouped_by_links_alike_in_every_process(tmp_path):
    carrier(tmp_path, name="r{number}")
    review = review_in(tmp_path, changed=["r0"])
    scope = map_scope(review)
    assert "inferred from the links" in scope.caption
    assert {*review.scenario.targets, *review.scenario.policy.sources, "r0"} <= mentioned(scope.overview)
    program = (
        "import pickle, sys; from netsensor.report.review.map import drawing, scope;"
        "print(ascii(drawing.draw_sheet(scope.map_scope(pickle.load(sys.stdin.buffer)).overview, 0)))"
    )
    other = subprocess.check_output(
        [sys.executable, "-c", program], input=pickle.dumps(review), env={**os.environ, "PYTHONHASHSEED": "1"}
    )
    assert other.decode().strip() == ascii(draw_sheet(scope.overview, 0))


def test_many_sources_on_one_router_share_a_card_that_names_them_all():
    sources = [f"bot-{i}" for i in range(200)]
    scope = map_scope(review_of(["edge dc", *(f"{name} edge" for name in sources)], ["dc"], sources))
    assert sorted(texts(cards(scope.overview)["200 sources"])) == sorted(sources)


def test_routers_with_the_same_uplinks_share_a_card_unless_they_host_a_box():
    links = [f"spine-{i} tor-{j}" for i in range(4) for j in range(40)]
    drawn = cards(map_scope(review_of(links, changes=[("add", "ips-1", None, "tor-0")])).overview)
    assert drawn.keys() == {"39 routers", "tor-0", *(f"spine-{i}" for i in range(4))}
    assert set(texts(drawn["39 routers"])) == {f"tor-{j}" for j in range(1, 40)}


def test_a_dense_mesh_keeps_its_open_routes_and_says_what_it_leaves_out():
    links = [f"r{a} r{b} {1 + a}" for a, b in combinations(range(30), 2)]
    scope = map_scope(review_of(links, ["r1"], ["r0"], attacks={"r1": [("r0", "r1", G)]}))
    assert [link.attack for link in scope.overview.links if link.attack] == [G]
    assert {end for link in scope.overview.links for end in (link.a, link.b)} == set(range(30))
    assert f"the {len(links) - len(scope.overview.links)} least important" in scope.caption


def test_mermaid_draws_only_links_that_exist(tmp_path):
    regional_isp(tmp_path)
    diagram = netsensor.plan(tmp_path, quality=0.8).render("markdown").split("```mermaid")[1].split("```")[0]
    names = dict(re.findall(r'^(n\d+)[\[({]+"([\w-]+)', diagram, re.MULTILINE))
    drawn = {frozenset((names[a], names[b])) for a, b in re.findall(r"(n\d+) \S+ (n\d+)", diagram)}
    real = {frozenset((link.a, link.b)) for link in review_in(tmp_path).scenario.topology.links}
    assert drawn == {ends for ends in real if ends <= set(names.values())}
    assert len(names) == 45


def test_names_stay_inside_their_labels_in_mermaid(tmp_path):
    hostile_workspace(tmp_path)
    diagram = netsensor.plan(tmp_path, quality=1).render("markdown").split("```mermaid")[1].split("```")[0]
    assert all(line.count('"') in (0, 2) for line in diagram.splitlines())
    labels = [part for label in re.findall('"(.*)"', diagram) for part in label.split("<br>")]
    assert not set("".join(labels)) & set("<>|`&*[]")
    assert set(HOSTILE) <= {re.sub(r"#(\d+);", lambda code: chr(int(code[1])), label) for label in labels}


@pytest.mark.parametrize("seed", range(25))
def test_any_network_is_drawn_with_cards_apart_and_links_that_join_them(seed):
    random = Random(seed)
    names = [f"{'x' * random.randrange(12)}{i}" for i in range(random.randint(1, 30))]
    nodes = [
        Node(name, random.choice([None, "n", "s", "w"]), external=random.random() < 0.2) for name in names
    ]
    links = [" ".join(random.choices(names, k=2)) for _ in range(random.randrange(2 * len(names)))]
    sheet = map_scope(review_of(links, names[:1], names[1:3], nodes)).overview
    drawing = draw_sheet(sheet, 0)
    boxes = {
        each.label: (each.x, each.y, each.x + each.width, each.y + each.height) for each in drawing.cards
    }
    assert set(names[:3]) <= boxes.keys()
    for a, b in combinations(boxes.values(), 2):
        assert a[2] < b[0] or b[2] < a[0] or a[3] < b[1] or b[3] < a[1]
    for link in drawing.links:
        points = list(pairwise(map(int, re.findall(r"-?\d+", link.path))))[::2]
        for name, (x, y) in zip(link.title.split(":")[0].split(" to "), (points[0], points[-1]), strict=True):
            assert boxes[name][0] <= x <= boxes[name][2]
            assert boxes[name][1] <= y <= boxes[name][3]
