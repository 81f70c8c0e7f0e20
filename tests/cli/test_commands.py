import json
import os
import pty
import subprocess
import sys

import pytest

import netsensor
from netsensor.store.documents import read_document, write_document
from tests.workspaces import LINKS, POLICY, stored_files, words, write_workspace

pytestmark = pytest.mark.usefixtures("here")


def on_a_terminal(*arguments, **environment):
    screen, line = pty.openpty()
    variables = {key: value for key, value in os.environ.items() if key != "NO_COLOR"}
    variables |= {"TERM": "xterm", "COLUMNS": "80", **environment}
    with subprocess.Popen([sys.executable, "-m", "netsensor", *arguments], stdout=line, env=variables):
        os.close(line)
        shown = b""
        try:
            while chunk := os.read(screen, 4096):
                shown += chunk
        except OSError:
            pass
    os.close(screen)
    return shown.decode()


def test_the_starter_plans_on_one_screen(cli):
    assert cli("init").code == cli("validate").code == 0
    run = cli("plan", "--quality", "0.8")
    lines = run.out.splitlines()
    assert (run.code, run.err) == (0, "")
    assert len(lines) <= 23
    assert max(map(len, lines)) <= 80
    assert all(part in run.out for part in ("+ add", "~ move", "keep", "Gbit/s", "Proven optimal", "ortools"))
    assert "\x1b" not in run.out


def test_colour_is_for_terminals_without_no_color(cli):
    cli("init")
    assert "\x1b[32m" in on_a_terminal("plan", "--quality", "0.8")
    assert "\x1b" not in on_a_terminal("plan", "--quality", "0.8", NO_COLOR="1")


def test_init_never_overwrites(here, cli):
    (here / "policies").mkdir()
    (here / "policies/default.yaml").write_text("mine")
    assert cli("init").code == 1
    assert [path.name for path in here.rglob("*.yaml")] == ["default.yaml"]
    assert (here / "policies/default.yaml").read_text() == "mine"


def test_the_workspace_comes_from_a_flag_on_either_side_or_the_environment(cli, monkeypatch):
    cli("init", "elsewhere")
    assert "netsensor init" in cli("validate").err
    assert cli("validate", "--workspace", "elsewhere").code == 0
    monkeypatch.setenv("NETSENSOR_WORKSPACE", "nowhere")
    assert cli("validate").code == 1
    assert cli("--workspace", "elsewhere", "validate").code == 0
    monkeypatch.setenv("NETSENSOR_WORKSPACE", "elsewhere")
    assert cli("validate").code == 0


def test_a_plan_outside_a_workspace_leaves_nothing_behind(here, cli):
    assert cli("plan", "--quality", "0.8").code == 1
    assert list(here.iterdir()) == []


def test_validate_reports_every_file_and_every_mistake(here, cli):
    write_workspace(here, LINKS + "dc dns ?", "targets: [dx]\nsources: [tranzit-a]", "{name: a}")
    (here / "policies/strict.yaml").write_text("target: dc")
    run = cli("validate")
    assert run.code == 1
    for part in ("deployed.yaml:2", "dc -- dns", "default.yaml:1", "default.yaml:2", "strict.yaml:1"):
        assert part in run.err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("", "there is no goal"),
        ("--quality 80", "Did you mean 80%?"),
        ("--quality 0.8 --sensors 2", "separate goals"),
        ("--sensors -1", "--sensors"),
        ("--max-flow fast", "--max-flow: 'fast' is not a rate"),
        ("--quality 0.8 --survive 2", "--survive"),
        ("--quality 0.8 --time-limit nan", "--time-limit"),
        ("--qualty 0.8", "--quality"),
        ("--quality 0.8 --solver cplex", "ortools"),
        ("--quality 0.8 --deployed gone.yaml", "gone.yaml"),
        ("--quality 0.8 --output no/such/folder", "no/such/folder"),
        ("--quality 0.8 --add-link dc,dnss,1G", "Did you mean 'dns'?"),
        ("--quality 0.8 --add-link dc,dns", "two nodes and a rate"),
        ("--quality 0.8 --upgrade-link dc,dns,1G", "Use --add-link"),
        ("--quality 0.8 --fail-sensor x", "there is no box 'x'"),
    ],
)
def test_usage_errors_exit_1_with_a_hint(here, cli, flags, message):
    write_workspace(here)
    run = cli("plan", *flags.split())
    assert (run.code, run.out) == (1, "")
    assert message in run.err


