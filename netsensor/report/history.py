"""Lists of saved plans and snapshots."""

from collections.abc import Sequence
from typing import Any

from rich.console import RenderableType

from netsensor.collecting.snapshot import Snapshot
from netsensor.notes import some
from netsensor.planning.goals import in_words
from netsensor.planning.plan import Plan
from netsensor.report.data import plan_data
from netsensor.report.layout import grid, text
from netsensor.units import format_share

_PLAN_KEYS = (
    "id",
    "created_at",
    "status",
    "partial",
    "goal",
    "sensors",
    "quality_today",
    "quality",
    "changes",
    "cost",
    "worst_case_mbps",
    "any_path_mbps",
)


def plans_view(plans: Sequence[Plan]) -> RenderableType:
    rows = [
        (
            str(plan.id),
            plan.status + (", partial" if plan.inputs.partial else ""),
            format_share(plan.quality(plan.today)),
            format_share(plan.quality(plan.after)),
            str(len(plan.work)),
            in_words(plan.goal),
        )
        for plan in plans
    ]
    if not rows:
        return text("No plan is saved yet. Run `netsensor plan`.")
    table = grid(rows, ("Plan (UTC)", "Status", "Today", "After", "Changes", "Goal"), "llrrrl")
    table.columns[0].no_wrap = True
    return table


def plans_data(plans: Sequence[Plan]) -> dict[str, Any]:
    return {"plans": [{key: data[key] for key in _PLAN_KEYS} for data in map(plan_data, plans)]}


def snapshots_view(snapshots: Sequence[Snapshot]) -> RenderableType:
    rows = [
        (
            each["id"],
            str(each["nodes"]),
            str(each["links"]),
            "no" if each["missing"] else "yes",
            some(each["failed_devices"], 3),
        )
        for each in snapshots_data(snapshots)["snapshots"]
    ]
    if not rows:
        return text("No snapshot is saved yet. Run `netsensor collect`.")
    return grid(rows, ("Snapshot (UTC)", "Nodes", "Links", "Complete", "Failed"), "lrrll")


def snapshots_data(snapshots: Sequence[Snapshot]) -> dict[str, Any]:
    entries = [
        {
            "id": snapshot.id,
            "taken_at": snapshot.taken_at.isoformat(timespec="seconds"),
            "nodes": len(snapshot.topology.nodes),
            "links": len(snapshot.topology.links),
            "failed_devices": list(snapshot.failed),
            "missing": list(snapshot.missing),
        }
        for snapshot in snapshots
    ]
    return {"snapshots": entries}
