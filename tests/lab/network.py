"""A topology as SNMP routers on loopback with a matching inventory, to be changed between polls.

with Lab(topology, workspace) as lab:      # writes workspace/inventory/inventory.yaml
    lab.cut("core-1", "core-2")
    lab.kill("edge-1")
    lab.add_transit("edge-2", 10**10)      # becomes the external node edge-2:PORT, of role transit
"""

import yaml

from netsensor.demo.routers import inventory_of, mib_of, routers_of
from netsensor.workspace import INVENTORY
from tests.lab.agents import Agents

COMMUNITY = "lab-c0mmunity-s3cret"


class Lab(Agents):
    def __init__(self, topology, workspace, *, routers=None, **inventory_keys):
        super().__init__()
        self.routers = routers or routers_of(topology)
        self.agents = {name: self.add(mib_of(router), COMMUNITY) for name, router in self.routers.items()}
        access = {
            name: {"host": agent.host, "snmp": {"port": agent.port}} for name, agent in self.agents.items()
        }
        self.settings = inventory_of(topology, access)
        self.settings["defaults"] = {"timeout": "3s", "snmp": {"community": "file:community"}}
        self.inventory = workspace / INVENTORY
        self.inventory.parent.mkdir(parents=True, exist_ok=True)
        self.inventory.with_name("community").write_text(COMMUNITY)
        self.configure(**inventory_keys)

    def configure(self, **inventory_keys):
        """Replace top-level keys of the inventory, or save what was changed in `settings`."""
        self.settings |= inventory_keys
        self.inventory.write_text(yaml.safe_dump(self.settings, sort_keys=False))

    def device(self, name):
        return next(device for device in self.settings["devices"] if device["name"] == name)

    def cut(self, a, b):
        """Take down every link between two nodes, of which one may be external."""
        self._change(a, b, up=False)

    def mend(self, a, b):
        self._change(a, b, up=True)

    def set_speed(self, a, b, bps):
        self._change(a, b, bps=bps)

    def add_transit(self, router, bps):
        port = self.routers[router].add_port(bps, "TRANSIT: new provider")
        rule = {"role": "transit", "description": "TRANSIT*"}
        if rule not in self.settings["external_ports"]:
            self.configure(external_ports=[*self.settings["external_ports"], rule])
        self.reload(router)
        return f"{router}:{port.name}"

    def kill(self, router):
        """Stop it answering SNMP. Its timeout is cut short, so that tests do not wait for it."""
        self.agents[router].silent_after = 0
        self.device(router).update(timeout="0.2s", retries=0)
        self.configure()

    def revive(self, router):
        self.agents[router].silent_after = None
        self.device(router).update(timeout=None, retries=None)
        self.configure()

    def reload(self, router):
        """Serve what was changed in `routers`."""
        self.agents[router].load(mib_of(self.routers[router]))

    def _change(self, a, b, **changes):
        ends = [(near, far) for near, far in ((a, b), (b, a)) if near in self.routers]
        for near, far in ends:
            ports = [port for port in self.routers[near].ports if port.description.partition(" ")[2] == far]
            assert ports, f"{near} has no link to {far}"
            for port in ports:
                vars(port).update(changes)
            self.reload(near)
