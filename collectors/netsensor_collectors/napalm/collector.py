"""The collector: open a driver, call three getters, close it."""

import asyncio
import threading
from contextlib import suppress
from functools import partial
from typing import Any

from netsensor.plugins import CollectorError, DeviceReport, InputError, Poll
from netsensor_collectors.napalm.arguments import driver_arguments
from netsensor_collectors.napalm.causes import explained, is_worth_retrying
from netsensor_collectors.napalm.getters import report_of
from netsensor_collectors.napalm.netconf import verify_netconf
from netsensor_collectors.napalm.options import NapalmOptions
from netsensor_collectors.napalm.workers import in_thread, release_output

_CLOSE_SECONDS = 3
_importing = threading.Lock()  # NAPALM's modules import each other in circles


class NapalmCollector:
    options = NapalmOptions
    default_timeout = 20.0

    async def poll(self, poll: Poll) -> DeviceReport:
        try:
            driver = await _connect(poll)
            try:
                return await in_thread(partial(_read, driver, poll.options.driver))
            finally:
                with suppress(Exception):  # the answer stands, however the session ends
                    await asyncio.wait_for(in_thread(driver.close), _CLOSE_SECONDS)
        except (InputError, CollectorError):
            raise
        except Exception as error:
            raise explained(error) from None

    async def close(self) -> None:
        release_output()


async def _connect(poll: Poll) -> Any:
    for _ in range(poll.retries):
        try:
            return await in_thread(partial(_open, poll))
        except Exception as error:
            if not is_worth_retrying(error):
                raise
    return await in_thread(partial(_open, poll))


def _open(poll: Poll) -> Any:
    options: NapalmOptions = poll.options
    with _importing:
        from napalm import get_network_driver

        driver_class = get_network_driver(options.driver)
    password = options.password.reveal() if options.password else ""
    timeout = max(round(poll.timeout), 1)
    driver = driver_class(
        poll.host, options.username, password, timeout=timeout, optional_args=driver_arguments(poll)
    )
    verify_netconf(driver, options)
    driver.open()
    return driver


def _read(driver: Any, name: str) -> DeviceReport:
    try:
        facts = driver.get_facts()
    except NotImplementedError:
        facts = {}
    interfaces = driver.get_interfaces()
    try:
        neighbours = driver.get_lldp_neighbors_detail()
    except NotImplementedError:
        neighbours = driver.get_lldp_neighbors()
    return report_of(name, facts, interfaces, neighbours)
