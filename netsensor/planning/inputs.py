"""All that a plan is made from. A saved plan holds a copy, so it can be checked anywhere."""

import hashlib
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from pathlib import Path

from netsensor.collecting.snapshot import Snapshot
from netsensor.errors import InputError, MultipleInputError
from netsensor.files.text import read_text
from netsensor.inventory.deployed import parse_deployed
from netsensor.names import name_key
from netsensor.policy.schema import Policy, parse_policy
from netsensor.topology.equipment import Box
from netsensor.topology.model import Link, Topology
from netsensor.workspace import DEPLOYED, POLICY, Workspace


@dataclass(frozen=True)
class FileCopy:
    path: Path
    text: str

    @classmethod
    def read(cls, path: Path) -> "FileCopy":
        return cls(path, read_text(path))


@dataclass(frozen=True)
class UserFiles:
    policy_file: FileCopy
    deployed_file: FileCopy | None = None

    @cached_property
    def policy(self) -> Policy:
        return parse_policy(self.policy_file.text, self.policy_file.path)

    @cached_property
    def boxes(self) -> tuple[Box, ...]:
        file = self.deployed_file
        return parse_deployed(file.text, file.path) if file else ()


@dataclass(frozen=True, kw_only=True)
class Collection:
    """The poll behind a topology."""

    snapshot: str | None
    taken_at: datetime
    failed: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Inputs:
    topology: Topology
    files: UserFiles
    boxes: tuple[Box, ...]  # the file's, and those that a source such as NetBox lists
    collection: Collection | None = None  # None where only files were read
    what_if: tuple[str, ...] = ()

    @property
    def partial(self) -> bool:
        return any(note.kind == "missing" for note in self.topology.notes)

    @property
    def failed_devices(self) -> tuple[str, ...]:
        return self.collection.failed if self.collection else ()

    @cached_property
    def hashes(self) -> dict[str, str]:
        """SHA-256 of each input. The topology's covers nodes and links, not their order or origin."""
        nodes = sorted(
            repr((n.name, n.site, n.role, sorted(n.tags), n.external)) for n in self.topology.nodes.values()
        )
        turned = (link.facing(min(link.a, link.b)) for link in self.topology.links)
        links = sorted(
            repr((k.a, k.b, k.a_port, k.b_port, k.bps, k.reverse_bps, *_routing(k))) for k in turned
        )
        texts = {"topology": "\n".join(nodes + links), "policy": self.files.policy_file.text}
        if self.files.deployed_file:
            texts["deployed"] = self.files.deployed_file.text
        return {
            name: hashlib.sha256(text.encode(errors="replace")).hexdigest() for name, text in texts.items()
        }


def _routing(link: Link) -> tuple[object, ...]:
    """Nothing for a link without metrics, so that its hash is the same in every release."""
    routing = link.metric, link.reverse_metric, link.outside_igp
    return () if routing == (None, None, False) else routing


def with_files_of(inputs: Inputs, workspace: Workspace) -> Workspace:
    """Unless told otherwise, today's copies of the policy and the deployed file that `inputs` came from."""

    def found(file: FileCopy | None) -> Path | None:
        if file is None:
            return None
        # The workspace may have moved, or have been named from another folder.
        within = workspace.root.joinpath(*file.path.parts[-2:])
        usual = file.path.parts[-2:] in (POLICY.parts, DEPLOYED.parts)
        return next((path for path in (within, *[file.path] * (not usual)) if path.is_file()), None)

    policy, deployed = inputs.files.policy_file, inputs.files.deployed_file
    return replace(
        workspace, policy=workspace.policy or found(policy), deployed=workspace.deployed or found(deployed)
    )


def read_deployed(workspace: Workspace) -> FileCopy | None:
    """No file means no boxes, unless the user named one."""
    path = workspace.deployed_file
    return FileCopy.read(path) if workspace.deployed or path.exists() else None


def read_user_files(workspace: Workspace) -> UserFiles:
    """Read and check both files, so that a typo costs no poll."""
    files = UserFiles(FileCopy.read(workspace.policy_file), read_deployed(workspace))
    errors = []
    for part in ("policy", "boxes"):
        try:
            getattr(files, part)
        except InputError as error:
            errors.append(error)
    if errors:
        raise MultipleInputError(errors)
    return files


def gather_inputs(files: UserFiles, snapshot: Snapshot, allow_partial: bool = False) -> Inputs:
    if not allow_partial:
        snapshot.require_complete()
    listed = {name_key(box.name) for box in files.boxes}
    return Inputs(
        topology=snapshot.topology,
        files=files,
        boxes=(*files.boxes, *(box for box in snapshot.boxes if name_key(box.name) not in listed)),
        collection=Collection(snapshot=snapshot.id, taken_at=snapshot.taken_at, failed=snapshot.failed)
        if snapshot.polled
        else None,
    )
