"""The examples in the manual's pages on files load as they stand."""

import re
from pathlib import Path

from netsensor.files import limits
from netsensor.inventory.load import load_inventory
from netsensor.topology.formats import read_topology
from tests.files.samples import write

DOCS = Path(__file__).parents[2] / "docs"


def example(page, language):
    return re.search(rf"```{language}\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)[1]


def test_topology_files(tmp_path):
    for language, links in (("csv", 3), ("yaml", 2)):
        path = write(tmp_path, f"net.{language}", example("topology-files.md", language))
        assert len(read_topology(path).links) == links


def test_imports(tmp_path):
    write(tmp_path, "nornir/hosts.yaml", "r1: {}")
    write(tmp_path, "ansible/hosts", "[routers]\nr2\n[servers]\ns1")
    write(tmp_path, "devices.csv", example("importing.md", "csv"))
    inventory = load_inventory(write(tmp_path, "inventory.yaml", example("importing.md", "yaml")))
    assert [device.name for device in inventory.devices] == ["r1", "r2", "core-1", "edge-1"]


def test_netbox(tmp_path):
    inventory = load_inventory(write(tmp_path, "inventory.yaml", example("netbox.md", "yaml")))
    assert inventory.sources["netbox"].filter["region"] == ("europe",)


def test_every_limit_is_stated():
    page = (DOCS / "input-files.md").read_text(encoding="utf-8")
    for limit in vars(limits).values():
        assert not isinstance(limit, limits.Limit) or f"| {limit.what} | {limit.most:,} |" in page
