"""Where a run finds its files."""

from dataclasses import dataclass
from pathlib import Path

from netsensor.errors import InputError

INVENTORY = Path("inventory/inventory.yaml")
DEPLOYED = Path("inventory/deployed.yaml")
POLICY = Path("policies/default.yaml")


@dataclass(frozen=True, kw_only=True)
class Workspace:
    """A folder, and the files that replace its own."""

    root: Path = Path()
    inventory: Path | None = None
    policy: Path | None = None
    deployed: Path | None = None
    topology: Path | None = None  # plan on this file and poll nothing

    def __post_init__(self) -> None:
        if not self.root.is_dir():
            remedy = "Check --workspace, or create one with `netsensor init`."
            raise InputError("there is no such folder", remedy=remedy, file=self.root)

    @property
    def inventory_file(self) -> Path:
        return self.inventory or self._own(INVENTORY, "--inventory FILE or --topology FILE")

    @property
    def policy_file(self) -> Path:
        return self.policy or self._own(POLICY, "--policy FILE")

    @property
    def deployed_file(self) -> Path:
        return self.deployed or self.root / DEPLOYED

    @property
    def has_network(self) -> bool:
        return bool(self.topology or self.inventory) or (self.root / INVENTORY).exists()

    @property
    def has_policy(self) -> bool:
        return bool(self.policy) or (self.root / POLICY).exists()

    def _own(self, relative: Path, flags: str) -> Path:
        path = self.root / relative
        if not path.exists():
            remedy = f"Run `netsensor init` for a starter workspace, or give --workspace DIR or {flags}."
            raise InputError("there is no such file", remedy=remedy, file=path)
        return path
