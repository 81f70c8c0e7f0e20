"""Blocking drivers, on threads that can be left behind when they hang, and that cannot print."""

import asyncio
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TextIO, TypeVar

T = TypeVar("T")


class _Worker(threading.Thread):
    pass


class _GuardedOutput:
    """NAPALM prints to standard output, where it would spoil a plan's JSON."""

    def __init__(self, output: TextIO) -> None:
        self.output = output

    def write(self, text: str) -> int:
        return len(text) if isinstance(threading.current_thread(), _Worker) else self.output.write(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.output, name)


async def in_thread(work: Callable[[], T]) -> T:
    """Unlike asyncio.to_thread, this keeps neither the loop nor the process from ending."""
    future: Future[T] = Future()
    future.set_running_or_notify_cancel()

    def run() -> None:
        try:
            future.set_result(work())
        except Exception as error:
            future.set_exception(error)

    if not isinstance(sys.stdout, _GuardedOutput):
        sys.stdout = _GuardedOutput(sys.stdout)
    _Worker(target=run, daemon=True).start()
    return await asyncio.wrap_future(future)


def release_output() -> None:
    """A thread that was left behind may still print, so the guard stays while there is one."""
    workers = [thread for thread in threading.enumerate() if isinstance(thread, _Worker)]
    for worker in workers:
        worker.join(0.01)
    if isinstance(sys.stdout, _GuardedOutput) and not any(worker.is_alive() for worker in workers):
        sys.stdout = sys.stdout.output
