"""`netsensor frontier`."""

from typing import Annotated, Literal

import typer

from netsensor.cli import options
from netsensor.cli.console import show, warn
from netsensor.cli.groups import NetworkOptions, RoutingOptions, SolverOptions, with_groups


@with_groups
def frontier(
    *,
    up_to: Annotated[
        int | None,
        typer.Option(metavar="N", min=0, help="Stop at N sensors, or at this price under a catalogue."),
    ] = None,
    keep_deployed: options.KeepDeployedOption = None,
    format: Annotated[
        Literal["table", "json", "csv"], typer.Option(help="The form of the result.")
    ] = "table",
    output: options.OutputOption = None,
    network: NetworkOptions,
    routing: RoutingOptions,
    solver: SolverOptions,
) -> None:
    """Show the best quality for 0, 1, 2... sensors, or for each price under a catalogue.

    The curve starts at the sensors that must stay: pinned boxes and required nodes.
    """
    from netsensor.planning.curve import quality_curve
    from netsensor.planning.goals import with_routing
    from netsensor.planning.scenario import Scenario
    from netsensor.policy.goal import goal_from_flags
    from netsensor.report.data import json_text
    from netsensor.report.frontier import frontier_csv, frontier_data, frontier_view
    from netsensor.solver.goal import Goal

    asked, pipeline = goal_from_flags(**vars(routing)), network.pipeline()
    own = pipeline.files.policy.rules.goal
    goal = Goal(keep_deployed=bool(keep_deployed), routing=own.routing, link_failures=own.link_failures)
    goal, inputs = with_routing(goal, asked), pipeline.inputs
    with solver.searching() as settings:
        curve = quality_curve(Scenario(inputs, goal), settings, up_to=up_to)
    warn(curve.notes, beside_table=format == "table" and output is None)
    if format == "table":
        show(frontier_view(curve, inputs, goal), output)
    else:
        show(
            frontier_csv(curve) if format == "csv" else json_text(frontier_data(curve, inputs, goal)), output
        )
