"""Recording a carried-out plan, or some of its steps, in deployed.yaml."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from netsensor.errors import InputError
from netsensor.files.atomic import write_atomically
from netsensor.files.text import read_bytes, read_text
from netsensor.inventory.deployed import parse_deployed
from netsensor.inventory.deployed_edit import edit_deployed
from netsensor.notes import some
from netsensor.planning.changes import Change
from netsensor.planning.plan import Plan
from netsensor.planning.rollout import rollout
from netsensor.planning.scenario import Scenario
from netsensor.topology.equipment import Box
from netsensor.units import count


@dataclass(frozen=True)
class Recording:
    path: Path
    changes: Mapping[int, Change]  # by step, those that the file does not show yet
    text: str

    def write(self) -> None:
        if self.changes:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(self.path, self.text)


def prepare_recording(plan: Plan, path: Path, steps: Sequence[int] = ()) -> Recording:
    """`steps` are numbered as in the report; none means all.

    Each box must be as the plan found or left it.
    """
    if plan.status == "infeasible":
        raise InputError(
            f"plan {plan.id} found no placement, so there is nothing to record", remedy="Plan again."
        )
    text = read_text(path) if path.exists() else None
    listed = {box.name: box for box in parse_deployed(text or "", path)}
    found = {box.name: box for box in plan.inputs.files.boxes}
    chosen = _chosen(plan, steps)
    if foreign := {change.box for change in chosen.values() if change.before} - found.keys():
        remedy = "Record the change where they are listed, such as NetBox."
        raise InputError(
            f"these boxes are not in this file: {some(sorted(foreign))}", remedy=remedy, file=path
        )
    left = {change.box: _after(change, found.get(change.box)) for change in plan.work}

    def is_done(name: str) -> bool:
        return name in left and _place(listed.get(name)) == _place(left[name])

    if odd := sorted(
        name
        for name in listed.keys() | found.keys()
        if not (is_done(name) or _alike(listed.get(name), found.get(name)))
    ):
        problem = f"this file has changed since plan {plan.id} was made, in {some(odd)}"
        raise InputError(problem, remedy="Plan again, or edit the file by hand.", file=path)
    pending = {step: change for step, change in chosen.items() if not is_done(change.box)}
    done = [change for change in plan.work if change in pending.values()]  # new boxes go by name
    wanted = listed | {change.box: _after(change, listed.get(change.box)) for change in done}
    newline = "\r\n" if text and b"\r" in read_bytes(path) else "\n"
    edited = edit_deployed(text, path, [box for box in wanted.values() if box]) if pending else ""
    return Recording(path, pending, edited.replace("\n", newline))


def _chosen(plan: Plan, steps: Sequence[int]) -> dict[int, Change]:
    if wrong := [step for step in steps if not 1 <= step <= len(plan.work)]:
        remedy = f"It has {count(len(plan.work), 'step')}: see `netsensor record {plan.id} --dry-run`."
        raise InputError(f"plan {plan.id} has no step {wrong[0]}", remedy=remedy)
    ordered = rollout(Scenario(plan.inputs, plan.as_held(plan.goal)), plan.work) if plan.work else []
    return {number: step.change for number, step in enumerate(ordered, 1) if number in steps or not steps}


def _after(change: Change, box: Box | None) -> Box | None:
    if change.after is None:
        return None
    ports = None if change.whole else tuple(cable.name for cable in change.cables)
    return replace(box or Box(name=change.box, node="", model=change.model), node=change.after, ports=ports)


def _place(box: Box | None) -> object:
    """A recorded box may since have been given its rating, or a pin."""
    return box and (box.node, None if box.ports is None else sorted(box.ports))


def _alike(box: Box | None, other: Box | None) -> bool:
    if box is None or other is None:
        return box is other
    return _place(box) == _place(other) and replace(box, ports=None) == replace(other, ports=None)
