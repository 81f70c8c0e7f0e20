import pytest

from netsensor.errors import InputError
from netsensor.plugins import Box, CollectorError, Node
from tests.collectors.netbox.readings import links, ports
from tests.files.samples import said


def test_names_that_are_absent_or_repeated(fetch):
    nodes = fetch("names").topology.nodes
    assert {"twin#names", 'Zürich "A" #1/x'} < nodes.keys()
    assert sum(name.startswith("device#") for name in nodes) == 1
    assert nodes["Twin#elsewhere"] == Node("Twin#elsewhere", "elsewhere", "router", external=True)


def test_a_stack_is_one_node_with_the_tags_of_all_members(fetch):
    report = fetch("stack", host_tag="hosts-ips")
    assert report.topology.nodes["border"] == Node("border", "stack", "border", ("hosts-ips", "west"))
    assert report.boxes == (Box(name="border-ips", node="border"),)
    assert "border et-1@border-1" in ports(report, "external")


@pytest.mark.parametrize("chosen", [{}, {"tag": "west"}])
def test_a_stack_is_polled_at_the_member_with_an_address(fetch, chosen):
    (device,) = fetch("stack", filter=chosen, poll=True, links=False).devices
    assert (device.name, device.host, device.aliases) == ("border", "192.0.2.1", ("border-0",))
    assert device.options == {"napalm": {"driver": "eos"}}


def test_only_active_devices_are_polled_and_only_on_request(fetch):
    assert fetch("stack").devices == ()
    report = fetch("statuses", poll=True)
    assert report.devices == ()
    assert "cannot be polled: dc, disabled, edge" in said(report.topology, "warning")


@pytest.mark.parametrize(
    ("case", "own_ports"),
    [
        ("box-in-line", ("et-1",)),
        ("box-on-two-links", ("et-1", "et-3", "et-4")),
        *((f"box-half-{how}", ("et-1",)) for how in ("marked", "patched", "planned")),
    ],
)
def test_a_box_in_line_brings_its_own_ports(fetch, case, own_ports):
    assert fetch(case, box_role="IPS").boxes == (
        Box(name="ips-1", node="ips-1", model="M1", ports=own_ports),
    )


def test_without_links_a_box_in_line_stands_at_its_neighbour(fetch):
    report = fetch("box-in-line", box_role="ips", links=False, poll=True)
    assert report.boxes == (Box(name="ips-1", node="edge", model="M1", ports=("et-1",)),)


def test_a_box_cabled_to_one_device_is_a_sensor_there(fetch):
    report = fetch("box-on-a-stick", box_tag="scrubber")
    assert report.boxes == (Box(name="ips-1", node="edge", model="M1"),)
    assert links(report) == {}
    assert "passes through ips-1, so" in said(report.topology, "assumed")


def test_boxes_have_names_of_their_own(fetch):
    boxes = fetch("box-named-after-a-host", box_role="ips", host_tag="hosts-ips").boxes
    assert [box.name for box in boxes] == ["core#ips", "core-ips"]


def test_a_marker_that_no_device_has(fetch):
    assert "marked 'isp'" in said(fetch("box-in-line", box_role="isp").topology, "warning")


@pytest.mark.parametrize(
    ("key", "value", "remedy"),
    [
        ("roles", "router", "Did you mean 'role'?"),
        ("tags", "west", "Did you mean 'tag'?"),
        ("Site", "stack", "Did you mean 'site'?"),
        ("rol__n", "router", "Did you mean 'role'?"),
        ("site__ic", "sta", "Did you mean 'site'?"),
        ("q__n", "border", "Did you mean 'q'?"),
        ("cf_zoen", "a", "Did you mean 'cf_zone'?"),
        ("has_primary_ip", "yes", "Write true or false."),
        ("cf_zone__empty", "true", "Did you mean 'cf_zone'? It does not take '__empty'."),
        ("xyzzy", "true", "Use a filter of"),
    ],
)
def test_a_filter_that_netbox_would_ignore_is_refused(fetch, key, value, remedy):
    with pytest.raises(InputError, match=f"NetBox ignores '{key}: {value}'") as caught:
        fetch("stack", filter={key: value})
    assert caught.value.remedy.startswith(remedy)


def test_filters_that_happen_to_fit_every_device_are_accepted(fetch):
    fitting = {"manufacturer": "acme", "has_oob_ip": "false", "name__nic": "zzz", "status__n": "failed"}
    assert "border" in fetch("stack", filter=fitting).topology.nodes


def test_tags_combine_with_and(fetch):
    assert "border" in fetch("stack", filter={"tag": ["west", "hosts-ips"]}).topology.nodes
    with pytest.raises(CollectorError, match="no devices"):
        fetch("stack", filter={"tag": ["west", "scrubber"]})


def test_a_custom_field_is_a_filter(fetch):
    with pytest.raises(CollectorError, match="no devices"):
        fetch("stack", filter={"cf_zone": "north"})


def test_a_value_that_netbox_does_not_know(fetch):
    with pytest.raises(CollectorError, match="400") as caught:
        fetch("nowhere")
    assert "slugs" in caught.value.likely_cause
