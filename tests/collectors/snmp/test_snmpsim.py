import json
import shutil

import pytest

from netsensor.demo.routers import inventory_of, mib_of, routers_of
from netsensor.demo.simulator import HOST, snmpsim, write_recording
from netsensor.inventory.schema import MANAGEMENT_PORTS
from netsensor.topology.model import Link, Node, Topology
from netsensor.topology.ports import matches

KEY = "sim-s3cret-key"
NETWORK = Topology.of(
    [Node("up", role="transit", external=True)],
    [
        Link(a, b, gbps * 10**9, gbps * 10**9)
        for a, b, gbps in (("up", "edge", 40), ("edge", "dc", 10), ("edge", "dc", 10))
    ],
)
ITSELF = {"Cat9500X_SVL", "core-sw.jason.corp.local"}


@pytest.fixture(scope="module")
def port(tmp_path_factory):
    folder = tmp_path_factory.mktemp("snmpsim")
    (folder / "data").mkdir()
    for name, router in routers_of(NETWORK).items():
        write_recording(folder / f"data/{name}.snmprec", mib_of(router))
    users = []
    for name, privacy in (("aes", "AES"), ("3des", "3DES")):
        users += [f"--v3-user={name}", f"--v3-auth-key={KEY}", "--v3-auth-proto=SHA"]
        users += [f"--v3-priv-key={KEY}", f"--v3-priv-proto={privacy}"]
    with snmpsim(folder / "data", folder, users) as port:
        yield port


@pytest.mark.parametrize(("version", "privacy"), [("1", None), ("2c", None), ("3", "aes"), ("3", "3des")])
def test_a_plan_over_each_version(space, port, monkeypatch, version, privacy):
    monkeypatch.setenv("KEY", KEY)
    keys = {"username": privacy, "auth_key": "env:KEY", "priv_protocol": privacy, "priv_key": "env:KEY"}
    access = {
        name: {"host": HOST, "snmp": {"context" if privacy else "community": name}} for name in ("edge", "dc")
    }
    defaults = {"timeout": "20s", "snmp": {"version": version, "port": port, **(keys if privacy else {})}}
    space.inventory(**inventory_of(NETWORK, access), defaults=defaults)
    space.policy(targets=["dc"], sources=[{"role": "transit"}])
    run = space.run("plan", "--quality", "0.8", "--format", "json")
    assert (run.json["sensors"], run.json["baseline_mbps"]) == (["edge"], 20_000)
    space.assert_no_trace_of(run, KEY)


def test_recordings_of_real_devices(space, shared):
    recordings = sorted((shared / "data/snmp").glob("*.snmprec"))
    (space.root / "data").mkdir()
    for recording in recordings:
        shutil.copyfile(recording, space.root / "data" / recording.name)
    with snmpsim(space.root / "data", space.root) as port:
        devices = [{"name": each.stem, "host": HOST, "snmp": {"community": each.stem}} for each in recordings]
        space.inventory(defaults={"timeout": "30s", "snmp": {"port": port}}, devices=devices)
        topology = space.collect()
    stored = json.loads(next((space.root / ".netsensor/snapshots").iterdir()).read_text())
    reports = {each["device"]: each["report"] for each in stored["devices"]}
    linked = {end for link in topology.links for end in ((link.a, link.a_port), (link.b, link.b_port))}
    for recording in recordings:
        rows = json.loads(recording.with_suffix(".expected.json").read_text())["neighbors"]
        report = reports[recording.stem]
        ports = {each["name"]: each for each in report["ports"]}
        found = [ports[row["local_port"]] for row in report["neighbours"]]
        assert sorted((each["name"], each["bps"] // 10**6, each.get("bundle")) for each in found) == sorted(
            (row["local_interface"], row["local_speed_mbps"], row["local_lag"]) for row in rows
        )
        wanted = {row["local_interface"] for row in rows if row["remote_system"] not in ITSELF}
        assert {name for node, name in linked if node == recording.stem} == {
            name for name in wanted if not matches(name, MANAGEMENT_PORTS)
        }
    between = [link for link in topology.links if {link.a, link.b} == {"nxos_n5548", "procurve_6120xg"}]
    assert [(link.label, link.bps) for link in between] == [
        ("nxos_n5548 Ethernet1/19 -- procurve_6120xg 17", 10**10)
    ]
    assert sum("procurve_6120xg" in (link.a, link.b) for link in topology.links) == 4
