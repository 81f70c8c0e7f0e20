import json

import pytest

from netsensor.errors import InputError
from netsensor.inventory.importers import ImportSpec, import_devices
from tests.files.samples import write


@pytest.fixture
def load(tmp_path):
    def run(text, name="hosts", needs=lambda collector, key: False, **options):
        write(tmp_path, name, text)
        entries, run.notes = import_devices(ImportSpec(ansible=name, **options), tmp_path, needs)
        return {entry.name: entry for entry in entries}

    return run


def test_ini(load):
    hosts = load("""
        lone:2222
        [net:children]
        edge  # the border
        [edge]
        ; a comment
        e[08:10] site=ams role=border
        x ansible_host=2001:db8::1 ansible_password="a b#c" ansible_port=8022  # note
        [net:vars]
        ansible_network_os = cisco.ios.ios
        ansible_user='ops'
    """)
    assert list(hosts) == ["lone", "e08", "e09", "e10", "x"]
    assert hosts["lone"].options == {"napalm": {"optional_args": {"port": 2222}}}
    assert (hosts["e09"].site, hosts["e09"].role, hosts["e09"].tags) == ("ams", "border", ("edge", "net"))
    assert (hosts["x"].host, hosts["x"].origin) == ("2001:db8::1", "hosts:8")
    login = {"driver": "ios", "username": "ops", "password": "a b#c", "optional_args": {"port": 8022}}
    assert hosts["x"].options == {"napalm": login}


def test_precedence(load, tmp_path):
    write(tmp_path, "group_vars/all.yml", "role: from-all-file")
    write(tmp_path, "group_vars/zz/main.yml", "ansible_user: from-group-file")
    write(tmp_path, "host_vars/r.2.yml", "site: from-host-file")
    hosts = load("""
        all:
          vars: {site: all, ansible_user: all}
          children:
            zz:
              vars: {site: parent, role: parent}
              children:
                aa:
                  vars: {site: child, ansible_user: child}
                  hosts: {r1: , r.2: {site: own, role: own}}
    """)
    assert [(host.site, host.role) for host in hosts.values()] == [
        ("child", "from-all-file"),
        ("from-host-file", "own"),
    ]
    assert hosts["r1"].options["napalm"]["username"] == "from-group-file"


@pytest.mark.parametrize(
    ("variables", "expected"),
    [
        ("ansible_network_os=arista.eos.eos ansible_port=22", {"driver": "eos"}),
        ("ansible_network_os=junipernetworks.junos.junos ansible_port=22", {"driver": "junos"}),
        ("ansible_network_os=nxos ansible_connection=ansible.netcommon.network_cli", {"driver": "nxos_ssh"}),
        ("ansible_network_os=cisco.iosxr.iosxr ansible_connection=netconf", {"driver": "iosxr_netconf"}),
        (
            "ansible_network_os=eos ansible_connection=httpapi ansible_httpapi_port=8443",
            {"driver": "eos", "optional_args": {"port": 8443}},
        ),
        ("ansible_network_os=linux ansible_user=u", {"username": "u"}),
    ],
)
def test_drivers_and_ports(load, variables, expected):
    assert load(f"r1 {variables}")["r1"].options["napalm"] == expected


def test_plain_references_and_environment_lookups(load):
    host = load("""
        all:
          vars: {domain: example.net, secret: "{{ lookup('env', 'NET_PASSWORD') }}"}
          hosts:
            r1: {ansible_host: "{{ inventory_hostname }}.{{ domain }}", ansible_password: "{{ secret }}"}
    """)["r1"]
    assert (host.host, host.options["napalm"]["password"]) == ("r1.example.net", "env:NET_PASSWORD")


VAULTED = {
    "inline": "all:\n  hosts:\n    r1:\n      ansible_password: !vault |\n        $ANSIBLE_VAULT;1.1",
    "listed": json.dumps({"_meta": {"hostvars": {"r1": {"ansible_password": {"__ansible_vault": "6162"}}}}}),
    "in a file": "r1 ansible_password={{vault_password}}",
}


