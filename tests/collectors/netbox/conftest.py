import json

import pytest

from netsensor_collectors.netbox import NetboxCollector
from tests.collectors.netbox.real.tokens import token_of
from tests.collectors.netbox.server import serving
from tests.files.samples import write


@pytest.fixture
def netbox(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with serving() as server:
        yield server


@pytest.fixture
def fetch(netbox):
    """Read one of the cases in real/, which is the site of that name."""

    def run(case, user="reader", filter=None, **options):
        collector = NetboxCollector()
        usual = {"url": netbox.url, "token": token_of(user), "retries": 1}
        return collector.fetch(collector.options(filter={"site": case, **(filter or {})}, **usual | options))

    return run


@pytest.fixture
def run_on(netbox, cli, here, monkeypatch):
    """Run a command on a case, with `dc` as the target and all transit as the sources."""

    def run(case, *command, user="reader", filter=None, sources=({"role": "transit"},), **options):
        source = {"url": netbox.url, "token": "env:NETBOX_TOKEN", "filter": {"site": case, **(filter or {})}}
        write(here, "inventory/inventory.yaml", json.dumps({"sources": {"netbox": source | options}}))
        write(here, "policies/default.yaml", json.dumps({"targets": ["dc"], "sources": sources}))
        monkeypatch.setenv("NETBOX_TOKEN", token_of(user))
        return cli(*command)

    return run
