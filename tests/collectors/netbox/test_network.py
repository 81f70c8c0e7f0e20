import pytest

from netsensor.plugins import Box, CollectorError, Node
from tests.collectors.netbox.server import TOKEN
from tests.files.samples import G, said, speeds, write


@pytest.fixture
def pair(netbox):
    return netbox.device("r1", tags=["dns"], address="192.0.2.1/24"), netbox.device("r2", "core", "fra")


@pytest.mark.parametrize(
    ("one", "other", "bps"),
    [
        ({}, {}, 10 * G),
        ({"kind": "100gbase-x-qsfp28"}, {"kind": "25gbase-x-sfp28"}, 25 * G),
        ({"kind": "2.5gbase-t"}, {"kind": "other"}, 2.5 * G),
        ({"kind": "1000base-t"}, {}, G),
        ({"kind": "1.6tbase-kr8"}, {"kind": "sonet-oc48"}, 2_488_320_000),
        ({"speed": 1_000_000}, {}, G),
        ({"speed": 10_000}, {}, 10 * G),  # typed in Mbit/s
        ({"kind": "other"}, {"kind": "other"}, None),
    ],
)
def test_speeds(netbox, fetch, pair, one, other, bps):
    netbox.connect(netbox.port(pair[0], **one), netbox.port(pair[1], **other))
    assert speeds(fetch().topology) == [("r1", "r2", bps)]


def test_patch_panels_and_two_ended_circuits_are_seen_through(netbox, fetch, pair):
    netbox.device("panel", "patch-panel")
    netbox.connect(*map(netbox.port, pair), via=netbox.panel_port())
    netbox.connect(*map(netbox.port, pair), via=netbox.circuit("W-1", port_speed=2_000_000))
    topology = fetch().topology
    assert topology.nodes == {"r1": Node("r1", "ams", "router", ("dns",)), "r2": Node("r2", "fra", "core")}
    assert speeds(topology) == [("r1", "r2", 2 * G), ("r1", "r2", 10 * G)]


def test_one_ended_circuits_lead_to_external_nodes(netbox, fetch, pair):
    netbox.lead(netbox.port(pair[0]), netbox.circuit("T-1", commit_rate=1_000_000))
    netbox.lead(
        netbox.port(pair[1]), netbox.panel_port(), netbox.panel_port(), netbox.circuit("T-2", 5_000_000)
    )
    netbox.lead(netbox.port(pair[1], "other"), netbox.circuit("T-3", commit_rate=1_000_000))
    topology = fetch().topology
    assert [(link.b, link.bps) for link in topology.links] == [
        ("Big Carrier T-1", 10 * G),
        ("Big Carrier T-2", 5 * G),
        ("Big Carrier T-3", G),
    ]
    assert topology.nodes["Big Carrier T-1"] == Node(
        "Big Carrier T-1", None, "transit", ("big-carrier",), True
    )
    assert "commit rate" in said(topology, "warning")


def test_circuits_into_one_provider_network_meet(netbox, fetch, pair):
    cloud = {
        "connected_endpoints": [{"id": 1, "name": "MPLS"}],
        "connected_endpoints_type": "circuits.providernetwork",
    }
    for device in pair:
        netbox.lead(netbox.port(device, **cloud), netbox.circuit(device["name"]))
    assert [link.b for link in fetch().topology.links] == ["Big Carrier MPLS"] * 2


def test_what_is_left_out_is_said(netbox, fetch, pair):
    netbox.link(*pair, mgmt_only=True)
    netbox.link(*pair, status="planned")
    netbox.lead(netbox.port(pair[0]), netbox.panel_port())
    topology = fetch().topology
    assert topology.links == ()
    assert all(word in said(topology, "info") for word in ("planned", "management"))
    assert all(words in said(topology, "warning") for words in ("far end", "no link: r1"))


def test_a_cable_on_its_way_out_still_counts(netbox, fetch, pair):
    netbox.link(*pair, status="decommissioning")
    assert len(fetch().topology.links) == 1


def test_a_breakout_cable_is_a_link_for_each_far_end(netbox, fetch, pair):
    trunk = netbox.port(pair[0], "40gbase-x-qsfpp")
    for _ in range(4):
        netbox.connect(trunk, netbox.port(pair[1]))
    assert speeds(fetch().topology) == [("r1", "r2", 10 * G)] * 4


