"""netsensor as a whole process, from reading its files to printing: the example, and ever larger grids."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from random import Random
from statistics import median

from benchmarks.networks import MBIT, grid
from benchmarks.table import header, row
from netsensor.solver.results import Settings

REPEATS = 11
SIDES = 100, 316
NODES_PER_TARGET = 100


def example() -> None:
    """Each command runs once unmeasured, which compiles its modules."""
    header("command", f"seconds, median of {REPEATS}")
    plan = "plan --quality 0.8"
    with tempfile.TemporaryDirectory() as folder:
        _run("init", Path(folder))
        for flags in "--help", "plan --help", plan, f"{plan} --output review.html":
            times = [_run(flags, Path(folder))[0] for _ in range(REPEATS + 1)]
            row(f"`netsensor {flags}`", median(times[1:]))


def scale(settings: Settings) -> None:
    header("nodes", "targets", "goal", "status", "sensors", "seconds", "peak MB")
    for side in SIDES:
        with tempfile.TemporaryDirectory() as folder:
            _write_case(side, Path(folder))
            for goal in "--quality 0.8", f"--sensors {side**2 // 1000}":
                row(
                    f"{side**2:,}",
                    side**2 // NODES_PER_TARGET,
                    f"`{goal}`",
                    *_plan(Path(folder), goal, settings),
                )


def _write_case(side: int, folder: Path) -> None:
    random = Random(0)
    rows = (f"n{edge.a},n{edge.b},{edge.bps // MBIT},{edge.reverse_bps // MBIT}\n" for edge in grid(side, 0))
    (folder / "links.csv").write_text("a,b,capacity,reverse_capacity\n" + "".join(rows))
    targets = set(random.sample(range(side**2), side**2 // NODES_PER_TARGET))
    risks = "".join(f"    n{v}: {random.randint(0, 100) / 100}\n" for v in range(side**2) if v not in targets)
    names = ", ".join(f"n{node}" for node in sorted(targets))
    (folder / "policy.yaml").write_text(f"version: 1\ntargets: [{names}]\nrisk:\n  nodes:\n{risks}")


def _plan(folder: Path, goal: str, settings: Settings) -> tuple[str, int, float, float]:
    flags = f"--topology links.csv --policy policy.yaml {goal} --format json --output plan.json"
    flags += f" --solver {settings.solver} --time-limit {settings.time_limit}"
    seconds, megabytes = _run(f"plan {flags}", folder)
    plan = json.loads((folder / "plan.json").read_text())
    return plan["status"], len(plan["sensors"]), seconds, megabytes


def _run(flags: str, folder: Path) -> tuple[float, float]:
    started = time.monotonic()
    command = [sys.executable, "-m", "netsensor", *flags.split()]
    with subprocess.Popen(
        command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as process:
        _, _, usage = os.wait4(process.pid, 0)
    return time.monotonic() - started, usage.ru_maxrss / 1024
