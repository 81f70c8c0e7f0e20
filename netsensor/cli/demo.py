"""`netsensor demo`: a plan from a live poll, with no hardware."""

import signal
import sys
from typing import Annotated

import typer

from netsensor.cli.console import tell


def demo(
    wait: Annotated[
        bool, typer.Option("--wait", help="Keep the routers running afterwards, to try other commands.")
    ] = False,
) -> None:
    """Start the example ISP as simulated routers on loopback, plan from a live poll, and clean up."""
    from netsensor.cli.app import run
    from netsensor.demo.workspace import live_example

    before = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))  # clean up then too
    try:
        with live_example() as (workspace, routers):
            arguments = ["plan", "--quality", "0.8", "--workspace", str(workspace)]
            tell(f"{routers} simulated routers answer SNMPv3 on loopback.")
            tell(f"netsensor {' '.join(arguments)}", "Running", "bold")
            code = run(arguments)
            if wait:
                tell(f"In another terminal, try `netsensor links --workspace {workspace}`. Enter stops them.")
                sys.stdin.readline()
    finally:
        signal.signal(signal.SIGTERM, before)
    tell("The routers are stopped, and their workspace is removed.")
    raise typer.Exit(code)
