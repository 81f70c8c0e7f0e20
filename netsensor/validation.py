"""Checking a workspace's files against each other, offline, without stopping at the first mistake."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

from netsensor.collecting.snapshot import Snapshot
from netsensor.errors import IncompleteTopologyError, InputError
from netsensor.inventory.deployed import parse_deployed
from netsensor.inventory.load import Inventory, load_inventory
from netsensor.network import obtain, recall
from netsensor.notes import Note
from netsensor.pipeline import past_of
from netsensor.planning.box_ports import check_ports
from netsensor.planning.inputs import FileCopy, UserFiles, gather_inputs, read_deployed
from netsensor.planning.scenario import Scenario
from netsensor.policy.apply import apply_policy
from netsensor.policy.transform import with_known_speeds
from netsensor.solver.goal import Goal
from netsensor.store.state import State
from netsensor.units import count
from netsensor.workspace import POLICY, Workspace

ResultT = TypeVar("ResultT")


@dataclass
class Findings:
    checked: list[tuple[Path, str]] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    errors: list[InputError] = field(default_factory=list)

    def attempt(self, check: Callable[[], ResultT]) -> ResultT | None:
        try:
            return check()
        except InputError as error:
            self.errors.append(error)
            return None


def validate_workspace(workspace: Workspace) -> Findings:
    findings = Findings()
    snapshot = findings.attempt(lambda: _network(workspace, findings))
    deployed = findings.attempt(lambda: _deployed(workspace, findings))
    main = findings.attempt(lambda: workspace.policy_file)
    others = [] if workspace.policy else sorted((workspace.root / POLICY.parent).glob("*.y*ml"))
    for path in dict.fromkeys([*([main] if main else []), *others]):
        _policy(path, deployed, snapshot, workspace, findings)
    findings.notes = list(dict.fromkeys(findings.notes))
    findings.errors = list({str(error): error for error in findings.errors}.values())  # one for all policies
    return findings


def _network(workspace: Workspace, findings: Findings) -> Snapshot | None:
    path = workspace.topology or workspace.inventory_file
    if workspace.topology:
        snapshot = obtain(workspace)
    else:
        inventory = load_inventory(path)
        findings.notes += inventory.notes
        if (recalled := _recalled(inventory, workspace)) is None:
            findings.checked.append((path, count(len(inventory.devices), "device")))
            message = "Node names are not checked without a recent, full snapshot: run `netsensor collect`."
            findings.notes.append(Note("warning", message))
            return None
        snapshot = recalled
    findings.checked.append((path, snapshot.topology.size))
    return snapshot


def _recalled(inventory: Inventory, workspace: Workspace) -> Snapshot | None:
    try:
        snapshot = recall(inventory, State.of(workspace))
    except IncompleteTopologyError:
        return None
    return None if snapshot.missing else snapshot


def _deployed(workspace: Workspace, findings: Findings) -> FileCopy | None:
    if file := read_deployed(workspace):
        findings.checked.append((file.path, count(len(parse_deployed(file.text, file.path)), "box", "boxes")))
    return file


def _policy(
    path: Path, deployed: FileCopy | None, snapshot: Snapshot | None, workspace: Workspace, findings: Findings
) -> None:
    files = findings.attempt(lambda: UserFiles(FileCopy.read(path), deployed))
    if not files or not findings.attempt(lambda: files.policy):
        return
    if snapshot is None:
        findings.checked.append((path, "well formed"))
        return
    speeds = findings.attempt(lambda: with_known_speeds(snapshot.topology, files.policy))
    applied = findings.attempt(lambda: apply_policy(files.policy, snapshot.topology.nodes))
    if speeds and applied:
        inputs, goal = (
            gather_inputs(files, snapshot),
            Goal(routing=files.policy.rules.goal.routing, link_failures=0),
        )
        findings.attempt(lambda: check_ports(inputs, past_of(workspace)))
        findings.notes += findings.attempt(lambda: Scenario(inputs, goal).notes()) or ()
        chosen = {
            "target": len(applied.targets),
            "source": len(applied.sources),
            "risky node": len(applied.risks),
        }
        findings.checked.append((path, ", ".join(count(number, noun) for noun, number in chosen.items())))