@pytest.mark.parametrize("spelling", ["0.8", "80%", "0,8", ".80"])
def test_spellings_of_a_quality(here, plan_json, spelling):
    write_workspace(here)
    assert plan_json("--quality", spelling)["goal"]["quality"] == 0.8


def test_version_and_completion(cli):
    assert cli("--version").out == f"netsensor {netsensor.__version__}\n"
    asking = {"_NETSENSOR_COMPLETE": "complete_bash", "COMP_WORDS": "netsensor plan --qua", "COMP_CWORD": "2"}
    answer = subprocess.run(
        [sys.executable, "-m", "netsensor"], env=os.environ | asking, capture_output=True, text=True
    )
    assert answer.stdout.split() == ["--quality"]


def test_help_imports_no_heavy_library():
    script = "import sys; from netsensor.cli.app import run; run(['plan', '--help']); print(*sys.modules)"
    loaded = (
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
        .stdout.splitlines()[-1]
        .split()
    )
    assert not {"jinja2", "ortools", "numpy", "networkx", "napalm", "pysnmp", "yaml"} & set(loaded)


def test_the_output_files_suffix_chooses_the_format(here, cli):
    write_workspace(here)
    run = cli("plan", "--quality", "1", "--output", "plan.json")
    assert run.out == ""
    assert json.loads((here / "plan.json").read_text())["status"] == "optimal"
    assert "only a summary" in cli("report", "plan.json").err


def test_a_redirected_result_is_utf8_and_spares_what_the_file_held(here):
    write_workspace(here, "s Zürich 1G\nZürich t 1G", "targets: t\nsources: s")
    command = [sys.executable, "-m", "netsensor", "plan", "--quality", "1", "--format", "csv", "--verbose"]
    (here / "log").write_text("earlier\n")
    for output in ([], ["--output", "/dev/stdout"]):
        with (here / "log").open("ab") as log:
            subprocess.run(
                command + output, stdout=log, env=os.environ | {"PYTHONIOENCODING": "ascii"}, check=True
            )
    assert (
        here / "log"
    ).read_bytes().decode() == "earlier\n" + "action,box,from,to\nadd,ips-01,,Zürich\n" * 2


def test_audit_gives_quality_routes_and_the_worst_failure(here, cli):
    write_workspace(here, boxes="{name: a, node: edge-1}")
    audit = cli("audit", "--format", "json").json
    assert audit["targets"][1]["routes"] == [
        {"nodes": ["transit-b", "edge-2", "core-2", "dns"], "mbps": 10_000}
    ]
    assert (audit["uncontrolled_mbps"], audit["worst_failure"]["uncontrolled_mbps"]) == (40_000, 140_000)
    assert [cli("audit", "--quality", floor).code for floor in ("0.7", "0.72")] == [0, 3]
    assert "BELOW the floor of 72%" in cli("audit", "--quality", "0.72").out


def test_what_ifs_change_the_figures_and_save_nothing(here, cli, plan_json):
    write_workspace(here, boxes="{name: a, node: edge-1}")
    cli("plan", "--quality", "0.5")
    before = stored_files(here)

    def today(*flags):
        figure = plan_json("--quality", "0.5", "--metrics-file", "m.prom", *flags)["today_mbps"]
        assert cli("audit", "--format", "json", *flags).json["uncontrolled_mbps"] == figure
        return figure

    assert today("--add-link", "transit-b,edge-2,10G") == 50_000
    assert today("--upgrade-link", "edge-2,transit-b,100G") == 100_000
    assert today("--fail-sensor", "a") == 140_000
    assert "What if a on edge-1 has failed open" in words(cli("audit", "--fail-sensor", "edge-1").out)
    assert stored_files(here) == before
    assert not (here / "m.prom").exists()