@pytest.mark.parametrize("form", VAULTED)
def test_a_vaulted_value_is_unneeded_or_explained(load, tmp_path, form):
    write(tmp_path, "group_vars/all/vault.yml", "$ANSIBLE_VAULT;1.1;AES256\n6162")
    assert load(VAULTED[form])["r1"].options == {}
    assert [(note.kind, "Vault" in note.message) for note in load.notes] == [("info", True)]
    with pytest.raises(InputError, match=r"r1: ansible_password .*Vault.* defaults.napalm"):
        load(VAULTED[form], needs=lambda collector, key: True)


def test_an_address_in_another_variable(load):
    assert load("r1 junos_host=192.0.2.1")["r1"].host is None
    assert "host_variable: junos_host" in load.notes[0].message
    assert load("r1 junos_host=192.0.2.1", host_variable="junos_host")["r1"].host == "192.0.2.1"


def test_only_some_groups(load):
    text = "[net:children]\nedge\n[edge]\nr1\n[servers]\ns1"
    assert list(load(text, only="net")) == ["r1"]
    with pytest.raises(InputError, match="Did you mean 'edge'"):
        load(text, only="edges")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("r1\nr2 ansible_password=top Qz7", "hosts:2: "),
        ("r1 ansible_password='Qz7", "hosts:1: "),
        ("[g]\nansible_password=Qz7", "hosts:2: "),
        ("[edge\nr1", "malformed"),
        ("r[9:1]", "empty"),
        ("[a:children]\nb\n[b:children]\na", "contain each other"),
        ("all:\n  host:\n    r1:", "hosts:2: .*unknown key 'host'"),
        ("plugin: netbox.netbox.nb_inventory", "ansible-inventory --list"),
        ("#!/bin/sh\necho", "script"),
        ("$ANSIBLE_VAULT;1.1;AES256\n61", "encrypted"),
        ("r1 ansible_host='{{ x | ipaddr }}'", "address is needed"),
    ],
)
def test_mistakes(load, text, message):
    with pytest.raises(InputError, match=message) as caught:
        load(text)
    assert "Qz7" not in str(caught.value)


@pytest.mark.parametrize(
    ("name", "hosts"), [("inventory_list.json", 3), ("inventory_with_vault.yml", 7), ("junos_hosts", 8)]
)
def test_public_samples(shared, name, hosts):
    entries, _ = import_devices(ImportSpec(ansible=name), shared / "data/files/ansible")
    assert len(entries) == hosts
    assert all(entry.tags for entry in entries)


def test_a_comment_after_a_literal_is_dropped_as_ansible_drops_it(load):
    hosts = load("""
        [edge]
        r1
        [edge:vars]
        role='transit # 1'  # faces "them"
        ansible_port=2200 # jump
        ansible_password=1e3
        tags=['v6', "dns"]  # both
        site=ams  # Ansible keeps this
    """)
    assert (hosts["r1"].role, hosts["r1"].tags) == ("transit # 1", ("dns", "edge", "v6"))
    assert hosts["r1"].options["napalm"] == {"password": "1e3", "optional_args": {"port": 2200}}
    assert hosts["r1"].site == "ams  # Ansible keeps this"
    assert "comment as part of the site" in " ".join(note.message for note in load.notes)


def test_a_site_or_role_with_structure(load):
    text = (
        "all:\n hosts:\n  r1: {site: {slug: ams, asn: 1}, role: [{name: edge}, rr]}\n  r2: {site: {asn: 1}}"
    )
    hosts = load(text, "hosts.yml", only=["rr"])
    assert [(host.site, host.role, host.tags) for host in hosts.values()] == [("ams", "edge", ("edge", "rr"))]
    assert load(text, "hosts.yml")["r2"].site is None
    assert [(note.kind, note.message.partition(": ")[2][:26]) for note in load.notes] == [
        ("warning", "r1 has several roles: the "),
        ("warning", "r2 has a site with no name"),
    ]


def test_a_variable_in_capitals_is_not_read_and_it_is_said(load):
    assert load("r1 Role=edge")["r1"].role is None
    assert [(note.kind, "Role not read" in note.message) for note in load.notes] == [("warning", True)]
