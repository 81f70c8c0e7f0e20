"""Results for scripts: JSON and CSV. Keys and columns may be added, but never changed."""

import csv
import io
import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from fractions import Fraction
from typing import Any

from netsensor.notes import Note
from netsensor.planning.changes import ACTIONS, Change
from netsensor.planning.inputs import Inputs
from netsensor.planning.plan import Obstacle, Plan
from netsensor.report.plain import one_line
from netsensor.report.qualifiers import optional_mbps, overrun_data, qualifier_data
from netsensor.solver.goal import Goal
from netsensor.units import to_mbps

OUTPUT_VERSION = 1
_ALWAYS_LISTED = ("add", "move", "remove", "keep")


def versioned(content: dict[str, Any]) -> dict[str, Any]:
    return {"format_version": OUTPUT_VERSION, **content}


def json_text(content: dict[str, Any]) -> str:
    return json.dumps(versioned(content), indent=2) + "\n"


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows([header, *([*map(_cell, row)] for row in rows)])
    return buffer.getvalue()


def context_data(inputs: Inputs, notes: Iterable[Note]) -> dict[str, Any]:
    collection = inputs.collection
    return {
        "topology": {
            "nodes": len(inputs.topology.nodes),
            "links": len(inputs.topology.links),
            "snapshot": collection.snapshot if collection else None,
            "polled_at": collection.taken_at.isoformat(timespec="seconds") if collection else None,
            "failed_devices": list(inputs.failed_devices),
        },
        "partial": inputs.partial,
        "what_if": list(inputs.what_if),
        "notes": [asdict(note) for note in notes],
    }


def plan_data(plan: Plan) -> dict[str, Any]:
    return {
        "id": plan.id,
        "created_at": plan.created_at.isoformat(timespec="seconds"),
        "status": plan.status,
        "sensors": list(plan.sensors),
        "baseline_mbps": to_mbps(plan.baseline),
        "uncontrolled_mbps": to_mbps(plan.after),
        "quality": float(plan.quality(plan.after)),
        "lower_bound": lower_bound(plan),
        "today_mbps": to_mbps(plan.today),
        "quality_today": float(plan.quality(plan.today)),
        "after_failure_mbps": optional_mbps(plan.after_failure),
        **qualifier_data(plan),
        "worst_case_today_mbps": optional_mbps(plan.worst_case_today),
        "worst_case_after_failure_mbps": optional_mbps(plan.worst_case_after_failure),
        "any_path_after_failure_mbps": optional_mbps(plan.any_path_after_failure),
        "overrun_today": overrun_data(plan, plan.overrun_today),
        "cost": number(plan.cost),
        "boxes" if plan.has_catalogue else "inspect": [_box(change) for change in plan.standing],
        **(_obstacle(plan, plan.obstacle) if plan.obstacle else {}),
        "goal": _goal(plan),
        "targets": targets_data(plan),
        "changes": {
            action: [_change(change) for change in plan.doing(action)]
            for action in ACTIONS
            if action != "unlocated"
            and (action in _ALWAYS_LISTED or plan.has_catalogue or plan.doing(action))
        },
        "unlocated": [_change(change) for change in plan.doing("unlocated")],
        "solver": plan.search.solver,
        "method": plan.search.method,
        "search": {
            "fewest_changes": plan.search.fewest_changes,
            "repeatable": plan.search.repeatable,
            "interrupted": plan.search.interrupted,
            "held_back": plan.search.held_back or None,
            "only_adds": plan.search.only_adds,
            "seconds": plan.search.seconds,
            "seconds_to_proof": plan.search.seconds_to_proof,
        },
        **context_data(plan.inputs, plan.notes),
    }


def lower_bound(plan: Plan) -> int | float | None:
    bound = plan.search.lower_bound
    return to_mbps(int(bound)) if bound is not None and plan.goal.minimises_flow else number(bound)


def routing_data(goal: Goal) -> dict[str, Any]:
    return {"routing": goal.routing, "link_failures": goal.link_failures if goal.routing == "igp" else None}


def routed_data(any_path: int, failed_link: str | None) -> dict[str, Any]:
    return {"any_path_mbps": to_mbps(any_path), "failed_link": failed_link}


def _box(change: Change) -> dict[str, Any]:
    links = [
        {"port": cable.port, "neighbour": cable.neighbour, "capacity_mbps": optional_mbps(cable.bps)}
        for cable in change.cables
    ]
    return {
        "name": change.box,
        "model": change.model,
        "node": change.after,
        "new": change.action == "add",
        "links": links,
    }


def targets_data(plan: Plan) -> list[dict[str, Any]]:
    return [
        {
            "name": target.name,
            "baseline_mbps": to_mbps(target.baseline),
            "today_mbps": to_mbps(target.today),
            "uncontrolled_mbps": to_mbps(target.after),
            "after_failure_mbps": optional_mbps(target.after_failure),
            "limit_mbps": optional_mbps(target.limit),
            **({} if plan.worst_case is None else {"worst_case_mbps": optional_mbps(target.worst_case)}),
            **({} if target.any_path is None else routed_data(target.any_path, target.failed_link)),
        }
        for target in plan.targets
    ]


def _goal(plan: Plan) -> dict[str, Any]:
    goal = plan.goal
    return {
        "quality": number(goal.quality),
        "max_flow_mbps": optional_mbps(goal.max_flow),
        "sensors": goal.sensors,
        "budget": number(goal.budget),
        "max_changes": goal.max_changes,
        "keep_deployed": goal.keep_deployed,
        "survive": goal.survive,
        "each_target": goal.each_target,
        "no_worse": goal.no_worse,
        **routing_data(goal),
    }


def _change(change: Change) -> dict[str, str | None]:
    if change.action == "move":
        return {"name": change.box, "from": change.before, "to": change.after}
    return {"name": change.box, "node": change.after or change.before}


def _obstacle(plan: Plan, obstacle: Obstacle) -> dict[str, Any]:
    return {
        "best_quality": float(plan.quality(obstacle.best_flow)),
        "obstacle": {
            "reason": obstacle.reason,
            "links": [
                {"from": link.tail, "to": link.head, "mbps": to_mbps(link.bps)} for link in obstacle.links
            ],
            "remedies": list(obstacle.remedies),
        },
    }


def number(value: Fraction | int | None) -> int | float | None:
    return None if value is None else int(value) if value.denominator == 1 else float(value)


def _cell(value: object) -> object:
    """A leading apostrophe keeps a spreadsheet from running a name as a formula."""
    if not isinstance(value, str):
        return value
    return f"'{one_line(value)}" if re.match(r"\s*[=+@-]", value) else one_line(value)
