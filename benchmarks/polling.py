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
from netsensor.demo.routers import FIRST_IF_INDEX, OWN_AS, Router, mib_of, routers_of
from netsensor.inventory.schema import Defaults, Polling
from netsensor.topology.model import Link, Topology
from netsensor_collectors.snmp import oids
from netsensor_collectors.snmp.interfaces import PORT_COLUMNS
from netsensor_collectors.snmp.values import Value
from tests.lab.agents import Agent, Agents

PORTS = 48
# The columns that the collector walks, beside those of `oids`: addresses, OSPF, IS-IS and BGP.
IP, OSPF, ISIS, BGP = (f"1.3.6.1.2.1.{mib}" for mib in ("4", "14", "138.1", "15"))
LAYER_3 = {
    IP: "20.1.2 20.1.3 34.1.3 34.1.4 34.1.5",
    OSPF: "7.1.3 8.1.4 10.1.3 10.1.6",
    ISIS: "3.2.1.2 4.1.1.2 4.1.1.3 6.1.1.2 6.1.1.6 6.1.1.8 6.3.1.3",
    BGP: "3.1.1 3.1.2 3.1.5 3.1.9",
}
COLUMNS = (
    *PORT_COLUMNS,
    *(oids.IF_STACK_STATUS, oids.LLDP_LOC_PORT_ID, oids.LLDP_REM_ADDRESS),
    *(oids.LLDP_REMOTES.chassis_id, oids.LLDP_REMOTES.port_id, oids.LLDP_REMOTES.name),
    *(oids.oid(f"{root}.{column}") for root, columns in LAYER_3.items() for column in columns.split()),
)


@dataclass(frozen=True)
class Cost:
    wall: float
    cpu: float
    megabytes: float


def ring(size: int) -> Topology:
    """Every port has a neighbour, which is the most work that 48 ports can be."""
    pairs = ((at, (at + step) % size) for at in range(size) for step in range(1, PORTS // 2 + 1))
    return Topology.of(
        (), (Link(f"r{a}", f"r{b}", 10**10, 10**10, metric=10, reverse_metric=10) for a, b in pairs)
    )


def full_mib(router: Router) -> dict[str, Value]:
    """Each port also has a row in the stack, an IPv6 address, an IS-IS adjacency and an iBGP session."""
    assert router.id
    mib: dict[str, Value] = {**mib_of(router), f"{ISIS}.1.1.3.0": bytes(2) + router.id.packed}
    stack, addresses = oids.dotted(oids.IF_STACK_STATUS), oids.dotted(oids.LLDP_REM_ADDRESS)
    for number, port in enumerate(router.ports, 1):
        assert port.address and port.far_id
        index, far = FIRST_IF_INDEX + number - 1, port.far_address
        ipv6 = (2, 16, 32, 1, 13, 184, *bytes(8), *port.address.packed)
        mib |= {
            f"{stack}.0.{index}": 1,
            f"{stack}.{index}.0": 1,
            f"{addresses}.0.{number}.1.1.4.{port.far_id}": 2,
        }
        for address, length in (((1, 4, *port.address.packed), 31), (ipv6, 127)):
            prefix = (*oids.oid(f"{IP}.32.1.5"), index, *address[:-1], address[-1] & ~1, length)
            row: dict[int, Value] = {3: index, 4: 1, 5: prefix}
            mib |= {f"{IP}.34.1.{column}.{oids.dotted(address)}": value for column, value in row.items()}
        mib |= {
            f"{ISIS}.3.2.1.2.{number}": index,
            f"{ISIS}.4.1.1.2.{number}.2": 10,
            f"{ISIS}.4.1.1.3.{number}.2": 10,
            f"{ISIS}.6.1.1.2.{number}.1": 3,
            f"{ISIS}.6.1.1.6.{number}.1": bytes(2) + port.far_id.packed,
            f"{ISIS}.6.1.1.8.{number}.1": 2,
            f"{ISIS}.6.3.1.3.{number}.1.1": far.packed,
            f"{BGP}.3.1.1.{far}": port.far_id.packed,
            f"{BGP}.3.1.2.{far}": 6,
            f"{BGP}.3.1.5.{far}": port.address.packed,
            f"{BGP}.3.1.9.{far}": OWN_AS,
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


def measure(size: int, *, quick: bool) -> None:
    def show(what: str, cost: Cost) -> None:
        memory = f"{cost.megabytes:.0f}" if cost.megabytes else ""
        print(f"| {size} | {what} | {cost.wall:.1f} | {cost.cpu / size:.3f} | {memory} |", flush=True)

    with Agents() as lab, TemporaryDirectory() as folder:
        agents = {
            name: lab.add(full_mib(router), "bench")
            for name, router in routers_of(ring(size), routed=True).items()
        }
        show("netsensor, first run", collect(agents, Path(folder)))
        if quick:
            return
        show("netsensor, with a snapshot to compare", collect(agents, Path(folder)))
        show("snmpbulkwalk", bulkwalk(agents))
        for agent in list(agents.values())[: size // 10]:
            agent.silent_after = 0
        show("netsensor, 10% dead", collect(agents, Path(folder)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("devices", type=int, nargs="*", default=[50, 500], help="at least 49")
    parser.add_argument("--quick", action="store_true", help="only the first run")
    arguments = parser.parse_args()
    print(f"One dead device takes {DEFAULT_TIMEOUT * (Defaults().retries + 1):g} s.\n")
    print("| devices | client | wall (s) | CPU per device (s) | peak memory (MB) |\n|---|---|---|---|---|")
    for size in arguments.devices:
        measure(size, quick=arguments.quick)


if __name__ == "__main__":
    main()
