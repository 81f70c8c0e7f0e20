import pytest

from netsensor_collectors.netbox import NetboxCollector
from tests.collectors.netbox.server import TOKEN, serving


@pytest.fixture
def netbox(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with serving() as server:
        yield server


@pytest.fixture
def fetch(netbox):
    def run(**options):
        collector = NetboxCollector()
        return collector.fetch(
            collector.options(**{"url": netbox.url, "token": TOKEN, "retries": 1, **options})
        )

    return run
