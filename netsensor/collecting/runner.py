"""Polling many devices at once, each within its deadline."""

import asyncio
import logging
import zlib
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AsyncExitStack, suppress

from netsensor.collecting.answers import Answer, answer_to, failure_of
from netsensor.collecting.memory import Key
from netsensor.collecting.snapshot import Failure, OnProgress
from netsensor.collecting.workers import Worker, workers_for
from netsensor.errors import InputError, raise_all
from netsensor.inventory.devices import Device
from netsensor.inventory.load import Inventory
from netsensor.plugins import DeviceCollector, DeviceReport, Poll, SourceReport

DEFAULT_TIMEOUT = 5.0
_log = logging.getLogger(__name__)


def fetch_source(inventory: Inventory, name: str) -> SourceReport | Failure:
    try:
        return inventory.maker.registry.source_collector(name).fetch(inventory.sources[name])
    except InputError as error:
        raise _placed(error, inventory) from None
    except Exception as error:
        return failure_of(name, name, error)


def poll_devices(
    inventory: Inventory, devices: Sequence[Device], on_progress: OnProgress | None
) -> dict[Key, Answer]:
    """A mistake in the settings, such as a secret that is not set, raises: it is no fault of a device."""
    run = _Run(inventory, devices, on_progress)
    try:
        asyncio.get_running_loop()
    except RuntimeError:
        in_loop = False
    else:
        in_loop = True  # a notebook, say: one thread cannot run two loops
    if in_loop:
        with ThreadPoolExecutor(1) as pool:
            pool.submit(asyncio.run, run.poll_all()).result()
    else:
        asyncio.run(run.poll_all())
    raise_all(list(run.mistakes.values()))
    return run.results


class _Run:
    def __init__(
        self, inventory: Inventory, devices: Sequence[Device], on_progress: OnProgress | None
    ) -> None:
        self.inventory = inventory
        # Lists run site by site. Mixed, one dead site cannot fill every slot, nor one site take all the load.
        self.devices = sorted(devices, key=lambda device: zlib.crc32(device.name.encode()))
        self.on_progress = on_progress or (lambda done, total: None)
        self.done = 0
        self.polling_here = 0
        self.workers: list[Worker] = []
        self.results: dict[Key, Answer] = {}
        self.mistakes: dict[str, InputError] = {}

    async def poll_all(self) -> None:
        names = {name for device in self.devices for name in device.options}
        collectors = {name: self.inventory.maker.registry.device_collector(name) for name in names}
        slots = asyncio.Semaphore(self.inventory.spec.polling.concurrency)
        movable = {name for name, each in collectors.items() if getattr(each, "multiprocess", False)}
        self.on_progress(0, len(self.devices))
        async with AsyncExitStack() as stack:
            for collector in collectors.values():
                if close := getattr(collector, "close", None):
                    stack.push_async_callback(close)
            for _ in range(workers_for(sum(not movable.isdisjoint(each.options) for each in self.devices))):
                with suppress(OSError):  # no room for another process
                    self.workers.append(await stack.enter_async_context(Worker()))
            await asyncio.gather(*(self._poll_device(device, collectors, slots) for device in self.devices))

    async def _poll_device(
        self, device: Device, collectors: dict[str, DeviceCollector], slots: asyncio.Semaphore
    ) -> None:
        async with slots:
            for name in device.options:
                try:
                    self.results[device.name, name] = await self._ask(device, name, collectors[name])
                except InputError as error:
                    self.mistakes[str(error)] = _placed(error, self.inventory)
        self.done += 1
        self.on_progress(self.done, len(self.devices))

    async def _ask(self, device: Device, name: str, collector: DeviceCollector) -> Answer:
        """In the process that has least to do."""
        poll = _poll_of(device, name, collector)
        _log.info("polling %s at %s by %s", device.name, device.host, name)
        idle = [each for each in self.workers if each.is_alive and len(each.waiting) < self.polling_here]
        answer = None
        if idle and getattr(collector, "multiprocess", False):
            answer = await min(idle, key=lambda each: len(each.waiting)).answer_to(poll, name)
        if answer is None:
            self.polling_here += 1
            try:
                answer = await answer_to(poll, name, collector)
            finally:
                self.polling_here -= 1
        if isinstance(answer, DeviceReport):
            _log.info(
                "%s: %d ports, %d neighbour rows", device.name, len(answer.ports), len(answer.neighbours)
            )
        return answer


def _poll_of(device: Device, name: str, collector: DeviceCollector) -> Poll:
    settings = device.settings
    usual_timeout = getattr(collector, "default_timeout", DEFAULT_TIMEOUT)
    return Poll(
        name=device.name,
        host=device.host,
        options=device.options[name],
        timeout=settings.timeout.total_seconds() if settings.timeout else usual_timeout,
        retries=settings.retries,
        deadline=settings.deadline.total_seconds(),
    )


def _placed(error: InputError, inventory: Inventory) -> InputError:
    return error if error.file else InputError(error.problem, remedy=error.remedy, file=inventory.file.path)
