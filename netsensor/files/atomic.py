"""Writes that leave the old file or the new one, whenever the run dies."""

import os
import shutil
from pathlib import Path

from netsensor.errors import StoreError

TEMPORARY_SUFFIX = ".netsensor-tmp"
_STREAMS = (Path("/dev"), Path("/dev/fd"), Path("/proc/self/fd"))


def write_atomically(path: Path, content: str | bytes) -> None:
    data = content.encode() if isinstance(content, str) else content
    try:
        if path.exists() and (not path.is_file() or path.parent in _STREAMS):
            with path.open(
                "ab"
            ) as stream:  # a pipe cannot be replaced, and a log behind /dev/stdout must not be
                stream.write(data)
        else:
            _replace(path.resolve(), data)
    except OSError as error:
        raise StoreError(
            f"{path}: cannot write it: {error.strerror}. Any earlier copy is untouched; "
            "check the folder, its permissions and the free space."
        ) from None


def _replace(path: Path, data: bytes) -> None:
    temporary = path.with_name(f".{path.name}.{os.getpid()}{TEMPORARY_SUFFIX}")
    try:
        with temporary.open("wb") as file:
            if path.exists():
                shutil.copymode(path, temporary)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)
    if os.name == "posix":
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
