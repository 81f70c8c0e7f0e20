"""`netsensor verify`."""

import typer

from netsensor.cli import options
from netsensor.cli.console import show, warn
from netsensor.cli.exit_codes import ExitCode
from netsensor.cli.groups import NetworkOptions, RoutingOptions, with_groups
from netsensor.store.state import State


@with_groups
def verify(
    *,
    plan: options.PlanArgument = "latest",
    format: options.TableOrJsonOption = "table",
    network: NetworkOptions,
    routing: RoutingOptions,
) -> None:
    """Recheck a saved plan's flows, and whether it still holds.

    Uses max flow alone, no solver. Exits 1 if a figure is wrong, and 3 if the plan no longer holds.
    Outside a workspace only the figures are checked. The policy and the routing are the plan's unless told.
    """
    from netsensor.planning.goals import with_routing
    from netsensor.planning.inputs import with_files_of
    from netsensor.planning.verify import outlook, wrong_figures
    from netsensor.policy.goal import goal_from_flags
    from netsensor.report.data import json_text
    from netsensor.report.verification import verification_data, verification_view
    from netsensor.store.plans import load_plan

    workspace = network.open()
    saved = load_plan(State.of(workspace), plan)
    goal = with_routing(saved.goal, goal_from_flags(**vars(routing)))
    wrong, today = wrong_figures(saved), None
    if not wrong and (workspace.has_network or network.snapshot):
        pipeline = network.pipeline()
        pipeline.workspace = with_files_of(saved.inputs, workspace)
        if not pipeline.workspace.has_policy:
            pipeline.files = saved.inputs.files
        today = outlook(saved, goal, pipeline.inputs)
        warn(today.notes)
    if format == "table":
        show(verification_view(saved, wrong, today))
    else:
        show(json_text(verification_data(saved, wrong, today)))
    if wrong or (today and today.faults):
        raise typer.Exit(ExitCode.ERROR if wrong else ExitCode.GOAL_NOT_MET)
