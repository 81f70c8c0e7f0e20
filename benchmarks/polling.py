"""Poll simulated 48-port devices with `netsensor collect`, beside snmpbulkwalk of the same columns.

python -m benchmarks.polling [DEVICES ...]
"""

import argparse
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import yaml

from netsensor.collecting.runner import DEFAULT_TIMEOUT
from netsensor.demo.routers import Mib, Router, mib_of, routers_of
from netsensor.inventory.schema import Defaults, Polling
from netsensor.topology.model import Link, Topology
from netsensor_collectors.snmp import oids
from netsensor_collectors.snmp.interfaces import PORT_COLUMNS
from tests.lab.agents import Agent, Agents

PORTS = 48
COLUMNS = (
    *PORT_COLUMNS,
    *(oids.IF_STACK_STATUS, oids.LLDP_LOC_PORT_ID, oids.LLDP_REM_ADDRESS),
    *(oids.LLDP_REMOTES.chassis_id, oids.LLDP_REMOTES.port_id, oids.LLDP_REMOTES.name),
)


@dataclass(frozen=True)
class Cost:
    wall: float
    cpu: float
    megabytes: float


def ring(size: int) -> Topology:
    """Every port has a neighbour, which is the most work that 48 ports can be."""
    pairs = ((at, (at + step) % size) for at in range(size) for step in range(1, PORTS // 2 + 1))
    return Topology.of((), (Link(f"r{a}", f"r{b}", 10**10, 10**10) for a, b in pairs))


def full_mib(router: Router) -> Mib:
    """With the management addresses and the interface stack that a real switch has too."""
    mib = mib_of(router)
    stack, addresses = oids.dotted(oids.IF_STACK_STATUS), oids.dotted(oids.LLDP_REM_ADDRESS)
    indexes = [name.rpartition(".")[2] for name in mib if name.startswith(f"{oids.dotted(oids.IF_NAME)}.")]
    for number, index in enumerate(indexes, 1):
        mib |= {
            f"{stack}.0.{index}": 1,
            f"{stack}.{index}.0": 1,
            f"{addresses}.0.{number}.1.1.4.192.0.2.{number}": 2,
        }
    return mib


def run(command: Sequence[str]) -> Cost:
    started = time.perf_counter()
    environment = {**os.environ, "COMMUNITY": "bench", "MIBS": ""}
    process = subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return Cost(time.perf_counter() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def collect(agents: dict[str, Agent], folder: Path) -> Cost:
    devices = [
        {"name": name, "host": agent.host, "snmp": {"port": agent.port}} for name, agent in agents.items()
    ]
    inventory = folder / "inventory.yaml"
    inventory.write_text(
        yaml.safe_dump({"defaults": {"snmp": {"community": "env:COMMUNITY"}}, "devices": devices})
    )
    netsensor = str(Path(sys.executable).with_name("netsensor"))
    return run([netsensor, "collect", "--workspace", str(folder), "--inventory", str(inventory)])


def bulkwalk(agents: dict[str, Agent]) -> Cost:
    commands = [
        [
            "snmpbulkwalk",
            "-v2c",
            "-cbench",
            "-Cr25",
            "-t5",
            "-On",
            f"{agent.host}:{agent.port}",
            oids.dotted(column),
        ]
        for agent in agents.values()
        for column in COLUMNS
    ]
    started = time.perf_counter()
    with ThreadPoolExecutor(Polling().concurrency) as pool:
        costs = list(pool.map(run, commands))
    return Cost(time.perf_counter() - started, sum(cost.cpu for cost in costs), 0)


def measure(size: int) -> None:
    def show(what: str, cost: Cost) -> None:
        memory = f"{cost.megabytes:.0f}" if cost.megabytes else ""
        print(f"| {size} | {what} | {cost.wall:.1f} | {cost.cpu / size:.3f} | {memory} |", flush=True)

    with Agents() as lab, TemporaryDirectory() as folder:
        agents = {name: lab.add(full_mib(router), "bench") for name, router in routers_of(ring(size)).items()}
        show("netsensor, first run", collect(agents, Path(folder)))
        show("netsensor, with a snapshot to compare", collect(agents, Path(folder)))
        show("snmpbulkwalk", bulkwalk(agents))
        for agent in list(agents.values())[: size // 10]:
            agent.silent_after = 0
        show("netsensor, 10% dead", collect(agents, Path(folder)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("devices", type=int, nargs="*", default=[50, 500], help="at least 49")
    sizes = parser.parse_args().devices
    print(f"One dead device takes {DEFAULT_TIMEOUT * (Defaults().retries + 1):g} s.\n")
    print("| devices | client | wall (s) | CPU per device (s) | peak memory (MB) |\n|---|---|---|---|---|")
    for size in sizes:
        measure(size)


if __name__ == "__main__":
    main()
