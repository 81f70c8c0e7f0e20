"""`netsensor verify`."""

import typer

from netsensor.cli import options
from netsensor.cli.console import show, warn
from netsensor.cli.exit_codes import ExitCode
from netsensor.cli.groups import NetworkOptions, with_groups
from netsensor.store.state import State


@with_groups
def verify(
    *,
    plan: options.PlanArgument = "latest",
    format: options.TableOrJsonOption = "table",
    network: NetworkOptions,
) -> None:
    """Recheck a saved plan's flows, and whether it still holds.

    Uses max flow alone, no solver. Exits 1 if a figure is wrong, and 3 if the plan no longer holds.
    Outside a workspace only the figures are checked.
    """
    from netsensor.planning.inputs import gather_inputs, read_user_files
    from netsensor.planning.verify import standing_today, wrong_figures
    from netsensor.report.data import json_text
    from netsensor.report.verification import verification_data, verification_view
    from netsensor.store.plans import load_plan

    workspace = network.open()
    saved = load_plan(State.of(workspace), plan)
    wrong, standing = wrong_figures(saved), None
    if not wrong and (workspace.has_network or network.snapshot):
        files = read_user_files(workspace) if workspace.has_policy else saved.inputs.files
        standing = standing_today(
            saved, gather_inputs(files, network.obtain(store=False), network.allow_partial)
        )
        warn(standing.notes)
    if format == "table":
        show(verification_view(saved, wrong, standing))
    else:
        show(json_text(verification_data(saved, wrong, standing)))
    if wrong or (standing and standing.faults):
        raise typer.Exit(ExitCode.ERROR if wrong else ExitCode.GOAL_NOT_MET)
