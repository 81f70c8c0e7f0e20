"""Options that several commands share."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from netsensor.report.render import CsvTable, Format


def _or_global(context: typer.Context, folder: Path | None) -> Path:
    """`--workspace` works before the command's name as well as after it."""
    before = context.parent.obj if context.parent else None
    return before if isinstance(before, Path) and not _typed(context) else folder or Path()


def _typed(context: typer.Context) -> bool:
    source = context.get_parameter_source("workspace")
    return source is not None and source.name == "COMMANDLINE"


WorkspaceOption = Annotated[
    Path,
    typer.Option(
        "--workspace",
        metavar="DIR",
        envvar="NETSENSOR_WORKSPACE",
        callback=_or_global,
        help="The workspace folder.",
    ),
]
InventoryOption = Annotated[
    Path | None, typer.Option("--inventory", metavar="FILE", help="Instead of inventory/inventory.yaml.")
]
PolicyOption = Annotated[
    Path | None, typer.Option("--policy", metavar="FILE", help="Instead of policies/default.yaml.")
]
DeployedOption = Annotated[
    Path | None, typer.Option("--deployed", metavar="FILE", help="Instead of inventory/deployed.yaml.")
]
TopologyOption = Annotated[
    Path | None,
    typer.Option("--topology", metavar="FILE", help="Use this topology file: poll nothing, store nothing."),
]
OfflineOption = Annotated[bool, typer.Option("--offline", help="Use the latest snapshot instead of polling.")]
SnapshotOption = Annotated[
    str | None, typer.Option("--snapshot", metavar="ID", help="Use this snapshot instead of polling.")
]
AllowPartialOption = Annotated[
    bool, typer.Option("--allow-partial", help="Go on although devices are missing, and mark the result.")
]
OutputOption = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write the result to this file.")
]
PlanArgument = Annotated[
    str,
    typer.Argument(metavar="[PLAN]", help="An id or its start, latest, previous, or a saved plan's file."),
]
FormatOption = Annotated[
    Format | None,
    typer.Option(
        "--format",
        help="markdown and html are the full review report. The default follows --output's suffix.",
    ),
]
TableOption = Annotated[CsvTable, typer.Option("--table", help="Which table --format csv gives.")]
TableOrJsonOption = Annotated[
    Literal["table", "json"], typer.Option("--format", help="The form of the result.")
]
KeepDeployedOption = Annotated[
    bool | None,
    typer.Option(
        "--keep-deployed/--no-keep-deployed", help="Only add: no box moves or goes.", show_default=False
    ),
]
DetailedExitcodeOption = Annotated[
    bool, typer.Option("--detailed-exitcode", help="Exit 2 when there are changes.")
]
RETAINED = 100
RetainOption = Annotated[
    int,
    typer.Option(
        "--retain", metavar="N", min=1, envvar="NETSENSOR_RETAIN", help="Plans and snapshots to keep."
    ),
]
SnapshotsOption = Annotated[bool, typer.Option("--snapshots", help="Snapshots instead of plans.")]
