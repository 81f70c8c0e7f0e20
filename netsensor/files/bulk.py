"""Reading a large file."""

import gc
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from netsensor.errors import InputError


@contextmanager
def bulk_allocation() -> Iterator[None]:
    """Reading makes many objects and no cycles. Left on, the cycle collector makes it slower than linear."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@contextmanager
def within_memory(path: Path) -> Iterator[None]:
    """A file within the limits can still be too much for a small machine."""
    try:
        yield
    except MemoryError as error:
        traceback.clear_frames(error.__traceback__)
        remedy = "Allow more memory, or cut the file down to the part of the network that matters."
        raise InputError("there is not enough memory to read it", remedy=remedy, file=path) from None
