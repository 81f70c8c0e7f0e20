"""`netsensor audit`."""

from typing import Annotated

import typer

from netsensor.cli import options
from netsensor.cli.console import show, warn
from netsensor.cli.exit_codes import ExitCode
from netsensor.cli.groups import NetworkOptions, RoutingOptions, WhatIfOptions, with_groups


@with_groups
def audit(
    *,
    quality: Annotated[
        str | None, typer.Option(metavar="SHARE", help="Exit 3 if quality is below this.")
    ] = None,
    format: options.TableOrJsonOption = "table",
    output: options.OutputOption = None,
    network: NetworkOptions,
    routing: RoutingOptions,
    what_if: WhatIfOptions,
) -> None:
    """Show what today's boxes achieve, and what gets through."""
    from netsensor.planning.audit import audit_deployment
    from netsensor.planning.goals import with_routing
    from netsensor.policy.goal import goal_from_flags
    from netsensor.report.audit import audit_data, audit_view
    from netsensor.report.data import json_text
    from netsensor.solver.goal import Goal

    asked = goal_from_flags(quality=quality, **vars(routing))
    goal = with_routing(Goal(quality=asked.quality), asked)
    result = audit_deployment(network.pipeline(what_if).inputs, goal)
    warn(result.notes, beside_table=format == "table" and output is None)
    show(audit_view(result) if format == "table" else json_text(audit_data(result)), output)
    if not result.passes:
        raise typer.Exit(ExitCode.GOAL_NOT_MET)
