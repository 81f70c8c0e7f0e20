"""Whatever befalls a run, what was stored stays whole."""

import errno
import json
import os
import shutil
import signal
import subprocess
import sys
from itertools import count

import pytest

from netsensor.store.documents import read_document
from netsensor.store.state import State
from tests.workspaces import LINKS, stored_files, write_workspace

PLAN = ("plan", "--quality", "0.5", "--quiet")

# Dies at the Nth moment at which it opens a file to write, syncs, renames or deletes one.
KILLED_AT = """
import os, signal, sys
from netsensor.cli.app import run
left = int(sys.argv[1])
def tick():
    global left
    left -= 1
    if left < 0:
        os.kill(os.getpid(), signal.SIGKILL)
def audit(event, arguments):
    writes = event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)
    if writes or event in ("os.rename", "os.remove"):
        tick()
sync = os.fsync
os.fsync = lambda file: (tick(), sync(file))
sys.dont_write_bytecode = True
sys.addaudithook(audit)
sys.exit(run(sys.argv[2:]))
"""


@pytest.fixture
def planned(here, cli):
    """A workspace with one stored run, and news waiting for the next."""
    write_workspace(here, boxes="")
    cli(*PLAN, "--metrics-file", "m.prom")
    write_workspace(here, LINKS.replace("edge-2 40G", "edge-2 50G"))
    return stored_files(here)


def killed_copies(here, tmp_path_factory, *command):
    """A copy of the workspace for each moment at which the command can die, and what it had printed."""
    for moment in count():
        copy = shutil.copytree(here, tmp_path_factory.mktemp("killed") / "work")
        run = subprocess.run(
            [sys.executable, "-c", KILLED_AT, str(moment), *command], cwd=copy, capture_output=True
        )
        if run.returncode != -signal.SIGKILL:
            assert (run.returncode, moment > 3) == (0, True)
            return
        yield copy, run.stdout.decode()


def test_a_plan_killed_at_any_write_loses_no_file_and_no_news(here, cli, planned, tmp_path_factory):
    for copy, printed in killed_copies(here, tmp_path_factory, *PLAN, "--metrics-file", "m.prom"):
        assert all(
            (copy / path.relative_to(here)).read_bytes() == content for path, content in planned.items()
        )
        assert all(read_document(path, path.parent.name[:-1]) for path in stored_files(copy))
        assert "netsensor_plan_optimal" in (copy / "m.prom").read_text()
        after = cli(*PLAN, "--workspace", copy)
        assert (after.code, after.err) == (0, "")
        assert "now 50 Gbit/s" in printed + after.out
        assert not list((copy / ".netsensor").rglob("*-tmp"))


def test_a_record_killed_at_any_write_leaves_the_old_file_or_the_new(here, cli, planned, tmp_path_factory):
    old = (here / "inventory/deployed.yaml").read_text()
    seen = {
        (copy / "inventory/deployed.yaml").read_text()
        for copy, _ in killed_copies(here, tmp_path_factory, "record", "latest")
    }
    cli("record", "latest")
    assert seen == {old, (here / "inventory/deployed.yaml").read_text()}


@pytest.mark.parametrize("writes_that_fit", [0, 2])
def test_a_full_disk_is_an_error_and_prunes_no_last_copy(here, cli, planned, monkeypatch, writes_that_fit):
    calls, sync = count(), os.fsync

    def filling(file):
        if next(calls) >= writes_that_fit:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        sync(file)

    with monkeypatch.context() as full:
        full.setattr(os, "fsync", filling)
        run = cli(*PLAN, "--retain", "1", "--metrics-file", "m.prom")
    assert run.code == 1
    assert "No space left on device" in run.err
    assert sorted(path.parent.name for path in stored_files(here)) == ["plans", "snapshots"]
    assert not list(here.rglob("*-tmp"))
    assert "now 50 Gbit/s" in cli(*PLAN).out


def test_a_write_that_the_kernel_cuts_short_changes_nothing(here, planned):
    script = (
        "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (300, 300)); import netsensor.__main__"
    )
    run = subprocess.run([sys.executable, "-B", "-c", script, *PLAN], capture_output=True, text=True)
    assert (run.returncode, "cannot write it" in run.stderr) == (1, True)
    assert stored_files(here) == planned


@pytest.mark.parametrize(
    "damage",
    [lambda text: text[:100], lambda _: "", lambda _: "[]", lambda text: text.replace("50000", "10000")],
)
@pytest.mark.parametrize("kind", ["plans", "snapshots"])
def test_a_damaged_file_is_named_kept_and_passed_over(here, cli, planned, kind, damage):
    cli(*PLAN)
    newest = max((here / ".netsensor" / kind).iterdir())
    newest.write_text(broken := damage(newest.read_text()))
    refusal = cli("report") if kind == "plans" else cli(*PLAN, "--snapshot", "latest")
    assert (refusal.code, f"{newest.name} is damaged" in refusal.err) == (1, True)
    run = cli(*PLAN)
    assert (run.code, f"{newest.name} is damaged" in run.err) == (0, True)
    assert newest.read_text() == broken
    assert cli(*PLAN) == (0, "", "")


@pytest.mark.parametrize("kind", ["plans", "snapshots"])
def test_a_newer_format_is_refused_and_left_alone(here, cli, planned, kind):
    (path,) = (here / ".netsensor" / kind).iterdir()
    path.write_text(newer := json.dumps(json.loads(path.read_text()) | {"format_version": 3}))
    run = cli(*PLAN, "--retain", "1")
    assert (run.code, "Upgrade netsensor" in run.err) == (1, True)
    assert path.read_text() == newer


def test_a_second_run_is_locked_out_until_the_first_dies(here, cli, planned):
    script = (
        "import pathlib, netsensor.store.state as s\n"
        "with s.State(pathlib.Path('.netsensor')).locked(): print(flush=True); input()"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as first:
        first.stdout.readline()
        for command in (PLAN, ("collect",), ("record", "latest")):
            run = cli(*command)
            assert (run.code, "another netsensor run" in run.err) == (1, True)
        assert cli("audit").code == cli("history").code == 0
        assert stored_files(here) == planned
        first.kill()
    assert cli(*PLAN).code == 0


def test_retention_keeps_the_last_good_plan(here, cli, planned):
    (good,) = State(here / ".netsensor").plans.ids()
    write_workspace(here, LINKS + "transit-a dc 400G")
    for _ in range(4):
        assert cli(*PLAN, "--retain", "2").code == 3
    state = State(here / ".netsensor")
    assert (len(state.snapshots.ids()), len(state.plans.ids()), state.plans.ids()[0]) == (2, 3, good)
