"""Metrics for the textfile collector of Prometheus's node exporter.

The exporter drops a series whose help text differs between two files, so a released one never changes.
"""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from prometheus_client import CollectorRegistry, Gauge, generate_latest

from netsensor import clock
from netsensor.files.atomic import write_atomically
from netsensor.planning.coverage import Coverage
from netsensor.planning.numbering import UNBOUNDED
from netsensor.planning.plan import Plan
from netsensor.report.plain import one_line
from netsensor.topology.model import Topology

_LAST_SUCCESS = "last_success_timestamp_seconds"


class Run(NamedTuple):
    plan: Plan | None
    last_success: float
    failed_devices: int | None
    undelivered_posts: int | None


class _Metric(NamedTuple):
    name: str
    meaning: str
    value: float | Mapping[str, float] | None  # a mapping is by `label`
    label: str = ""


def write_metrics(path: Path, run: Run, labels: Mapping[str, str]) -> None:
    """A figure that this run did not establish is left out, so that a dashboard never shows an old one."""
    registry = CollectorRegistry()
    for name, meaning, value, label in _metrics(run):
        if value is None or value == {}:
            continue
        gauge = Gauge(f"netsensor_{name}", meaning, [*labels, *filter(None, [label])], registry=registry)
        for key, figure in value.items() if isinstance(value, Mapping) else [("", value)]:
            values = [*labels.values(), *([one_line(key)] if label else [])]
            (gauge.labels(*values) if values else gauge).set(figure)
    write_atomically(path, generate_latest(registry))


def recorded_success(path: Path) -> float:
    try:
        match = re.search(
            rf"(?m)^netsensor_{_LAST_SUCCESS}(?:{{.*}})? (\S+)$", path.read_text() if path.is_file() else ""
        )
        return float(match[1]) if match else 0
    except (OSError, ValueError):
        return 0


def _metrics(run: Run) -> Iterator[_Metric]:
    plan = run.plan
    yield _Metric(
        "run_success", "1 if the last run met its goal on a complete topology.", bool(plan and plan.is_good)
    )
    yield _Metric("last_run_timestamp_seconds", "When the last run ended.", clock.now().timestamp())
    yield _Metric(_LAST_SUCCESS, "When a run last succeeded; 0 if none has.", run.last_success)
    yield _Metric("failed_devices", "Devices that gave no answer.", run.failed_devices)
    yield _Metric("undelivered_posts", "Posts that the webhook has not taken.", run.undelivered_posts)
    if plan:
        yield from _today(plan)
        yield from _beyond_the_figure(plan)
    if plan and plan.status != "infeasible":
        yield from _planned(plan)


def _today(plan: Plan) -> Iterator[_Metric]:
    yield _Metric("topology_partial", "1 if part of the network is missing.", plan.inputs.partial)
    yield _Metric("quality_today_ratio", "Quality of the boxes in service.", _quality(plan, plan.today))
    yield _rates(plan, "attack", "Worst attack on each target today.", (t.today for t in plan.targets))
    yield _rates(plan, "attack_limit", "The most that the goal allows.", (t.limit for t in plan.targets))
    models = Counter(box.model or "unknown" for box in plan.inputs.boxes)
    yield _Metric("boxes", "Boxes in service.", models, "model")
    warnings = sum(note.kind != "info" for note in plan.notes)
    yield _Metric("warnings", "Warnings and assumptions in the plan.", warnings)


def _beyond_the_figure(plan: Plan) -> Iterator[_Metric]:
    overrun = plan.overrun_today
    attacks = overrun.attacks if overrun else [target.today for target in plan.targets]
    meaning = "Boxes in service that more can reach than they are rated for."
    yield _Metric("overrun_boxes", meaning, len(overrun.boxes) if overrun else 0)
    meaning = "today if the boxes that can be overrun fail open."
    yield _Metric("quality_fail_open_ratio", f"Quality {meaning}", _quality(plan, max(attacks)))
    yield _rates(plan, "fail_open_attack", f"Worst attack {meaning}", attacks)
    if coverage := Coverage.of(plan.inputs.topology):
        yield _Metric("unexplained_ports", "Ports that are up, and lead nowhere known.", coverage.unexplained)
        meaning = "Unexplained ports through which more could reach a target today."
        yield _Metric("ports_that_matter", meaning, len(plan.open_ports_today))
        meaning = "Links that are no longer seen, and still count."
        yield _Metric("held_links", meaning, _held_links(plan.inputs.topology))
        meaning = "today with an attacker behind each unexplained port."
        yield _Metric("quality_worst_case_ratio", f"Quality {meaning}", _quality(plan, plan.worst_case_today))
        attacks_today = (target.worst_case_today for target in plan.targets)
        yield _rates(plan, "worst_case_attack", f"Worst attack {meaning}", attacks_today)


def _planned(plan: Plan) -> Iterator[_Metric]:
    yield _Metric(
        "quality_planned_ratio", "Quality once the plan is carried out.", _quality(plan, plan.after)
    )
    yield _Metric("pending_changes", "Adds, moves and removals in the plan.", len(plan.work))
    yield _Metric("plan_optimal", "1 if the plan is proven best.", plan.status == "optimal")
    price = float(plan.cost or 0) if plan.has_catalogue else None
    yield _Metric("price_to_buy", "What the plan's new boxes cost, in the catalogue's unit.", price)
    meaning = "once the plan is carried out, if traffic leaves the IGP's paths."
    yield _Metric("quality_any_path_ratio", f"Quality {meaning}", _quality(plan, plan.any_path))
    yield _rates(plan, "any_path_attack", f"Worst attack {meaning}", (t.any_path for t in plan.targets))


def _quality(plan: Plan, bps: int | None) -> float | None:
    return None if bps is None else float(plan.quality(bps))


def _rates(plan: Plan, name: str, meaning: str, rates: Iterable[int | None]) -> _Metric:
    by_target = {
        target.name: bps / 8 if bps < UNBOUNDED else math.inf
        for target, bps in zip(plan.targets, rates, strict=True)
        if bps is not None
    }
    return _Metric(f"{name}_bytes_per_second", meaning, by_target, "target")


def _held_links(topology: Topology) -> int:
    held = {
        (port.device, name) for port in topology.ports or () if port.held for name in (port.port, port.bundle)
    }
    held -= {(device, None) for device, _ in held}
    return sum(not held.isdisjoint([(link.a, link.a_port), (link.b, link.b_port)]) for link in topology.links)
