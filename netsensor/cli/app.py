"""The `netsensor` command. Command modules import their libraries when they run, so help stays quick."""

import gc
import io
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Annotated

import typer

from netsensor.cli.console import tell
from netsensor.cli.exit_codes import ExitCode
from netsensor.errors import InputError, NetsensorError, flatten
from netsensor.version import __version__

# Each is a function of that name in the module of that name.
COMMANDS = (
    *("init", "validate", "plan", "audit", "frontier"),
    *("report", "verify", "record", "history", "diff"),
    *("collect", "links", "ports", "export", "schema", "alerts", "demo"),
)

app = typer.Typer(
    name="netsensor",
    rich_markup_mode=None,
    pretty_exceptions_enable=False,  # they would print local variables, secrets among them
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _name in COMMANDS:
    app.command(_name)(getattr(import_module(f"netsensor.cli.{_name}"), _name))


@app.callback(invoke_without_command=True)
def _options(
    context: typer.Context,
    workspace: Annotated[Path | None, typer.Option(metavar="DIR", help="The workspace folder.")] = None,
    verbose: Annotated[
        bool, typer.Option("--verbose", "-v", help="Log each poll to standard error.")
    ] = False,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Find the provably best places for DDoS sensors, as a diff against the boxes in service.

    Start with: netsensor init && netsensor plan --quality 0.8
    """
    if version or context.invoked_subcommand is None:
        typer.echo(f"netsensor {__version__}" if version else context.get_help())
        raise typer.Exit
    from netsensor.cli.logs import start_logging

    start_logging(verbose)
    context.obj = workspace


def run(arguments: Sequence[str]) -> int:
    # --verbose belongs before the command's name, but people type it anywhere.
    ordered = sorted(arguments, key=lambda argument: argument not in ("--verbose", "-v"))
    try:
        return int(app(ordered, prog_name="netsensor", standalone_mode=False) or ExitCode.DONE)
    except typer.TyperException as error:
        tell(f"{error.format_message().rstrip('.')} (see --help)", "Error", "bold red")
        return ExitCode.ERROR
    except (NetsensorError, OSError) as error:
        for single in flatten(error) if isinstance(error, InputError) else [error]:
            tell(str(single), "Error", "bold red")
        return ExitCode.of(error)


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Files and pipes get UTF-8, whatever cron's locale; a terminal gets what it can show.
        sys.stdout.reconfigure(encoding=None if sys.stdout.isatty() else "utf-8", errors="backslashreplace")
    # Most objects of a run live until its end, so collecting garbage early, or at the exit, only costs time.
    gc.set_threshold(200_000)
    code = run(sys.argv[1:])
    gc.freeze()
    sys.exit(code)
