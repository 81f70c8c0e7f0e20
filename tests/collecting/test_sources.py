from dataclasses import replace

import pytest

from netsensor.inventory.registry import Registry
from netsensor.network import collect
from netsensor.plugins import (
    Box,
    CollectorError,
    DeviceEntry,
    Link,
    Node,
    PortAccount,
    Schema,
    SourceReport,
    Topology,
)
from tests.collecting.plant import states, unexplained
from tests.lab.scripted import G, device, port, sees, summary
from tests.lab.workspace import notes

SOURCES = {"cmdb": {}}


class Cmdb:
    options = Schema
    report = None

    def fetch(self, options):
        if self.report is None:
            raise CollectorError("HTTP 503", likely_cause="it is down")
        return self.report


@pytest.fixture
def cmdb(monkeypatch):
    source = Cmdb()
    monkeypatch.setattr(Registry, "source_collector", lambda self, name: source)
    links = [Link("A", "b", 40 * G, 40 * G, "e1", "e1", "cmdb"), Link("A", "c", G, G, "e3", "e3", "cmdb")]
    nodes = [Node("A", "ams", "edge", ("ips",)), Node("d")]
    source.report = SourceReport(topology=Topology.of(nodes, links), boxes=(Box(name="ips-1", node="A"),))
    return source


def test_a_source_needs_no_device_access(net, cmdb):
    snapshot = net.snapshot(sources=SOURCES)
    assert summary(snapshot.topology) == ["A e1 -- b e1 40", "A e3 -- c e3 1"]
    assert (snapshot.polled, snapshot.boxes, snapshot.topology.notes) == (True, cmdb.report.boxes, ())


def test_a_failed_source_is_treated_like_a_failed_device(net, cmdb):
    good = net.snapshot(sources=SOURCES)
    cmdb.report = None
    net.wait(days=1)
    stale = net.snapshot()
    assert (summary(stale.topology), stale.boxes, stale.missing) == (summary(good.topology), good.boxes, ())
    assert "cmdb failed: its last good data" in notes(stale.topology, "stale")
    assert [(each.device, each.problem) for each in stale.failures] == [("cmdb", "HTTP 503")]
    net.wait(days=3)
    assert net.snapshot().missing == ("cmdb",)


def test_where_devices_and_a_source_disagree_both_count_and_it_is_reported(net, cmdb):
    a = device(sees("e1", "b", "e1"), sees("e2", "d", "e2"))
    snapshot = net.snapshot({"a": a, "new": device(sees("e1", "x"))}, sources=SOURCES)
    assert summary(snapshot.topology) == [
        "a e1 -- b e1 40",
        "a e2 -- d e2 10",
        "a e3 -- c e3 1",
        "new e1 -- x 10",
    ]
    assert snapshot.topology.nodes["a"] == Node("a", "ams", "edge", ("ips",))
    assert [box.node for box in snapshot.boxes] == ["a"]
    assert notes(snapshot.topology, "warning").splitlines() == [
        "a e1 -- b e1 is 10 Gbit/s by port speed on a but 40 Gbit/s by cmdb. "
        "The higher counts; `speeds` overrides it, and another link needs its own ports.",
        "cmdb lists a e3 -- c e3, which the devices do not see. It counts.",
        "The devices see a e2 -- d e2, which cmdb does not list. It counts.",
        "cmdb does not list 1 polled device: new.",
    ]


def test_a_source_s_devices_are_polled_also_while_it_is_down(net, cmdb):
    options = {"snmp": {"community": "from-the-s0urce"}}
    cmdb.report = SourceReport(devices=(DeviceEntry(name="a", host="a", role="edge", options=options),))
    inventory = net.configure(sources=SOURCES)
    for neighbour in ("x", "y"):
        net.reports["a"] = device(sees("e1", neighbour))
        snapshot = collect(inventory, net.state)
        assert (summary(snapshot.topology), snapshot.topology.nodes["a"].role) == (
            [f"a e1 -- {neighbour} 10"],
            "edge",
        )
        assert "from-the-s0urce" not in net.state.snapshots.path(snapshot.id).read_text()
        cmdb.report = None


def test_a_listed_device_that_cannot_be_polled_is_missing(net, cmdb):
    cmdb.report = SourceReport(devices=(DeviceEntry(name="a", host="a", collectors=("napalm",)),))
    snapshot = net.snapshot(sources=SOURCES)
    assert snapshot.missing == ("a",)
    assert "driver: this key is required" in snapshot.failures[0].problem


def test_a_source_s_ports_survive_and_rules_settle_them(net, cmdb):
    links = [Link("A", "x", G, G, "e1", None, "cmdb", description="leg 1")]
    ports = [
        PortAccount(device="A", port=name, state="unexplained", bps=G) for name in ("e1", "e2", "e3", "fxp0")
    ]
    ports.append(PortAccount(device="b", port="em0", state="ignored", reason="mgmt_only"))
    topology = replace(Topology.of([Node("A", offline=True), Node("b")], links), ports=tuple(ports))
    cmdb.report = SourceReport(topology=topology)
    a = device(sees("e1", "x"), port("e3", up=False))
    found = net.topology({"a": a, "b": device(port("em0"))}, sources=SOURCES)
    assert states(found) == {"a e1": "link", "a e2": "unexplained", "a fxp0": "ignored", "b em0": "ignored"}
    assert (found.nodes["a"].offline, found.links[0].description) == (True, "leg 1")
    net.reports = {}
    found = net.topology(other_ports=[{"port": "e2", "role": "customer"}])
    assert list(unexplained(found)) == ["A e1", "A e3"], "a breakout port's link explains only one leg"


def test_a_source_names_the_stranger_on_its_circuit(net, cmdb):
    links = [Link("a", "T-1", 10 * G, 10 * G, "e2", None, "cmdb")]
    cmdb.report = SourceReport(topology=Topology.of([Node("T-1", role="transit", external=True)], links))
    topology = net.topology({"a": device(sees("e2", "cr1.carrier"))}, sources=SOURCES)
    assert (summary(topology), topology.nodes["T-1"].role) == (["a e2 -- T-1 10"], "transit")
    assert notes(topology, "warning") == ""
