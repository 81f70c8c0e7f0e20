"""Imports as inventory.yaml names them. Nothing is polled."""

import pytest

from netsensor.errors import InputError
from netsensor.inventory.load import load_inventory
from tests.files.samples import write

HOSTS = """
edge:
  vars: {ansible_network_os: eos, ansible_user: ops, ansible_password: !vault "$ANSIBLE_VAULT"}
  hosts: {r1: {ansible_host: 192.0.2.1}}
"""


def load(folder, defaults):
    write(folder, "ansible/hosts.yml", HOSTS)
    return load_inventory(
        write(folder, "inventory.yaml", f"defaults: {defaults}\nimports:\n- ansible: ansible/hosts.yml")
    )


@pytest.mark.parametrize(
    "defaults", ["{snmp: {version: 2c, community: 'env:C'}}", "{napalm: {password: 'env:P'}}"]
)
def test_the_defaults_make_a_vaulted_password_unneeded(tmp_path, defaults):
    [device] = load(tmp_path, defaults).devices
    assert (device.host, device.node.tags, len(device.options)) == ("192.0.2.1", ("edge",), 1)


@pytest.mark.parametrize("defaults", ["{collector: napalm}", "{}"])
def test_a_vaulted_password_that_is_needed_is_explained(tmp_path, defaults):
    with pytest.raises(
        InputError, match=r"hosts.yml:4: r1: ansible_password is encrypted with Ansible Vault"
    ):
        load(tmp_path, defaults)
