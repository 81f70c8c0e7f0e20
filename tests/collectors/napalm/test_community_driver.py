import sys

import pytest

from netsensor_collectors.napalm.causes import explained

DRIVER = """
from napalm.base import base

seen = []

class Driver(base.NetworkDriver):
    def __init__(self, hostname, username, password, timeout=60, optional_args=None):
        self.hostname, self.password = hostname, password
        seen.append(dict(optional_args))
        optional_args.clear()

    def open(self):
        print("logging in with", self.password)
        if self.hostname == "flaky" and len(seen) == 1:
            raise TimeoutError("timed out")
        if self.hostname == "leaky":
            raise RuntimeError(f"cannot send {self.password}")

    def close(self):
        raise EOFError

    def get_interfaces(self):
        return {"e1": {"speed": 1000}}

    def get_lldp_neighbors_detail(self, interface=""):
        return {"e1": [{"remote_system_name": "x"}]}
"""


@pytest.fixture
def poll(space, monkeypatch):
    space.write("site/napalm_acme.py", DRIVER)
    space.write("inventory/enable", "enable-s3cret\n")
    monkeypatch.syspath_prepend(space.root / "site")

    def run(host):
        arguments = {
            "ssh_config_file": "jump.conf",
            "secret": "file:enable",
            "config_lock": True,
            "port": 2222,
        }
        block = {"driver": "acme", "password": "acme-s3cret", "optional_args": arguments}
        space.inventory(devices=[{"name": host, "napalm": block}])
        result = space.run("collect")
        space.assert_no_trace_of(result, "acme-s3cret", "enable-s3cret", "logging in")
        return result

    yield run
    sys.modules.pop("napalm_acme")


def test_any_installed_driver_gets_fresh_optional_args_on_each_try(space, poll):
    assert "1 link" in poll("flaky").out
    first, second = sys.modules["napalm_acme"].seen
    jump = str(space.root / "inventory/jump.conf")
    assert (
        first.items()
        >= {"ssh_config_file": jump, "secret": "enable-s3cret", "port": 2222, "ssh_strict": True}.items()
    )
    assert (second, "config_lock" in first) == (first, False)


def test_a_secret_in_a_driver_s_error_is_hidden(space, poll):
    assert poll("leaky").code == 4
    assert "RuntimeError: cannot send ***" in space.failures()["leaky"]


def test_a_device_that_offers_only_sha_1_is_explained():
    from paramiko.ssh_exception import IncompatiblePeer

    error = ConnectionError("Cannot connect to r1")
    error.__context__ = IncompatiblePeer("Incompatible ssh peer (no acceptable kex algorithm)")
    assert "only SHA-1" in explained(error).likely_cause
