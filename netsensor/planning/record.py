"""Recording a carried-out plan in deployed.yaml."""

from dataclasses import replace
from pathlib import Path

from netsensor.errors import InputError
from netsensor.files.atomic import write_atomically
from netsensor.files.text import read_bytes, read_text
from netsensor.inventory.deployed_edit import edit_deployed
from netsensor.inventory.model import Box
from netsensor.notes import some
from netsensor.planning.plan import Plan


def record_plan(plan: Plan, path: Path) -> None:
    if plan.status == "infeasible":
        raise InputError(
            f"plan {plan.id} found no placement, so there is nothing to record", remedy="Plan again."
        )
    planned_on = plan.inputs.files.deployed_file
    text = read_text(path) if path.exists() else None
    if text != (planned_on.text if planned_on else None):
        remedy = (
            "If the plan is recorded already, all is well. Otherwise plan again, or edit the file by hand."
        )
        raise InputError(f"this file has changed since plan {plan.id} was made", remedy=remedy, file=path)
    listed = plan.inputs.files.boxes
    foreign = {change.box for change in plan.work if change.before} - {box.name for box in listed}
    if foreign:
        remedy = "Record the change where they are listed, such as NetBox."
        raise InputError(
            f"these boxes are not in this file: {some(sorted(foreign))}", remedy=remedy, file=path
        )
    if not plan.work:
        return
    moved = {change.box: change.after for change in plan.work}
    wanted = [
        replace(box, node=node) for box in listed if (node := moved.get(box.name, box.node)) is not None
    ]
    wanted += [Box(name=change.box, node=change.after) for change in plan.doing("add") if change.after]
    newline = "\r\n" if text and b"\r" in read_bytes(path) else "\n"
    path.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(path, edit_deployed(text, path, wanted).replace("\n", newline))
