"""`netsensor record`."""

from pathlib import Path
from typing import Annotated

import typer

from netsensor.cli import options
from netsensor.cli.console import show
from netsensor.report.plain import one_line
from netsensor.store.state import State
from netsensor.workspace import Workspace


def record(
    plan: Annotated[
        str, typer.Argument(metavar="PLAN", help="The id of the plan that was carried out, or latest.")
    ],
    workspace: options.WorkspaceOption = Path(),
    deployed: options.DeployedOption = None,
) -> None:
    """Record a carried-out plan in deployed.yaml.

    Keeps the file's comments, and refuses if the file has changed since the plan. Touches no device.
    """
    from netsensor.planning.record import record_plan
    from netsensor.store.plans import load_plan

    opened = Workspace(root=workspace, deployed=deployed)
    saved = load_plan(State.of(opened), plan)
    with State.of(opened).locked():
        record_plan(saved, opened.deployed_file)
    heading = (
        f"Recorded plan {saved.id} in {opened.deployed_file}:"
        if saved.work
        else f"Plan {saved.id} changes nothing."
    )
    lines = [heading, *(f"  {change.sentence}" for change in saved.work)]
    show("".join(f"{one_line(line)}\n" for line in lines))
