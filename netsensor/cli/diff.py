"""`netsensor diff`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from netsensor.cli import options
from netsensor.cli.console import show, warn
from netsensor.cli.exit_codes import ExitCode
from netsensor.store.state import State
from netsensor.workspace import Workspace


def diff(
    old: Annotated[
        str, typer.Argument(metavar="[OLD]", help="An id or its start, or a saved file.")
    ] = "previous",
    new: Annotated[str, typer.Argument(metavar="[NEW]", help="Likewise.")] = "latest",
    snapshots: options.SnapshotsOption = False,
    format: options.TableOrJsonOption = "table",
    detailed_exitcode: options.DetailedExitcodeOption = False,
    workspace: options.WorkspaceOption = Path(),
) -> None:
    """Compare two saved plans, or two snapshots."""
    from netsensor.planning.compare import compare_plans, compare_topologies
    from netsensor.report.data import json_text
    from netsensor.report.terminal import differences_view
    from netsensor.store.plans import load_plan
    from netsensor.store.snapshots import load_snapshot

    state = State.of(Workspace(root=workspace))
    snapshots = snapshots or (not state.plans.holds(old) and state.snapshots.holds(old) and old != "previous")
    if snapshots:
        first, second = (load_snapshot(state, each).snapshot for each in (old, new))
        ids, differences = (first.id, second.id), list(compare_topologies(first.topology, second.topology))
        warn(
            note
            for each in (first, second)
            for note in each.topology.notes
            if note.kind in ("missing", "stale")
        )
    else:
        before, after = (load_plan(state, each) for each in (old, new))
        ids, differences = (before.id, after.id), list(compare_plans(before, after))
    if format == "table":
        show(f"From {'snapshot' if snapshots else 'plan'} {ids[0]} to {ids[1]}:\n")
        show(differences_view(differences))
    else:
        show(json_text({"old": ids[0], "new": ids[1], "differences": [*map(asdict, differences)]}))
    if differences and detailed_exitcode:
        raise typer.Exit(ExitCode.CHANGES)
