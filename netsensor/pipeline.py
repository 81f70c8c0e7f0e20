"""The one way from a workspace to a plan. The command line and the API both take it."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

from netsensor.collecting.snapshot import Snapshot
from netsensor.errors import NetsensorError
from netsensor.planning.box_ports import Past, check_ports
from netsensor.planning.goals import choose_goal
from netsensor.planning.inputs import Inputs, UserFiles, gather_inputs, read_user_files
from netsensor.planning.plan import Plan
from netsensor.planning.what_if import WhatIf
from netsensor.policy.goal import GoalSpec
from netsensor.solver.goal import Goal
from netsensor.solver.results import Settings
from netsensor.store.plans import saved_plans
from netsensor.store.snapshots import StoredSnapshot
from netsensor.store.state import State
from netsensor.workspace import Workspace


@dataclass
class Pipeline:
    """Each stage runs once, when it is first needed; the files come first, so that a typo costs no poll."""

    workspace: Workspace
    obtain: Callable[[], Snapshot]
    allow_partial: bool = False
    what_if: WhatIf = field(default_factory=WhatIf)

    @cached_property
    def files(self) -> UserFiles:
        return read_user_files(self.workspace)

    @cached_property
    def inputs(self) -> Inputs:
        inputs = gather_inputs(self.files, self.obtain(), self.allow_partial)
        check_ports(inputs, past_of(self.workspace))
        return self.what_if.applied_to(inputs)

    def goal(self, asked: GoalSpec) -> Goal:
        return choose_goal(asked, self.files.policy)

    def plan(self, asked: GoalSpec, settings: Settings, previous: Plan | None = None) -> Plan:
        from netsensor.planning.make import make_plan

        goal = self.goal(asked)
        return make_plan(self.inputs, goal, settings, previous)


def past_of(workspace: Workspace) -> Iterator[Past]:
    state = State.of(workspace)
    with suppress(NetsensorError):  # what cannot be read vouches for nothing
        yield from ((plan.inputs.topology, plan.inputs.boxes) for plan in saved_plans(state, []))
        yield from ((StoredSnapshot(each).snapshot.topology, ()) for each in state.snapshots.newest_first([]))
