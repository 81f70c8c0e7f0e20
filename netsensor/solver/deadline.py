"""When a search stops: at its time limit, on Ctrl-C, or after a set amount of work.

Work is counted, not timed, in units of very roughly a second. Only work steers a search, so a
search that finishes gives the same answer however busy the machine was.
"""

import signal
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from itertools import islice
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

BATCH = 10_000
POLL_SECONDS = 0.02
GRACE_SECONDS = 1.0


class OutOfTimeError(Exception):
    """Unwinds a search. Whoever catches it still holds the best placement and bound so far."""


class Deadline:
    def __init__(self, time_limit: float) -> None:
        self.started = time.monotonic()
        self.ends = self.started + time_limit
        self.interrupted = False
        self.work = 0.0
        self._grace = 0.0
        self._worker = ThreadPoolExecutor(1, "netsensor-solver")

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.started

    @property
    def expired(self) -> bool:
        return time.monotonic() >= self.ends + self._grace

    @property
    def is_overdue(self) -> bool:
        """Past the limit, though perhaps still within a grace."""
        return time.monotonic() >= self.ends

    def check(self) -> None:
        if self.expired:
            raise OutOfTimeError

    def in_batches(self, items: Iterable[Item]) -> Iterator[list[Item]]:
        """For long loops, such as building a large model: looks at the clock between batches."""
        remaining = iter(items)
        while batch := list(islice(remaining, BATCH)):
            self.check()
            yield batch

    def run(self, native: Callable[[], Result], stop: Callable[[], object]) -> Result:
        """Call a native solver on another thread, so that this one can still hear Ctrl-C and stop it."""
        self.check()
        call = self._worker.submit(native)
        try:
            while not wait([call], POLL_SECONDS).done and not self.expired:
                pass
        finally:
            while not call.done():
                stop()  # again and again: a solver that has not started yet misses it
                wait([call], POLL_SECONDS)
        return call.result()

    @contextmanager
    def grace(self) -> Iterator[None]:
        """A little overtime, for the steps without which there is no plan worth showing."""
        self._grace = GRACE_SECONDS + max(0.0, time.monotonic() - self.ends)
        try:
            yield
        finally:
            self._grace = 0.0

    @contextmanager
    def running(self) -> Iterator[None]:
        """Inside, Ctrl-C brings the deadline forward to now."""
        previous = signal.getsignal(signal.SIGINT)
        listens = threading.current_thread() is threading.main_thread() and callable(previous)
        if listens:
            signal.signal(signal.SIGINT, self._interrupt)
        try:
            yield
        finally:
            self._worker.shutdown()
            if listens:
                signal.signal(signal.SIGINT, previous)

    def _interrupt(self, *_: object) -> None:
        self.interrupted = True
        self.ends = min(self.ends, time.monotonic())
