"""The collector: open a driver, call its getters, close it."""

import asyncio
import logging
import threading
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from netsensor.plugins import CollectorError, DeviceReport, InputError, Poll, PortTable
from netsensor_collectors.napalm.arguments import driver_arguments
from netsensor_collectors.napalm.causes import explained, is_worth_retrying
from netsensor_collectors.napalm.getters import report_of
from netsensor_collectors.napalm.netconf import verify_netconf
from netsensor_collectors.napalm.options import NapalmOptions
from netsensor_collectors.napalm.routing import addresses_of, peers_of, router_ids_of
from netsensor_collectors.napalm.workers import in_thread, release_output

_CLOSE_SECONDS = 3
_log = logging.getLogger("netsensor.napalm")
_importing = threading.Lock()  # NAPALM's modules import each other in circles


class NapalmCollector:
    options = NapalmOptions
    default_timeout = 20.0
    multiprocess = True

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
    warnings: list[str] = []
    try:
        neighbours = driver.get_lldp_neighbors_detail()
    except NotImplementedError:
        neighbours = driver.get_lldp_neighbors()
    else:
        if not any(neighbours.values()):  # in some drivers it always is
            neighbours = _optional(driver, "get_lldp_neighbors", warnings)
    report = report_of(name, facts, interfaces, neighbours)
    addresses, bgp = (
        _optional(driver, each, warnings) for each in ("get_interfaces_ip", "get_bgp_neighbors")
    )
    instances = _optional(driver, "get_network_instances", warnings) if addresses else {}
    return replace(
        report,
        interface_addresses=tuple(addresses_of(PortTable(report.ports), addresses, instances)),
        router_ids=tuple(router_ids_of(bgp)),
        bgp_peers=tuple(peers_of(bgp)),
        warnings=tuple(warnings),
    )


def _optional(driver: Any, getter: str, warnings: list[str]) -> Any:
    """Drivers raise all sorts of errors where a feature is off. Without it, ports stay unexplained."""
    if warnings:  # after a timeout, one command's output could be taken for the next's
        return {}
    try:
        return getattr(driver, getter)() or {}
    except Exception as error:
        _log.info("%s gave %s", getter, type(error).__name__)
        if is_worth_retrying(error):
            warnings.append(f"{getter} got no answer, so some ports may be unexplained. Raise `timeout`.")
        return {}
