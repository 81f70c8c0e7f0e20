"""Stacks, statuses, names, boxes, and what a token hides."""

from builder import cable


def stack(site):
    site.device("border-0", "border", ip="192.0.2.1/24", platform="arista-eos")
    site.device("border-1", "line-card", tags=["hosts-ips", "west"], description="secret")
    site.stack("border", "border-0", "border-1")
    site.link("border-0", "dc", 100)
    cable(site.port("border-1", 100), site.circuit("1"))
    site.link("border-0", "border-1", "cisco-stackwise-480")


def statuses(site):
    for status in ("planned", "decommissioned", "offline", "deprovisioning"):
        cable(site.port("edge", 25), site.circuit(status, status=status))
    for host, status in enumerate(("planned", "offline", "decommissioning"), 2):
        site.device(status, status=status, ip=f"192.0.2.{host}/24")
        site.link("edge", status)
    for status in ("planned", "decommissioning"):
        site.link("edge", f"on-{status}-cable", status=status)
    near, far = (site.patched(site.port(device)) for device in ("edge", "on-planned-trunk"))
    cable(near, far, status="planned")
    cable(site.patched(site.port("edge"), status="planned"), site.circuit("on-planned-cable"))
    cable(site.port("edge", enabled=False), site.port("disabled"))


def offline_host(site):
    site.device("old-core", status="offline")
    site.link("old-core", "dc", 400)
    for device in ("east", "west"):
        site.link(device, "old-core", 100)
        cable(site.port(device, 100), site.circuit(device))


def names(site):
    site.device("nameless", name=None)
    site.device("twin-here", name="twin")
    site.device("twin-there", name="Twin", site="elsewhere")
    for key in ("nameless", "twin-here", "twin-there", 'Zürich "A" #1/x'):
        site.link("edge", key)


def secrets(site):
    site.link("second", "dc", 100)
    cable(site.port("second", 100, description="secret"), site.circuit("1", description="secret"))
    site.device("third", description="secret")
    site.link("edge", "third")


def box_in_line(site):
    site.device("ips-1", "ips", site="store")
    cable(site.port("ips-1", 100), site.circuit("1"))
    site.link("ips-1", "edge", 100)
    site.device("ips-2", "ips", status="offline")
    cable(site.port("ips-2", 40), site.circuit("2"))
    site.link("ips-2", "edge", 40)


def box_on_two_links(site):
    site.device("ips-1", "ips")
    for number, device in enumerate(("edge", "dc")):
        cable(site.port("ips-1", 100), site.circuit(number))
        site.link("ips-1", device, 100)


def box_on_a_stick(site):
    site.device("ips-1", "appliance", tags=["scrubber"])
    site.link("ips-1", "edge")
    site.link("ips-1", "edge")
    cable(site.port("ips-1", 1, mgmt_only=True), site.port("dc", 1))
    site.device("ips-off", "appliance", tags=["scrubber"], status="offline")
    site.link("ips-off", "dc")


def box_named_after_a_host(site):
    site.device("core", tags=["hosts-ips"])
    site.device("core-ips", "ips")
    site.link("core-ips", "edge")


def box_half_marked(site):
    site.device("ips-1", "ips")
    site.link("ips-1", "edge")
    site.port("ips-1", mark_connected=True)


def box_half_patched(site):
    site.device("ips-1", "ips")
    site.link("ips-1", "edge")
    site.patched(site.port("ips-1"))


def box_half_planned(site):
    site.device("ips-1", "ips")
    site.link("ips-1", "edge")
    cable(site.port("ips-1"), site.circuit("1"), status="planned")
