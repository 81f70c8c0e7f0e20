"""The starter workspace that `init` writes."""

from pathlib import Path

from netsensor.errors import InputError
from netsensor.files.atomic import write_atomically
from netsensor.workspace import DEPLOYED, INVENTORY, POLICY

STARTER_FILES = (INVENTORY, INVENTORY.with_name("network.yaml"), DEPLOYED, POLICY)


def starter_folder() -> Path:
    """A wheel carries the files inside the package; a checkout has them at its top."""
    package = Path(__file__).parent
    return package / "starter" if (package / "starter").is_dir() else package.parent


def write_starter(folder: Path) -> list[Path]:
    """All the files or none: half an example beside someone's own files would plan nonsense."""
    paths = [folder / name for name in STARTER_FILES]
    if existing := next((path for path in paths if path.exists() or path.is_symlink()), None):
        remedy = "Give `init` an empty folder."
        raise InputError("this file exists already, so nothing was written", remedy=remedy, file=existing)
    for name, path in zip(STARTER_FILES, paths, strict=True):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, (starter_folder() / name).read_bytes())
    return paths
