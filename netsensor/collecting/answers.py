"""One collector's answer for one device: a report, or a failure in words that hold no secret."""

import asyncio
from dataclasses import replace

from netsensor.collecting.snapshot import Failure
from netsensor.errors import InputError
from netsensor.files.secrets import redact
from netsensor.plugins import CollectorError, DeviceCollector, DeviceReport, Poll

Answer = DeviceReport | Failure


async def answer_to(poll: Poll, name: str, collector: DeviceCollector) -> Answer:
    try:
        async with asyncio.timeout(poll.deadline) as deadline:
            report = await collector.poll(poll)
        return replace(report, warnings=tuple(map(redact, report.warnings)))
    except InputError:
        raise
    except Exception as error:
        if deadline.expired():
            problem = f"{name}: not finished after {poll.deadline:g} s"
            return Failure(
                poll.name, problem, "a hung session or a slow device; raise `deadline` if it is slow"
            )
        return failure_of(poll.name, name, error)


def failure_of(device: str, collector: str, error: Exception) -> Failure:
    if isinstance(error, CollectorError):
        problem, cause = str(error), error.likely_cause
    else:
        problem, cause = (
            f"{type(error).__name__}: {error}",
            f"an answer that the {collector} collector cannot read",
        )
    problem = " ".join(redact(problem).split())
    return Failure(device, problem if device == collector else f"{collector}: {problem}", cause)
