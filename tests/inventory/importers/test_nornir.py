import pytest
from nornir.plugins.inventory.simple import SimpleInventory

from netsensor.errors import InputError
from netsensor.inventory.importers import ImportSpec, import_devices
from tests.files.samples import write

HOSTS = """
r1: {hostname: 192.0.2.1, groups: [edge], data: {role: border}}
r2:
  hostname: 192.0.2.2
  password:
  groups: [core, edge]
  connection_options: {napalm: {hostname: 192.0.2.22, extras: {optional_args: {transport: http}}}}
"""
GROUPS = """
edge: {platform: junos, groups: [ams]}
core: {platform: eos, port: 8443}
ams: {password: from-ams, data: {site: ams}}
"""


def load(folder, hosts=HOSTS, groups=GROUPS, **options):
    for name, text in (
        ("hosts", hosts),
        ("groups", groups),
        ("defaults", "{username: ops, password: usual}"),
    ):
        write(folder, f"{name}.yaml", text)
    return import_devices(ImportSpec(nornir="hosts.yaml", **options), folder)[0]


def assert_as_nornir_reads_it(entries, folder):
    hosts = (
        SimpleInventory(*(folder / f"{name}.yaml" for name in ("hosts", "groups", "defaults"))).load().hosts
    )
    assert [entry.name for entry in entries] == list(hosts)
    for entry in entries:
        theirs, ours = hosts[entry.name].get_connection_parameters("napalm"), entry.options["napalm"]
        assert (entry.host, ours["username"], ours["password"]) == (
            theirs.hostname,
            theirs.username,
            theirs.password,
        )
        assert (entry.site, entry.role) == (hosts[entry.name].get("site"), hosts[entry.name].get("role"))


def test_inheritance(tmp_path):
    r1, r2 = entries = load(tmp_path)
    assert_as_nornir_reads_it(entries, tmp_path)
    assert (r1.tags, r1.origin, r1.options["napalm"]["driver"]) == (("ams", "edge"), "hosts.yaml:2", "junos")
    assert r2.options["napalm"]["optional_args"] == {"port": 8443, "transport": "http"}


def test_a_password_stays_text(tmp_path):
    assert load(tmp_path, "r1: {password: 0123}")[0].options["napalm"]["password"] == "0123"


def test_a_group_file_elsewhere(tmp_path):
    write(tmp_path, "shared/g.yml", GROUPS)
    assert load(tmp_path, groups="", group_file="shared/g.yml")[0].site == "ams"


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"hosts": "r1:\n  groups: [edg]"}, "hosts.yaml:2: .*Did you mean 'edge'"),
        ({"hosts": "r1: {}\nr1: {}"}, "already on line 1"),
        ({"hosts": "inventory: {plugin: SimpleInventory}"}, "configuration"),
        (
            {"groups": "edge: {groups: [core]}\ncore: {groups: [edge]}"},
            "groups.yaml: groups contain each other",
        ),
        ({"defaults_file": "absent.yaml"}, "absent.yaml: cannot read it"),
    ],
)
def test_mistakes(tmp_path, files, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, **files)


def test_public_sample(shared):
    folder = shared / "data/files/nornir"
    entries, _ = import_devices(ImportSpec(nornir="hosts.yaml"), folder)
    assert_as_nornir_reads_it(entries, folder)
    assert [entry.options["napalm"]["driver"] for entry in entries] == [
        "eos",
        "junos",
        "mock",
        "linux",
        "linux",
    ]


def test_a_site_or_role_with_structure(tmp_path):
    write(tmp_path, "hosts.yaml", "r1: {data: {site: {name: ams}, role: [edge]}}")
    [entry], notes = import_devices(ImportSpec(nornir="hosts.yaml"), tmp_path)
    assert (entry.site, entry.role, notes) == ("ams", "edge", [])
