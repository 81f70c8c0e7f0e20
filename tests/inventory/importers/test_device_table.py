import pytest

from netsensor.errors import InputError
from netsensor.inventory.importers import ImportSpec, import_devices
from netsensor.topology.equipment import DeviceEntry
from netsensor.topology.platforms import napalm_driver
from tests.files.samples import write


def load(folder, text):
    write(folder, "d.csv", text)
    return import_devices(ImportSpec(csv="d.csv"), folder)[0]


def test_every_column(tmp_path):
    header = "Name,IP Address,Site,Role,Tags,Collector,Platform,Username,Password,Port,Community,SNMP port"
    row = 'r1,192.0.2.1/24,ams,core,"b, a",SNMP,Cisco IOS-XE,ops,env:PW,2222.0,env:C,1 161'
    napalm = {"driver": "ios", "username": "ops", "password": "env:PW", "optional_args": {"port": 2222}}
    options = {"napalm": napalm, "snmp": {"community": "env:C", "port": 1161}}
    place = {"site": "ams", "role": "core", "tags": ("a", "b"), "origin": "d.csv:2"}
    expected = DeviceEntry(name="r1", host="192.0.2.1", collectors=("snmp",), options=options, **place)
    assert load(tmp_path, f"{header}\n{row}") == [expected]


@pytest.mark.parametrize("header", ["name,hostname", "hostname,ip", "device,address", "host,mgmt_ip"])
def test_which_column_is_the_name(tmp_path, header):
    assert [(each.name, each.host) for each in load(tmp_path, f"{header}\nr1,192.0.2.1")] == [
        ("r1", "192.0.2.1")
    ]


def test_a_row_without_a_name(tmp_path):
    with pytest.raises(InputError, match=r"d.csv:3: a device has no name"):
        load(tmp_path, "name,ip\nr1,192.0.2.1\n,192.0.2.2")


@pytest.mark.parametrize(
    ("platform", "driver"),
    [
        *(("Arista EOS", "eos"), ("cisco_xr", "iosxr"), ("Cisco NX-OS", "nxos"), ("juniper-junos", "junos")),
        *(
            ("cisco_xe", "ios"),
            ("vyos.vyos.vyos", "vyos"),
            ("fortios", "fortios"),
            ("linux", None),
            ("", None),
        ),
    ],
)
def test_platforms(platform, driver):
    assert napalm_driver(platform) == driver


@pytest.mark.parametrize("keys", [{}, {"csv": "a", "nornir": "b"}, {"csv": "a", "host_variable": "b"}])
def test_an_import_is_of_one_kind(keys):
    with pytest.raises(ValueError, match=r"exactly one|ansible only"):
        ImportSpec(**keys)


def test_public_sample(shared):
    entries, _ = import_devices(ImportSpec(csv="colo_devices.csv"), shared / "data/files/netbox")
    assert [entry.name for entry in entries] == ["pp1", "pp2", "sw1", "sw2"]
    assert (entries[2].tags, entries[2].options) == (("primary", "wan"), {"napalm": {"driver": "eos"}})


@pytest.mark.parametrize(
    "text",
    [
        "```csv\nname,host\nr1,192.0.2.1\n```\n",
        "The list:\n~~~\nname,host\nr1,192.0.2.1\n~~~\nAnything else?",
        "| name | host |\n|---|---|\n| r1 | 192.0.2.1 |",
        " name | host\n------+------\n r1 | 192.0.2.1\n(1 row)",
    ],
)
def test_what_frames_a_table_is_no_device(tmp_path, text):
    assert [(each.name, each.host) for each in load(tmp_path, text)] == [("r1", "192.0.2.1")]
