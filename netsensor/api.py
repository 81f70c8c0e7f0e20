"""The public Python API. It reads a workspace as the command does, but stores nothing."""

from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    import networkx as nx

    from netsensor.collecting.snapshot import Snapshot
    from netsensor.planning.plan import Plan
    from netsensor.workspace import Workspace

AnyPath = str | PathLike[str]


@dataclass(frozen=True, kw_only=True)
class PlanResult:
    """The headline figures; `to_dict` has everything that `plan --format json` gives."""

    status: Literal["optimal", "feasible", "infeasible"]
    sensors: tuple[str, ...]
    quality: float
    baseline_mbps: float
    uncontrolled_mbps: float
    lower_bound: float | None
    warnings: tuple[str, ...]
    _plan: "Plan" = field(repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        from netsensor.report.data import plan_data, versioned

        return versioned(plan_data(self._plan))

    def render(
        self,
        format: Literal["table", "json", "markdown", "html", "csv"] = "table",
        *,
        table: Literal["changes", "targets", "materials", "cabling"] = "changes",
    ) -> str:
        from netsensor.report.render import render_plan
        from netsensor.report.screen import as_text

        rendered = render_plan(self._plan, format, table)
        return rendered if isinstance(rendered, str) else as_text(rendered)


def load_topology(path: AnyPath) -> "nx.MultiDiGraph[str]":
    """Any topology file as a graph: an edge with `capacity_mbps` for each direction of each link."""
    from netsensor.topology.formats import read_topology
    from netsensor.topology.graph import to_networkx

    return to_networkx(read_topology(Path(path)))


def plan(
    workspace: AnyPath = ".",
    *,
    quality: float | str | None = None,
    max_flow: float | str | None = None,
    sensors: int | None = None,
    budget: float | str | None = None,
    max_changes: int | None = None,
    keep_deployed: bool | None = None,
    survive: int | None = None,
    each_target: bool | None = None,
    no_worse: bool | None = None,
    routing: Literal["any", "igp"] | None = None,
    link_failures: int | None = None,
    topology: "AnyPath | nx.Graph[Any] | None" = None,
    inventory: AnyPath | None = None,
    policy: AnyPath | None = None,
    deployed: AnyPath | None = None,
    offline: bool = False,
    allow_partial: bool = False,
    solver: Literal["auto", "gurobi", "ortools"] = "auto",
    method: Literal["auto", "mip", "iterative", "iterative-mip"] = "auto",
    time_limit: float = 60,
    seed: int = 0,
) -> PlanResult:
    """Each argument means what the flag of that name does. Bad input raises NetsensorError."""
    from netsensor.pipeline import Pipeline
    from netsensor.planning.make import search_settings
    from netsensor.policy.goal import goal_from_flags
    from netsensor.workspace import Workspace

    asked = goal_from_flags(
        quality=quality,
        max_flow=max_flow,
        sensors=sensors,
        budget=budget,
        max_changes=max_changes,
        keep_deployed=keep_deployed,
        survive=survive,
        each_target=each_target,
        no_worse=no_worse,
        routing=routing,
        link_failures=link_failures,
    )
    settings = search_settings(solver, method, time_limit, seed)
    opened = Workspace(
        root=Path(workspace), inventory=_path(inventory), policy=_path(policy), deployed=_path(deployed)
    )
    pipeline = Pipeline(opened, lambda: _snapshot(opened, topology, offline), allow_partial)
    return _result(pipeline.plan(asked, settings))


def _snapshot(
    workspace: "Workspace", topology: "AnyPath | nx.Graph[Any] | None", offline: bool
) -> "Snapshot":
    from netsensor import clock
    from netsensor.collecting.snapshot import Snapshot
    from netsensor.network import obtain
    from netsensor.topology.graph import from_networkx

    if topology is None or isinstance(topology, str | PathLike):
        return obtain(replace(workspace, topology=_path(topology)), offline=offline)
    return Snapshot(taken_at=clock.now(), topology=from_networkx(topology))


def _result(made: "Plan") -> PlanResult:
    from netsensor.report.data import plan_data

    data = plan_data(made)
    return PlanResult(
        status=made.status,
        sensors=made.sensors,
        quality=data["quality"],
        baseline_mbps=data["baseline_mbps"],
        uncontrolled_mbps=data["uncontrolled_mbps"],
        lower_bound=data["lower_bound"],
        warnings=tuple(note.message for note in made.notes if note.kind != "info"),
        _plan=made,
    )


def _path(path: AnyPath | None) -> Path | None:
    return None if path is None else Path(path)
