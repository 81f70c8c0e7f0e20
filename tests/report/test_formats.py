import csv
import io
import json
from html.parser import HTMLParser

import pytest
from markdown_it import MarkdownIt

from tests.report.networks import HOSTILE, hostile_workspace
from tests.workspaces import LINKS, words, write_workspace


class Page(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.tags, self.texts = set(), []
        self.feed(markup)

    def handle_starttag(self, tag, _):
        self.tags.add(tag)

    def handle_data(self, text):
        self.texts.append(text)


@pytest.fixture
def hostile(here, cli):
    hostile_workspace(here)
    assert cli("plan", "--quality", "1").code == 0
    return lambda *flags: cli("report", *flags).out


def test_names_stay_text_in_markdown(hostile):
    page = Page(MarkdownIt("commonmark", {"html": True}).enable(["table", "strikethrough"]).render(hostile()))
    assert not page.tags & {"script", "a", "img", "em", "s", "b", "ol"}
    assert {f"{name}!" for name in HOSTILE} <= set(page.texts)
    assert {"table", "details"} <= page.tags


def test_names_stay_text_on_the_terminal(hostile, cli):
    for shown in (hostile("--format", "table"), cli("audit").out):
        assert all(f"{name}!" in shown for name in HOSTILE)


def test_names_are_no_formulas_in_csv(hostile):
    changes = list(csv.DictReader(io.StringIO(hostile("--format", "csv"))))
    assert {row["to"].removeprefix("'") for row in changes} == set(HOSTILE)
    targets = list(csv.DictReader(io.StringIO(hostile("--format", "csv", "--table", "targets"))))
    assert {row["name"].removeprefix("'") for row in targets} == {f"{name}!" for name in HOSTILE}
    assert not [cell for row in changes + targets for cell in row.values() if cell.startswith(tuple("=+-@"))]


def test_control_characters_never_reach_the_terminal(here, cli):
    write_workspace(
        here, policy='targets: [dc]\nsources: ["transit-*"]\n', boxes='{name: "a\\e[2J", node: "x\\e[2J"}'
    )
    run = cli("plan", "--quality", "0.5")
    assert "\x1b" not in run.out + run.err
    assert "[2J" in run.out + run.err


def test_the_report_answers_every_question_in_order(here, cli):
    cli("init")
    cli("plan", "--quality", "0.5")
    cli("plan", "--quality", "0.8")
    report = cli("report").out
    assert [line[3:] for line in report.splitlines() if line.startswith("## ")] == [
        *(
            "What changes",
            "What it buys",
            "How sure we are",
            "Map",
            "Targets",
            "Sensors",
            "Cabling",
            "Steps and rollback",
        ),
        *("Since the last plan", "Quality against number of sensors", "Assumptions", "Provenance"),
    ]
    for part in (
        "is in transit",
        "Rollback",
        "quality 50%, now quality 80%",
        "SHA-256 of policy",
        "(as planned)",
    ):
        assert part in report


def test_a_saved_plan_needs_none_of_its_files(here, cli):
    write_workspace(here)
    before = cli("plan", "--quality", "0.5", "--format", "markdown").out
    for name in ("inventory/links.csv", "inventory/inventory.yaml", "policies/default.yaml"):
        (here / name).unlink()
    assert cli("report").out == before


@pytest.mark.parametrize("form", ["table", "markdown", "html"])
def test_an_unreachable_goal_renders_too(here, cli, form):
    write_workspace(here, LINKS + "transit-a dc 400G")
    run = cli("plan", "--quality", "1", "--format", form)
    assert run.code == 3
    assert "No placement meets the goal" in words(run.out)


@pytest.mark.parametrize("form", ["table", "markdown", "html"])
def test_a_partial_topology_marks_the_plan_and_keeps_every_box(here, cli, plan_json, form):
    write_workspace(here, LINKS + "dns spare 1G", boxes="{name: a, node: spare}")
    cli("collect", "--output", "t.json")
    document = json.loads((here / "t.json").read_text())
    document["graph"]["notes"] = [{"kind": "missing", "message": "core-9 gave no answer."}]
    (here / "t.json").write_text(json.dumps(document))
    flags = ("--topology", "t.json", "--quality", "0.5")
    assert plan_json(*flags)["changes"]["keep"] == [{"name": "a", "node": "spare"}]
    shown = cli("plan", *flags, "--format", form).out
    assert "PARTIAL" in shown
    assert "core-9 gave no answer" in shown
