"""Metrics for the textfile collector of Prometheus's node exporter."""

import re
from pathlib import Path

from prometheus_client import CollectorRegistry, Gauge, generate_latest

from netsensor import clock
from netsensor.files.atomic import write_atomically
from netsensor.planning.plan import Plan
from netsensor.report.plain import one_line

_LAST_SUCCESS = "last_success_timestamp_seconds"


def write_metrics(path: Path, plan: Plan | None, failed_devices: int | None, last_success: float) -> None:
    """A figure that this run did not establish is left out, so that a dashboard never shows an old one."""
    registry = CollectorRegistry()

    def gauge(name: str, meaning: str, value: float) -> None:
        Gauge(f"netsensor_{name}", meaning, registry=registry).set(value)

    gauge(
        "run_success", "1 if the last run met its goal on a complete topology.", bool(plan and plan.is_good)
    )
    gauge("last_run_timestamp_seconds", "When the last run ended.", clock.now().timestamp())
    gauge(_LAST_SUCCESS, "When a run last succeeded; 0 if none has.", last_success)
    if failed_devices is not None:
        gauge("failed_devices", "Devices that gave no answer.", failed_devices)
    if plan:
        gauge("topology_partial", "1 if part of the network is missing.", plan.inputs.partial)
        gauge("quality_today_ratio", "Quality of the boxes in service.", float(plan.quality(plan.today)))
        meaning = "Worst attack on each target today."
        attacks = Gauge("netsensor_attack_bytes_per_second", meaning, ["target"], registry=registry)
        for target in plan.targets:
            attacks.labels(one_line(target.name)).set(target.today / 8)
    if plan and plan.status != "infeasible":
        gauge(
            "quality_planned_ratio", "Quality once the plan is carried out.", float(plan.quality(plan.after))
        )
        gauge("pending_changes", "Adds, moves and removals in the plan.", len(plan.work))
        gauge("plan_optimal", "1 if the plan is proven best.", plan.status == "optimal")
    write_atomically(path, generate_latest(registry))


def recorded_success(path: Path) -> float:
    try:
        match = re.search(
            rf"(?m)^netsensor_{_LAST_SUCCESS} (\S+)$", path.read_text() if path.is_file() else ""
        )
        return float(match[1]) if match else 0
    except (OSError, ValueError):
        return 0
