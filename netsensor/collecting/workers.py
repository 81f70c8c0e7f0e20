"""Polling in further processes, so that hundreds of devices use more than one core.

A worker is a fresh interpreter: forking is unsafe beside threads, and multiprocessing would run a user's
script again. It ends when its standard input does, so it cannot outlive the run, however that ends.
"""

import asyncio
import os
import pickle
import signal
import sys
import threading
from contextlib import suppress
from itertools import count
from subprocess import DEVNULL, PIPE
from typing import BinaryIO, Self

from netsensor.collecting.answers import Answer, answer_to
from netsensor.inventory.registry import Registry
from netsensor.plugins import Poll

DEVICES_PER_WORKER = 100  # fewer are polled before a worker has started
_MOST_WORKERS = 7
_GRACE_SECONDS = 60  # beyond a device's deadline, for a worker to start and to answer
_SIZE_OCTETS = 4


def workers_for(devices: int) -> int:
    """The run's own process polls too."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores - 1, devices // DEVICES_PER_WORKER, _MOST_WORKERS)


class Worker:
    def __init__(self) -> None:
        self.waiting: dict[int, asyncio.Future[Answer | None]] = {}
        self._numbers = count()

    async def __aenter__(self) -> Self:
        environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
        self._process = await asyncio.create_subprocess_exec(
            sys.executable, "-P", "-m", __name__, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, env=environment
        )
        self._listening = asyncio.create_task(self._listen())
        return self

    async def __aexit__(self, *_: object) -> None:
        self._kill()
        await self._listening
        await self._process.wait()

    @property
    def is_alive(self) -> bool:
        return not self._listening.done()

    async def answer_to(self, poll: Poll, name: str) -> Answer | None:
        """None if it cannot say, as when it died or found a mistake in the settings."""
        assert self._process.stdin
        number = next(self._numbers)
        self.waiting[number] = asyncio.get_running_loop().create_future()
        try:
            self._process.stdin.write(pickle.dumps((number, name, poll)))
            return await asyncio.wait_for(self.waiting[number], poll.deadline + _GRACE_SECONDS)
        except (TimeoutError, pickle.PicklingError, AttributeError, TypeError):
            self._kill()
            return None
        finally:
            del self.waiting[number]

    async def _listen(self) -> None:
        output = self._process.stdout
        assert output
        with suppress(Exception):  # its end, or an answer that cannot be read
            while True:
                size = int.from_bytes(await output.readexactly(_SIZE_OCTETS))
                self._settle(*pickle.loads(await output.readexactly(size)))
        for number in self.waiting:
            self._settle(number, None)

    def _settle(self, number: int, answer: Answer | None) -> None:
        if number in self.waiting and not self.waiting[number].done():
            self.waiting[number].set_result(answer)

    def _kill(self) -> None:
        with suppress(ProcessLookupError):
            self._process.kill()


async def _serve(output: BinaryIO) -> None:
    registry, loop = Registry(), asyncio.get_running_loop()

    async def reply(number: int, name: str, poll: Poll) -> None:
        try:
            data = pickle.dumps((number, await answer_to(poll, name, registry.device_collector(name))))
        except Exception:
            data = pickle.dumps((number, None))
        output.write(len(data).to_bytes(_SIZE_OCTETS) + data)
        output.flush()

    def read() -> None:
        try:
            while True:
                asyncio.run_coroutine_threadsafe(reply(*pickle.load(sys.stdin.buffer)), loop)
        finally:
            os._exit(0)

    threading.Thread(target=read).start()
    await asyncio.Event().wait()


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the run to act on
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # what a library prints must not get among them
    asyncio.run(_serve(answers))
