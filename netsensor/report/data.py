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
from netsensor.units import to_mbps

OUTPUT_VERSION = 1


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
        "cost": _number(plan.cost),
        **(_obstacle(plan, plan.obstacle) if plan.obstacle else {}),
        "goal": _goal(plan),
        "targets": _targets(plan),
        "changes": {
            action: [_change(change) for change in plan.doing(action)]
            for action in ACTIONS
            if action != "unlocated"
        },
        "unlocated": [_change(change) for change in plan.doing("unlocated")],
        "solver": plan.search.solver,
        "method": plan.search.method,
        "search": {
            "fewest_changes": plan.search.fewest_changes,
            "repeatable": plan.search.repeatable,
            "interrupted": plan.search.interrupted,
            "held_back": plan.search.held_back or None,
            "seconds": plan.search.seconds,
            "seconds_to_proof": plan.search.seconds_to_proof,
        },
        **context_data(plan.inputs, plan.notes),
    }


def changes_csv(plan: Plan) -> str:
    rows = ((change.action, change.box, change.before, change.after) for change in plan.changes)
    return csv_text(("action", "box", "from", "to"), rows)


def targets_csv(plan: Plan) -> str:
    targets = _targets(plan)
    return csv_text(list(targets[0]), (list(target.values()) for target in targets))


def lower_bound(plan: Plan) -> int | float | None:
    bound = plan.search.lower_bound
    return to_mbps(int(bound)) if bound is not None and plan.goal.minimises_flow else _number(bound)


def optional_mbps(bps: int | None) -> int | float | None:
    return None if bps is None else to_mbps(bps)


def _targets(plan: Plan) -> list[dict[str, Any]]:
    return [
        {
            "name": target.name,
            "baseline_mbps": to_mbps(target.baseline),
            "today_mbps": to_mbps(target.today),
            "uncontrolled_mbps": to_mbps(target.after),
            "after_failure_mbps": optional_mbps(target.after_failure),
            "limit_mbps": optional_mbps(target.limit),
        }
        for target in plan.targets
    ]


def _goal(plan: Plan) -> dict[str, Any]:
    goal = plan.goal
    return {
        "quality": _number(goal.quality),
        "max_flow_mbps": optional_mbps(goal.max_flow),
        "sensors": goal.sensors,
        "budget": _number(goal.budget),
        "max_changes": goal.max_changes,
        "keep_deployed": goal.keep_deployed,
        "survive": goal.survive,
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


def _number(value: Fraction | None) -> int | float | None:
    return None if value is None else int(value) if value.denominator == 1 else float(value)


def _cell(value: object) -> object:
    """A leading apostrophe keeps a spreadsheet from running a name as a formula."""
    if not isinstance(value, str):
        return value
    return f"'{one_line(value)}" if re.match(r"\s*[=+@-]", value) else one_line(value)
