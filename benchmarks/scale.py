"""`netsensor plan` as a whole process, from reading its files to printing, on ever larger grids."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from random import Random

from benchmarks.networks import MBIT, grid
from benchmarks.table import header, row
from netsensor.solver.problem import Settings

SIDES = 100, 316
NODES_PER_TARGET = 100


def measure(settings: Settings) -> None:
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
    capacity, random = grid(side, 0), Random(0)
    rows = (
        f"n{a},n{b},{rate // MBIT},{capacity[b, a] // MBIT}\n" for (a, b), rate in capacity.items() if a < b
    )
    (folder / "links.csv").write_text("a,b,capacity,reverse_capacity\n" + "".join(rows))
    targets = set(random.sample(range(side**2), side**2 // NODES_PER_TARGET))
    risks = "".join(f"    n{v}: {random.randint(0, 100) / 100}\n" for v in range(side**2) if v not in targets)
    names = ", ".join(f"n{node}" for node in sorted(targets))
    (folder / "policy.yaml").write_text(f"version: 1\ntargets: [{names}]\nrisk:\n  nodes:\n{risks}")


def _plan(folder: Path, goal: str, settings: Settings) -> tuple[str, int, float, float]:
    flags = f"--topology links.csv --policy policy.yaml {goal} --format json --output plan.json"
    flags += f" --solver {settings.solver} --time-limit {settings.time_limit}"
    command = [sys.executable, "-c", "from netsensor.cli.app import main; main()", "plan", *flags.split()]
    started = time.monotonic()
    with subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL) as process:
        _, _, usage = os.wait4(process.pid, 0)
    seconds, plan = time.monotonic() - started, json.loads((folder / "plan.json").read_text())
    return plan["status"], len(plan["sensors"]), seconds, usage.ru_maxrss / 1024
