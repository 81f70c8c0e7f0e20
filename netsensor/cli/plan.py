"""`netsensor plan`. The run itself is in plan_run."""

from typing import Annotated, Literal

import typer

from netsensor.cli.exit_codes import ExitCode
from netsensor.cli.groups import NetworkOptions, RoutingOptions, SolverOptions, WhatIfOptions, with_groups
from netsensor.cli.plan_options import CronOptions, GoalOptions, ResultOptions


@with_groups
def plan(
    *,
    goal: GoalOptions,
    routing: RoutingOptions,
    result: ResultOptions,
    network: NetworkOptions,
    solver: SolverOptions,
    method: Annotated[
        Literal["auto", "mip", "iterative", "iterative-mip"],
        typer.Option(help="All but auto are the paper's own methods."),
    ] = "auto",
    what_if: WhatIfOptions,
    cron: CronOptions,
) -> None:
    """Find the best placement, as a diff against today's boxes.

    Give one goal, or put `goal:` in the policy. Exits 3 if no placement can meet it,
    and 4 if the topology is incomplete or too old.
    """
    from netsensor.cli.plan_run import PlanRun

    made = PlanRun(vars(goal) | vars(routing), result, network, solver, method, what_if, cron).run()
    if made.status == "infeasible":
        raise typer.Exit(ExitCode.GOAL_NOT_MET)
    if made.work and result.detailed_exitcode:
        raise typer.Exit(ExitCode.CHANGES)
