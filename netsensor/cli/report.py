"""`netsensor report`."""

from pathlib import Path

from netsensor.cli import options
from netsensor.cli.console import show, tell
from netsensor.report.render import format_for, render_plan
from netsensor.store.state import State
from netsensor.workspace import Workspace


def report(
    plan: options.PlanArgument = "latest",
    format: options.FormatOption = None,
    table: options.TableOption = "changes",
    output: options.OutputOption = None,
    workspace: options.WorkspaceOption = Path(),
) -> None:
    """Render a saved plan for a change review (Markdown unless told)."""
    from netsensor.store.plans import load_plan

    saved = load_plan(State.of(Workspace(root=workspace)), plan)
    show(render_plan(saved, format or format_for(output) or "markdown", table), output)
    if output:
        tell(f"Wrote {output}.")
