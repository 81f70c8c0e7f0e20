"""`netsensor plan`: its options. The run itself is in plan_run."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal

import typer

from netsensor.cli import options
from netsensor.cli.exit_codes import ExitCode
from netsensor.cli.groups import NetworkOptions, SolverOptions, WhatIfOptions, with_groups


@dataclass(frozen=True)
class GoalOptions:
    quality: Annotated[
        str | None,
        typer.Option(metavar="SHARE", help="Goal: fewest sensors that cut the worst attack by 0.8, say."),
    ] = None
    max_flow: Annotated[
        str | None,
        typer.Option(metavar="RATE", help="Goal: fewest sensors that hold every attack to 10G, say."),
    ] = None
    sensors: Annotated[
        int | None, typer.Option(metavar="N", help="Goal: lowest worst attack with N sensors.")
    ] = None
    budget: Annotated[
        str | None, typer.Option(metavar="COST", help="Goal: lowest worst attack for this cost.")
    ] = None
    max_changes: Annotated[
        int | None, typer.Option(metavar="N", help="At most N adds, moves and removals.")
    ] = None
    keep_deployed: options.KeepDeployedOption = None
    survive: Annotated[
        int | None, typer.Option(metavar="0|1", help="With 1, the goal holds when any one sensor fails open.")
    ] = None


@dataclass(frozen=True)
class ResultOptions:
    format: options.FormatOption = None
    table: options.TableOption = "changes"
    output: options.OutputOption = None
    detailed_exitcode: options.DetailedExitcodeOption = False


@dataclass(frozen=True)
class CronOptions:
    quiet: Annotated[
        bool,
        typer.Option(
            "--quiet", "-q", help="Print only if advice or protection changed, or something failed."
        ),
    ] = False
    metrics_file: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write Prometheus textfile metrics, also on failure.")
    ] = None
    webhook: Annotated[
        str | None,
        typer.Option(
            metavar="URL", envvar="NETSENSOR_WEBHOOK", help="Post news here; also env:NAME or file:PATH."
        ),
    ] = None
    webhook_format: Annotated[Literal["json", "slack"], typer.Option(help="The form of the post.")] = "json"
    retain: options.RetainOption = options.RETAINED


@with_groups
def plan(
    *,
    goal: GoalOptions,
    result: ResultOptions,
    network: NetworkOptions,
    solver: SolverOptions,
    method: Annotated[
        Literal["auto", "mip", "iterative"],
        typer.Option(help="mip and iterative are the paper's own methods."),
    ] = "auto",
    what_if: WhatIfOptions,
    cron: CronOptions,
) -> None:
    """Find the best placement, as a diff against today's boxes.

    Give one goal, or put `goal:` in the policy. Exits 3 if no placement can meet it,
    and 4 if the topology is incomplete or too old.
    """
    from netsensor.cli.plan_run import PlanRun

    made = PlanRun(goal, result, network, solver, method, what_if, cron).run()
    if made.status == "infeasible":
        raise typer.Exit(ExitCode.GOAL_NOT_MET)
    if made.work and result.detailed_exitcode:
        raise typer.Exit(ExitCode.CHANGES)
