"""`netsensor record`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from netsensor.cli import options
from netsensor.cli.console import show, tell
from netsensor.cli.exit_codes import ExitCode
from netsensor.report.plain import one_line
from netsensor.workspace import Workspace


def record(
    plan: Annotated[
        str, typer.Argument(metavar="PLAN", help="The id of the plan that was carried out, or latest.")
    ],
    step: Annotated[
        list[int] | None,
        typer.Option(
            metavar="N", help="Only this step, as the report and --dry-run number them. Repeatable."
        ),
    ] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show what would be recorded, and stop.")
    ] = False,
    yes: Annotated[
        bool, typer.Option("--yes", "-y", help="Do not ask. Only a terminal is ever asked.")
    ] = False,
    workspace: options.WorkspaceOption = Path(),
    deployed: options.DeployedOption = None,
) -> None:
    """Record a carried-out plan in deployed.yaml.

    Keeps the file's comments, and refuses if its boxes have changed since the plan. Touches no device.
    """
    from netsensor.planning.goals import in_words
    from netsensor.planning.record import prepare_recording
    from netsensor.report.wording import PARTIAL
    from netsensor.store.plans import load_plan
    from netsensor.store.state import State
    from netsensor.units import format_time

    opened = Workspace(root=workspace, deployed=deployed)
    state, path = State.of(opened), opened.deployed_file
    saved = load_plan(state, plan)
    recording = prepare_recording(saved, path, step or ())
    if not recording.changes:
        done = f"{path} shows {'that step' if step else 'this plan'} already." if saved.work else ""
        _say(f"Plan {saved.id} changes nothing. {done}".strip())
        return
    policy = saved.inputs.files.policy_file.path.name
    _say(
        f"Plan {saved.id} of {format_time(saved.created_at)}, under {policy}",
        f"Goal: {in_words(saved.goal)}",
        *[PARTIAL] * saved.inputs.partial,
        *(f"  {number}. {change.sentence}" for number, change in recording.changes.items()),
    )
    if dry_run:
        _say(f"Dry run: {path} is left as it is.")
        return
    if not yes and sys.stdin.isatty() and sys.stdout.isatty() and not _agrees(path):
        tell("Nothing was recorded.")
        raise typer.Exit(ExitCode.ERROR)
    with state.locked():  # not while it asks, which would keep cron waiting
        prepare_recording(saved, path, step or ()).write()
    _say(f"Recorded plan {saved.id} in {path}.")


def _agrees(path: Path) -> bool:
    try:
        return typer.confirm(one_line(f"Has this been carried out? Record it in {path}"))
    except typer.Abort:
        return False


def _say(*lines: str) -> None:
    show("".join(f"{one_line(line)}\n" for line in lines))
