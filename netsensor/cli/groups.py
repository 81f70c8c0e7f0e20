"""Groups of options that travel together, and the glue that lets a command take a group as one argument."""

import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, fields, is_dataclass, replace
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from netsensor.cli import options
from netsensor.cli.polling import obtain_snapshot
from netsensor.units import format_rate
from netsensor.workspace import Workspace

if TYPE_CHECKING:
    from netsensor.collecting.snapshot import Snapshot
    from netsensor.pipeline import Pipeline
    from netsensor.solver.problem import Price
    from netsensor.solver.results import Settings


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Show typer the fields of each dataclass argument as options of their own."""
    parameters = inspect.signature(command).parameters
    groups: dict[str, Any] = {
        name: each.annotation for name, each in parameters.items() if is_dataclass(each.annotation)
    }
    flat = [
        member.replace(kind=inspect.Parameter.KEYWORD_ONLY)
        for name, each in parameters.items()
        for member in (inspect.signature(groups[name]).parameters.values() if name in groups else [each])
    ]

    @wraps(command)
    def flattened(**values: Any) -> None:
        built = {name: group(*(values.pop(f.name) for f in fields(group))) for name, group in groups.items()}
        command(**built, **values)

    flattened.__dict__["__signature__"] = inspect.Signature(flat)
    flattened.__annotations__ = {each.name: each.annotation for each in flat}
    return flattened


@dataclass(frozen=True)
class FileOptions:
    workspace: options.WorkspaceOption = Path()
    inventory: options.InventoryOption = None
    policy: options.PolicyOption = None
    deployed: options.DeployedOption = None
    topology: options.TopologyOption = None

    def open(self) -> Workspace:
        return Workspace(
            root=self.workspace,
            inventory=self.inventory,
            policy=self.policy,
            deployed=self.deployed,
            topology=self.topology,
        )


@dataclass(frozen=True)
class NetworkOptions(FileOptions):
    offline: options.OfflineOption = False
    snapshot: options.SnapshotOption = None
    allow_partial: options.AllowPartialOption = False

    def obtain(self, store: bool) -> "Snapshot":
        """To store, the caller must hold the lock."""
        return obtain_snapshot(self.open(), offline=self.offline, snapshot=self.snapshot, store=store)

    def pipeline(self, what_if: "WhatIfOptions | None" = None) -> "Pipeline":
        """For commands that only look: they store nothing, so they never wait for or block a cron run."""
        from netsensor.pipeline import Pipeline
        from netsensor.planning.what_if import WhatIf

        supposed = WhatIf(**{name: texts or () for name, texts in vars(what_if or WhatIfOptions()).items()})
        return Pipeline(self.open(), lambda: self.obtain(store=False), self.allow_partial, supposed)


@dataclass(frozen=True)
class WhatIfOptions:
    add_link: Annotated[
        list[str] | None,
        typer.Option(metavar="A,B,RATE", help="What if this link were added? Saves nothing."),
    ] = None
    upgrade_link: Annotated[
        list[str] | None, typer.Option(metavar="A,B,RATE", help="What if A and B were joined by RATE in all?")
    ] = None
    set_metric: Annotated[
        list[str] | None, typer.Option(metavar="A,B,N", help="What if the IGP metric between A and B were N?")
    ] = None
    fail_link: Annotated[
        list[str] | None, typer.Option(metavar="A,B", help="What if the links between A and B were down?")
    ] = None
    fail_sensor: Annotated[
        list[str] | None, typer.Option(metavar="BOX", help="What if this box failed open?")
    ] = None

    def __bool__(self) -> bool:
        return any(vars(self).values())


@dataclass(frozen=True)
class RoutingOptions:
    routing: Annotated[
        Literal["any", "igp"] | None,
        typer.Option(
            help="With igp, attacks follow the IGP's shortest paths, not any path.", show_default=False
        ),
    ] = None
    link_failures: Annotated[
        int | None,
        typer.Option(metavar="0|1", help="Under --routing igp: hold after any one link fails (1)."),
    ] = None


@dataclass(frozen=True)
class SolverOptions:
    solver: Annotated[
        Literal["auto", "gurobi", "ortools"], typer.Option(help="auto takes Gurobi only with a full licence.")
    ] = "auto"
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", help="Then give the best so far, as Ctrl-C does.")
    ] = 60
    seed: Annotated[int, typer.Option(metavar="N", help="For random choices.")] = 0

    @contextmanager
    def searching(
        self, method: str = "auto", unit: Callable[["Price"], str] | None = None
    ) -> Iterator["Settings"]:
        """The solver's settings, with a live line on a terminal for as long as the block runs."""
        from netsensor.cli.progress import search_progress
        from netsensor.planning.make import search_settings

        settings = search_settings(self.solver, method, self.time_limit, self.seed)
        with search_progress(self.time_limit, unit or (lambda bps: format_rate(int(bps)))) as on_progress:
            yield replace(settings, on_progress=on_progress)
