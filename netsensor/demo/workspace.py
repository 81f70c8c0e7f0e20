"""A throwaway copy of the example workspace, whose inventory polls simulated routers."""

import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import yaml

from netsensor.demo.routers import Router, inventory_of, mib_of, routers_of
from netsensor.demo.simulator import HOST, snmpsim, write_recording
from netsensor.inventory.load import load_inventory
from netsensor.network import collect
from netsensor.starter_files import starter_folder
from netsensor.topology.model import Topology
from netsensor.workspace import DEPLOYED, INVENTORY, POLICY

_USER = "demo"
_FIRST_TRANSIT_AS = 64500


@contextmanager
def live_example() -> Iterator[tuple[Path, int]]:
    """The workspace and the number of its routers, which answer SNMPv3 with a context each."""
    topology, routers = example_network()
    with TemporaryDirectory(prefix="netsensor-demo-") as temporary:
        root = Path(temporary)
        for file in (DEPLOYED, POLICY):
            (root / file).parent.mkdir(exist_ok=True)
            shutil.copyfile(starter_folder() / file, root / file)
        (recordings := root / "routers").mkdir()
        for name, router in routers.items():
            write_recording(recordings / f"{name}.snmprec", mib_of(router))
        key = secrets.token_hex(12)
        (root / "inventory/snmp.key").write_text(key)
        user = [f"--v3-user={_USER}", f"--v3-auth-key={key}", f"--v3-priv-key={key}"]
        with snmpsim(recordings, root, [*user, "--v3-auth-proto=SHA256", "--v3-priv-proto=AES"]) as port:
            keys = {"auth_protocol": "sha256", "auth_key": "file:snmp.key", "priv_key": "file:snmp.key"}
            inventory = inventory_of(
                topology, {name: {"host": HOST, "snmp": {"context": name}} for name in routers}
            )
            inventory["defaults"] = {
                "timeout": "15s",
                "snmp": {"version": 3, "port": port, "username": _USER, **keys},
            }
            (root / INVENTORY).write_text(yaml.safe_dump(inventory, sort_keys=False, default_flow_style=None))
            yield root, len(routers)


def example_network() -> tuple[Topology, dict[str, Router]]:
    """As on a real ISP, transit is known by BGP, and the core by OSPF: LLDP is off between its routers."""
    topology = collect(load_inventory(starter_folder() / INVENTORY), None).topology
    transit = (node for node in topology.nodes.values() if node.role == "transit" and not node.asns)
    numbered = {node.name: replace(node, asns=(asn,)) for asn, node in enumerate(transit, _FIRST_TRANSIT_AS)}
    topology = replace(topology, nodes={**topology.nodes, **numbered})
    routers = routers_of(topology, routed=True)
    core = {name for name in routers if topology.nodes[name].role == "core"}
    for name in core:
        for port in routers[name].ports:
            if port.peer and port.peer[0] in core:
                port.peer = None
    return topology, routers
