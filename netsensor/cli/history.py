"""`netsensor history`."""

from itertools import islice
from pathlib import Path
from typing import Annotated

import typer

from netsensor.cli import options
from netsensor.cli.console import show, warn
from netsensor.notes import Note
from netsensor.store.state import State
from netsensor.workspace import Workspace


def history(
    snapshots: options.SnapshotsOption = False,
    last: Annotated[int, typer.Option(metavar="N", min=1, help="List the newest N.")] = 20,
    format: options.TableOrJsonOption = "table",
    workspace: options.WorkspaceOption = Path(),
) -> None:
    """List saved plans or snapshots, newest first."""
    from netsensor.report import history as views
    from netsensor.report.data import json_text
    from netsensor.store.plans import saved_plans
    from netsensor.store.snapshots import StoredSnapshot

    state, notes = State.of(Workspace(root=workspace)), list[Note]()
    if snapshots:
        found = [StoredSnapshot(each).snapshot for each in islice(state.snapshots.newest_first(notes), last)]
        show(views.snapshots_view(found) if format == "table" else json_text(views.snapshots_data(found)))
    else:
        plans = list(islice(saved_plans(state, notes), last))
        show(views.plans_view(plans) if format == "table" else json_text(views.plans_data(plans)))
    warn(notes)
