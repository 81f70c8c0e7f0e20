"""`netsensor init`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from netsensor.cli import options
from netsensor.cli.console import show
from netsensor.report.plain import printable
from netsensor.starter_files import write_starter


def init(
    folder: Annotated[
        Path | None, typer.Argument(metavar="[DIR]", help="Where; by default the workspace.")
    ] = None,
    workspace: options.WorkspaceOption = Path(),
) -> None:
    """Write a starter workspace that plans at once."""
    folder = folder or workspace
    written = "".join(f"Wrote {path}\n" for path in write_starter(folder))
    enter = "" if folder == Path() else f"cd {shlex.quote(str(folder))} && "
    show(printable(f"{written}\nNext: {enter}netsensor plan --quality 0.8\n"))
