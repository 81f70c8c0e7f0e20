"""Polling many devices at once, each within its deadline."""

import asyncio
import logging
import zlib
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor

from netsensor.collecting.memory import Key
from netsensor.collecting.snapshot import Failure
from netsensor.errors import InputError, raise_all
from netsensor.files.secrets import redact
from netsensor.inventory.devices import Device
from netsensor.inventory.load import Inventory
from netsensor.plugins import CollectorError, DeviceCollector, DeviceReport, Poll, SourceReport

OnProgress = Callable[[int, int], None]  # done, total
DEFAULT_TIMEOUT = 5.0
_log = logging.getLogger(__name__)


def fetch_source(inventory: Inventory, name: str) -> SourceReport | Failure:
    try:
        return inventory.maker.registry.source_collector(name).fetch(inventory.sources[name])
    except InputError as error:
        raise _placed(error, inventory) from None
    except Exception as error:
        return _failure(name, name, error)


def poll_devices(
    inventory: Inventory, devices: Sequence[Device], on_progress: OnProgress | None
) -> dict[Key, DeviceReport | Failure]:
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
        self.results: dict[Key, DeviceReport | Failure] = {}
        self.mistakes: dict[str, InputError] = {}

    async def poll_all(self) -> None:
        names = {name for device in self.devices for name in device.options}
        collectors = {name: self.inventory.maker.registry.device_collector(name) for name in names}
        slots = asyncio.Semaphore(self.inventory.spec.polling.concurrency)
        self.on_progress(0, len(self.devices))
        try:
            await asyncio.gather(*(self._poll_device(device, collectors, slots) for device in self.devices))
        finally:
            for collector in collectors.values():
                if close := getattr(collector, "close", None):
                    await close()

    async def _poll_device(
        self, device: Device, collectors: dict[str, DeviceCollector], slots: asyncio.Semaphore
    ) -> None:
        async with slots:
            for name in device.options:
                try:
                    self.results[device.name, name] = await _poll(device, name, collectors[name])
                except InputError as error:
                    self.mistakes[str(error)] = _placed(error, self.inventory)
        self.done += 1
        self.on_progress(self.done, len(self.devices))


async def _poll(device: Device, name: str, collector: DeviceCollector) -> DeviceReport | Failure:
    settings = device.settings
    usual_timeout = getattr(collector, "default_timeout", DEFAULT_TIMEOUT)
    poll = Poll(
        name=device.name,
        host=device.host,
        options=device.options[name],
        timeout=settings.timeout.total_seconds() if settings.timeout else usual_timeout,
        retries=settings.retries,
        deadline=settings.deadline.total_seconds(),
    )
    _log.info("polling %s at %s by %s", device.name, device.host, name)
    try:
        async with asyncio.timeout(poll.deadline) as deadline:
            report = await collector.poll(poll)
        _log.info("%s: %d ports, %d neighbour rows", device.name, len(report.ports), len(report.neighbours))
    except InputError:
        raise
    except Exception as error:
        if deadline.expired():
            problem = f"{name}: not finished after {poll.deadline:g} s"
            return Failure(
                device.name, problem, "a hung session or a slow device; raise `deadline` if it is slow"
            )
        return _failure(device.name, name, error)
    return report


def _failure(device: str, collector: str, error: Exception) -> Failure:
    if isinstance(error, CollectorError):
        problem, cause = str(error), error.likely_cause
    else:
        problem, cause = (
            f"{type(error).__name__}: {error}",
            f"an answer that the {collector} collector cannot read",
        )
    problem = " ".join(redact(problem).split())
    return Failure(device, problem if device == collector else f"{collector}: {problem}", cause)


def _placed(error: InputError, inventory: Inventory) -> InputError:
    return error if error.file else InputError(error.problem, remedy=error.remedy, file=inventory.file.path)
