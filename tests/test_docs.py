"""The manual's examples run in a starter workspace, and its links lead somewhere."""

import json
import re
import shlex
from pathlib import Path

import jsonschema
import pytest
import yaml

from netsensor.starter_files import STARTER_FILES

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SCHEMA_OF = {
    "inventory.yaml": "inventory",
    "deployed.yaml": "deployed",
    "default.yaml": "policy",
    "boxes.yaml": "policy",
    "network.yaml": "topology",
}


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text())


def named_files(*names):
    """The YAML examples whose first line names their file."""
    found = [
        (block.split()[1], block)
        for page in PAGES
        for block in blocks(page, "yaml")
        if block.startswith("# ")
    ]
    return [pytest.param(path, text, id=path) for path, text in found if Path(path).name in names]


def commands(page):
    return re.findall(r"(?m)^\$ netsensor (.*)", "".join(blocks(page, "console")))


@pytest.mark.parametrize("name", ["plan.md", "boxes.md", "routing.md", "review.md", "commands.md"])
def test_commands(here, cli, name):
    cli("init")
    for block in blocks(ROOT / "docs" / name, "yaml"):
        if block.startswith("# policies/"):
            (here / block.split()[1]).write_text(block)
    assert commands(ROOT / "docs" / name)
    for command in commands(ROOT / "docs" / name):
        run = cli(*shlex.split(command))
        assert run.code == 0, f"{command}: {run.err}"


def test_the_readme_shows_the_real_plan(here, cli):
    cli("init")
    (shown,) = (block for block in blocks(ROOT / "README.md", "text") if block.startswith("Goal"))
    printed = cli("plan", "--quality", "0.8").out
    assert re.split(r"\(ortools", printed)[0] == re.split(r"\(ortools", shown)[0]


def test_the_readme_shows_the_real_work_order(here, cli):
    cli("init")
    (shown,) = (block for block in blocks(ROOT / "README.md", "text") if "To buy" in block)
    printed = cli("plan", "--policy", str(ROOT / "policies/boxes.yaml")).out
    assert all(part in printed for part in shown.split("\n\n"))


@pytest.mark.parametrize(("path", "text"), named_files("default.yaml", "deployed.yaml"))
def test_policies_and_deployments_plan(here, cli, plan_json, path, text):
    cli("init")
    (here / path).write_text(text)
    assert plan_json("--quality", "0.8")["status"] != "infeasible"


def test_python(here, cli):
    cli("init")
    (example,) = blocks(ROOT / "docs/python.md", "python")
    exec(example, names := {})
    assert names["report"].lstrip().startswith("<!DOCTYPE html>")


@pytest.mark.parametrize(
    ("path", "text"),
    [
        *named_files(*SCHEMA_OF),
        *(pytest.param(path, (ROOT / path).read_text(), id=path.name) for path in STARTER_FILES),
    ],
)
def test_json_schemas_admit_the_examples_and_refuse_a_typo(cli, path, text):
    schema, data = json.loads(cli("schema", SCHEMA_OF[Path(path).name]).out), yaml.safe_load(text)
    jsonschema.validate(data, schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(data | {"verison": 1}, schema)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    assert page == PAGES[0] or f"docs/{page.name}" in PAGES[0].read_text()
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", linked.read_text())
            assert anchor in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ]
