import subprocess
import sys

import pytest

from netsensor.errors import InputError, flatten
from netsensor.inventory.load import load_inventory

SNMP = "defaults:\n  snmp: {community: 'env:C'}\n"


def problems(space, text):
    with pytest.raises(InputError) as raised:
        load_inventory(space.inventory(text))
    return [f"{error.line}: {error.problem} {error.remedy}".strip() for error in flatten(raised.value)]


def test_a_device_inherits_from_the_defaults_key_by_key(space):
    text = """
defaults:
  collector: [snmp, napalm]
  role: core
  timeout: 2s
  snmp: {community: "env:C", port: 1161}
  napalm: {driver: ios, username: ops, optional_args: {port: 2222, use_keys: true, key_file: id}}
devices:
  - {name: 010, snmp: {version: v1}, napalm: {optional_args: {port: 22, secret: 0123}}}
  - {name: NO, host: "::1", collector: snmp, role: edge, retries: 0}
"""
    first, second = load_inventory(space.inventory(text)).devices
    assert (first.name, first.host, first.node.role, second.name, second.node.role) == (
        "010",
        "010",
        "core",
        "NO",
        "edge",
    )
    assert (first.options["snmp"].version, first.options["snmp"].port, list(second.options)) == (
        "1",
        1161,
        ["snmp"],
    )
    arguments = dict(first.options["napalm"].optional_args)
    assert arguments.pop("secret").reveal() == "0123"
    assert arguments == {"port": 22, "use_keys": True, "key_file": str(space.root / "inventory/id")}
    assert (second.settings.timeout.seconds, second.settings.retries) == (2, 0)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("version: 1\n", None, "names no network"),
        ("- a\n", 1, "key: value"),
        ("device: []\n", 1, "Did you mean 'devices'?"),
        ("devices:\n  - {name: a}\n", 2, "not clear how to poll a"),
        ("devices:\n  - {name: a, collector: snmp}\n", 2, "needs a community"),
        ("devices:\n  - name: a\n    collector: smnp\n", 3, "Did you mean 'snmp'?"),
        ("devices:\n  - {name: a, collector: netbox}\n", 2, "does not poll devices"),
        ("devices:\n  - {name: a, snmp: public}\n", 2, "key: value"),
        ("devices:\n  - {name: a, napalm: {driver: iso}}\n", 2, "Did you mean 'ios'?"),
        ("devices:\n  - {name: a, napalm: {driver: eos, ca_file: no.pem}}\n", 2, "there is no file"),
        (
            "devices:\n  - {name: a, snmp: {version: 3, username: u, priv_key: 'env:K'}}\n",
            2,
            "Add `auth_key`",
        ),
        (f"{SNMP}devices:\n  - name: a\n    hots: x\n", 5, "Did you mean 'host'?"),
        (f"{SNMP}devices:\n  - {{name: Core 1}}\n  - {{name: core1}}\n", 5, "already listed as 'Core 1'"),
        (f"{SNMP}devices:\n  - {{name: a, timeout: 0}}\n", 4, "longer than 0"),
        (
            "defaults:\n  snmp: {comunity: x}\ndevices: [{name: a}, {name: b}]\n",
            2,
            "Did you mean 'community'?",
        ),
        ("defaults:\n  snmp: x\ndevices: [{name: a}]\n", 2, "key: value"),
        ("sources:\n  netbx: {}\n", 2, "Did you mean 'netbox'?"),
        ("sources:\n  snmp: {}\n", 2, "not a source"),
        ("links: [{a: a, b: b}]\nspeeds:\n  - {device: a, capacity: 1G}\n", 3, "`port` or `neighbour`"),
        ("links: [{a: a, b: b}]\nspeeds:\n  - {device: a, port: e, capacity: 0}\n", 3, "hide the link"),
        ("links: [{a: a, b: b}]\nexternal_ports:\n  - {role: transit}\n", 3, "`port` or `description`"),
    ],
)
def test_a_mistake_is_shown_once_with_its_line_and_remedy(space, text, line, words):
    (problem,) = problems(space, text)
    assert problem.startswith(f"{line}: ")
    assert words in problem


def test_all_problems_are_reported_at_once(space):
    text = (
        "links: [{a: a, b: b, capacity: fast}]\nfiles: [absent.csv]\ndevices:\n"
        "  - {name: a, collector: smnp}\n  - {name: b, retries: many}\n  - {name: c, snmp: {port: 0}}\n"
    )
    assert [problem.partition(":")[0] for problem in problems(space, text)] == ["5", "1", "4", "6", "None"]


def test_a_literal_secret_gets_a_warning_that_does_not_repeat_it(space):
    devices = [
        {"name": "a", "snmp": {"community": "s3cret-1"}},
        {
            "name": "b",
            "napalm": {"driver": "ios", "password": "env:P", "optional_args": {"secret": "s3cret-2"}},
        },
    ]
    inventory = load_inventory(space.inventory(devices=devices))
    (note,) = inventory.notes
    assert "(napalm.optional_args.secret, snmp.community)" in note.message
    assert "s3cret" not in f"{note} {inventory!r}"


def test_a_secret_that_is_not_set_is_an_error_and_no_device_s_failure(space, monkeypatch):
    monkeypatch.delenv("C", raising=False)
    space.inventory(f"{SNMP}devices: [{{name: a, host: 127.0.0.1}}, {{name: b, host: 127.0.0.1}}]\n")
    run = space.run("collect")
    assert (run.code, run.err.count("the environment variable C is not set")) == (1, 1)


def test_imported_devices_take_the_defaults_and_a_listed_device_wins(space):
    space.write("inventory/routers.csv", "name,host,role\na,192.0.2.1,edge\nB,192.0.2.2,edge\n")
    text = f"{SNMP}devices: [{{name: b, host: 192.0.2.9}}]\nimports: [{{csv: routers.csv}}]\n"
    inventory = load_inventory(space.inventory(text))
    found = [(each.name, each.host, each.node.role, list(each.options)) for each in inventory.devices]
    assert found == [("b", "192.0.2.9", None, ["snmp"]), ("a", "192.0.2.1", "edge", ["snmp"])]
    assert "192.0.2.9 is polled" in inventory.notes[0].message


def test_no_device_library_is_imported_until_a_device_is_polled(space):
    files_only = space.write("files.yaml", "links: [{a: a, b: b, capacity: 1G}]")
    devices = space.inventory(
        f"{SNMP}devices: [{{name: a}}, {{name: b, collector: napalm, napalm: {{driver: ios}}}}]"
    )
    script = (
        "import sys; from pathlib import Path\n"
        "from netsensor.network import collect\n"
        "from netsensor.inventory.load import load_inventory\n"
        "collect(load_inventory(Path(sys.argv[1])), None); load_inventory(Path(sys.argv[2]))\n"
        "print({'pysnmp', 'napalm', 'nornir', 'pynetbox'} & set(sys.modules))"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", script, files_only, devices], text=True) == "set()\n"
    )