def test_frontier_in_each_format(here, cli):
    write_workspace(here, boxes="{name: a, node: edge-2}")
    frontier = cli("frontier", "--format", "json").json
    assert [(p["count"], p["uncontrolled_mbps"], p["proven"]) for p in frontier["points"]] == [
        (0, 140_000, True),
        (1, 40_000, True),
        (2, 0, True),
    ]
    assert (frontier["today"]["count"], frontier["today"]["uncontrolled_mbps"]) == (1, 100_000)
    assert cli("frontier", "--format", "csv").out.splitlines()[-1].startswith("today,1,100000,")
    assert "deployed today" in cli("frontier", "--up-to", "1").out


def test_the_frontier_starts_at_the_boxes_that_must_stay(here, cli):
    write_workspace(here, boxes="{name: a, node: dns, pinned: true}")
    points = cli("frontier", "--format", "json").json["points"]
    assert [(point["count"], "dns" in point["sensors"]) for point in points] == [
        (1, True),
        (2, True),
        (3, True),
    ]


def test_history_and_diff(here, cli):
    write_workspace(here, boxes="{name: a, node: edge-1}")
    cli("plan", "--quality", "0.5")
    links = LINKS.replace("edge-2 40G", "edge-2 100G").replace("core-2 dns 10G", "core-1 dns 10G")
    write_workspace(here, links, POLICY + "risk: {default: 0}", "{name: a, node: core-1}")
    cli("plan", "--quality", "0.6")
    newer, older = (plan["id"] for plan in cli("history", "--format", "json").json["plans"])
    assert newer in cli("history").out
    found = [
        (each["topic"], each["text"])
        for each in cli("diff", older, newer, "--format", "json").json["differences"]
    ]
    assert set(found) >= {
        ("links", "core-1 -- dns is new (10 Gbit/s)"),
        ("links", "core-2 -- dns is gone (10 Gbit/s)"),
        ("speeds", "edge-2 -- transit-b: 40 Gbit/s, now 100 Gbit/s"),
        ("policy", "added: risk: {default: 0}"),
        ("deployment", "a: node edge-1, now core-1"),
        ("goal", "quality 50%, now quality 60%"),
        ("protection", "dc today: 40 Gbit/s, now 100 Gbit/s"),
    }
    assert len(cli("diff", "--snapshots", "--format", "json").json["differences"]) == 3
    assert len(cli("history", "--snapshots", "--format", "json").json["snapshots"]) == 2
    assert [cli("diff", old, newer, "--detailed-exitcode").code for old in (older, newer)] == [2, 0]


def test_verify_sees_when_a_plan_no_longer_holds(here, cli):
    write_workspace(here)
    cli("plan", "--quality", "0.7")
    assert "still holds" in cli("verify").out
    write_workspace(here, LINKS.replace("edge-2 40G", "edge-2 100G"))
    run = cli("verify")
    assert run.code == 3
    assert "dc can receive 100 Gbit/s, above 60 Gbit/s" in words(run.out)


def test_verify_sees_a_wrong_figure_and_needs_no_workspace_or_solver(here, cli):
    write_workspace(here / "work")
    cli("plan", "--quality", "0.7", "--workspace", "work")
    document = read_document(next((here / "work/.netsensor/plans").iterdir()), "plan")
    write_document(here / "copy.json", "plan", document)
    script = (
        "import sys; from netsensor.cli.app import run; print(run(['verify', 'copy.json']), *sys.modules)"
    )
    said = (
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
        .stdout.splitlines()[-1]
        .split()
    )
    assert said[0] == "0"
    assert not [name for name in said if name.startswith(("ortools.sat", "gurobipy"))]
    document["targets"][0]["after"] -= 1
    write_document(here / "copy.json", "plan", document)
    run = cli("verify", "copy.json")
    assert run.code == 1
    assert "WRONG" in run.out
