"""The state folder of a workspace, and its lock."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from netsensor.errors import StoreError
from netsensor.store.shelf import Shelf
from netsensor.workspace import Workspace


class LockedError(StoreError):
    """Another run holds the workspace."""


@dataclass(frozen=True)
class State:
    folder: Path

    @classmethod
    def of(cls, workspace: Workspace) -> "State":
        return cls(workspace.root / ".netsensor")

    @property
    def snapshots(self) -> Shelf:
        return Shelf(self.folder / "snapshots", "snapshot")

    @property
    def plans(self) -> Shelf:
        return Shelf(self.folder / "plans", "plan")

    @property
    def outbox(self) -> Shelf:
        return Shelf(self.folder / "outbox", "message")

    @contextmanager
    def locked(self) -> Iterator[None]:
        """The kernel holds this lock, so it ends with the process however that ends."""
        from filelock import FileLock, Timeout

        lock = FileLock(self.folder / "lock", blocking=False)
        try:
            self.folder.mkdir(exist_ok=True)
            if not (self.folder / ".gitignore").exists():
                (self.folder / ".gitignore").write_text("*\n")
            lock.acquire()
        except Timeout:
            raise LockedError(
                f"another netsensor run is using {self.folder}. Wait for it to finish; "
                "the lock ends with that run, even if it is killed."
            ) from None
        except OSError as error:
            raise StoreError(
                f"{self.folder}: cannot write there: {error.strerror}. "
                "Check its permissions and the free space."
            ) from None
        try:
            yield
        finally:
            lock.release()