def test_a_neighbour_outside_the_filter_is_external(netbox, fetch, pair):
    netbox.link(*pair)
    topology = fetch(filter={"site": ["ams", "lon"], "cf_zone": "a"}).topology
    assert [node.external for _, node in sorted(topology.nodes.items())] == [False, True]
    assert netbox.requests[0][1].items() >= {"site": ["ams", "lon"], "cf_zone": ["a"]}.items()
    netbox.tables["interfaces"].pop()
    with pytest.raises(CollectorError, match="does not show 1 of the interfaces"):
        fetch(filter={"site": "ams"})


def test_names_that_are_absent_repeated_or_shared_by_a_stack(netbox, fetch):
    hub, stack = netbox.device(None), {"virtual_chassis": {"id": 1, "name": "stack"}}
    for device in (("core", "core", "ams"), ("core", "core", "fra"), ("Core", "core", "fra")):
        netbox.link(hub, netbox.device(*device))
    for member in ("m1", "m2"):
        netbox.link(hub, netbox.device(member, **stack))
    assert set(fetch().topology.nodes) == {"device#1", "core#ams", "core#fra#7", "Core#fra#12", "stack"}


def test_devices_to_poll(netbox, fetch, pair):
    pair[0]["platform"] = {"id": 1, "name": "Arista EOS", "slug": "arista-eos"}
    netbox.device("spare", status="planned", address="192.0.2.9/24")
    assert fetch().devices == ()
    report = fetch(poll=True, links=False)
    assert [(d.name, d.host, d.options) for d in report.devices] == [
        ("r1", "192.0.2.1", {"napalm": {"driver": "eos"}})
    ]
    assert "cannot be polled: r2" in said(report.topology, "warning")


def test_boxes(netbox, fetch, pair):
    netbox.link(*pair)
    netbox.link(netbox.device("ips-1", "ips", "store"), pair[0])
    netbox.link(netbox.device("ips-off", "ips", status="offline"), pair[1])
    inline = netbox.device("ips-2", tags=["sensor"])
    for device in pair:
        netbox.link(inline, device)
    report = fetch(box_role="IPS", box_tag="sensor", host_tag="dns", filter={"site": ["ams", "fra"]})
    assert report.boxes == (
        Box(name="ips-1", node="r1", model="M1"),
        Box(name="ips-2", node="ips-2", model="M1"),
        Box(name="r1-ips", node="r1"),
    )
    assert (set(report.topology.nodes), len(report.topology.links)) == ({"r1", "r2", "ips-2"}, 3)
    assert "marked 'isp'" in said(fetch(box_role="isp").topology, "warning")


def test_a_plan_from_netbox_alone(netbox, cli, tmp_path, monkeypatch):
    edge, core, dc = (
        netbox.device("edge"),
        netbox.device("core"),
        netbox.device("dc", site="fra", tags=["dns"]),
    )
    netbox.lead(netbox.port(edge), netbox.circuit("T-1"))
    netbox.lead(netbox.port(core), netbox.circuit("T-2"))
    for a, b in ((edge, core), (core, dc), (edge, netbox.device("ips-1", "ips"))):
        netbox.link(a, b, kind="100gbase-x-qsfp28")
    source = f"sources:\n  netbox: {{url: '{netbox.url}', token: 'env:NETBOX_TOKEN', box_role: ips}}"
    write(tmp_path, "inventory/inventory.yaml", source)
    write(tmp_path, "policies/default.yaml", "targets: [{tag: dns, site: fra}]\nsources: [{role: transit}]")
    monkeypatch.setenv("NETBOX_TOKEN", "Qz7")
    refused = cli("collect", "--workspace", tmp_path)
    assert (refused.code, "403" in refused.err, "Qz7" in refused.err) == (4, True, False)
    monkeypatch.setenv("NETBOX_TOKEN", TOKEN)
    plan = cli("plan", "--workspace", tmp_path, "--quality", "1", "--format", "json").json
    assert (plan["sensors"], plan["baseline_mbps"], len(plan["changes"]["move"])) == (["core"], 20000, 1)
    assert not any(TOKEN.encode() in path.read_bytes() for path in tmp_path.rglob("*") if path.is_file())
