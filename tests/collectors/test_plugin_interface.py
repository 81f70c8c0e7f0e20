import subprocess
import sys
from pathlib import Path

from netsensor import plugins
from tests.lab.workspace import Space, cables

# It uses every name of release 0.1.0, and no field that came later.
OLD_PLUGIN = """
from netsensor.plugins import (
    Box, CollectorError, DeviceCollector, DeviceEntry, DeviceReport, Link, Neighbour, Node, Poll, Port,
    Schema, Secret, SourceCollector, SourceReport, Topology,
)

class Options(Schema):
    key: Secret | None = None

class Device:
    options = Options

    async def poll(self, poll: Poll) -> DeviceReport:
        ports = [Port(name=name, bps=10**9, up=True) for name in ("e1", "e2", "Loopback0")]
        return DeviceReport(ports=tuple(ports), neighbours=(Neighbour(local_port="e1", name="b", port="e7"),))

class Source:
    options = Options

    def fetch(self, options) -> SourceReport:
        topology = Topology.of([Node("c", "ams", "core")], [Link("b", "c", 5, 5, "e1", "e2", "db")])
        devices = (DeviceEntry(name="a", host="a", collectors=("old",)),)
        return SourceReport(devices=devices, topology=topology, boxes=(Box(name="ips", node="c"),))

assert isinstance(Device(), DeviceCollector) and isinstance(Source(), SourceCollector)
"""


def test_a_plugin_written_for_the_first_release_works(tmp_path, cli, monkeypatch):
    space = Space(tmp_path, cli)
    space.install_plugin(monkeypatch, OLD_PLUGIN, old="Device", records="Source")
    space.inventory(sources={"records": {}}, defaults={"old": {}})
    topology = space.collect()
    assert set(cables(topology)) == {(("a", "e1"), ("b", "e7"), 10**9), (("b", "e1"), ("c", "e2"), 5)}
    assert [each.label for each in topology.ports if each.state == "unexplained"] == ["a e2"]


def test_every_name_is_in_the_manual():
    page = (Path(__file__).parents[2] / "docs/plugins.md").read_text()
    assert [name for name in plugins.__all__ if f"`{name}" not in page] == []


def test_importing_it_loads_no_heavy_library():
    loaded = subprocess.check_output(
        [sys.executable, "-c", "import sys, netsensor.plugins; print(*sys.modules)"]
    )
    assert not {b"networkx", b"netutils", b"napalm", b"pysnmp", b"pandas"} & set(loaded.split())
