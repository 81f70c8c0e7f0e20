"""Ports, cables and panels."""

from builder import GBPS, address, cable, radio, reloaded

BREAKOUT = "breakout-1c4p-4c1p"


def speeds(site):
    ends = {
        "slower-type": ({"kind": 100}, {"kind": 25}),
        "one-type": ({"kind": "2.5gbase-t"}, {"kind": "other"}),
        "sonet": ({"kind": "1.6tbase-kr8"}, {"kind": "sonet-oc48"}),
        "pon": ({"kind": "xgs-pon"}, {"kind": "xgs-pon"}),
        "stated": ({"speed": GBPS}, {}),
        "in-mbps": ({"speed": 10_000}, {}),
        "unknown": ({"kind": "other"}, {"kind": "other"}),
    }
    for name, (near, far) in ends.items():
        cable(site.port("edge", **near), site.port(name, **far))


def bundle(site):
    near, far = (site.port(device, "lag", name="ae0") for device in ("edge", "core"))
    for _ in range(2):
        cable(site.port("edge", lag=near, description="to the core"), site.port("core", lag=far))
    site.port("edge", lag=near)


def panels(site):
    (near, near_rear), (far, far_rear) = site.panel(4), site.panel(4)
    cable(near_rear, far_rear)
    cable(site.port("edge", 100), near[0])
    cable(far[0], site.port("core", 100))
    cable(site.port("edge", 40), near[1])
    cable(site.port("edge", 10), near[2:])
    cable(far[2:], site.port("duplex", 10))


def many_ends(site):
    cable(site.ports("a", 10, 4), site.ports("b", 10, 4))
    cable(site.ports("c", 10, 4), [*site.ports("d", 10, 2), *site.ports("e", 10, 2)])
    cable([site.port("f", 10), site.port("f", 100)], [site.port("g", 100), site.port("g", 10)])
    cable(site.ports("h", 10, 2), site.ports("i", 10, 2), profile="trunk-2c1p")


def breakouts(site):
    legs = [site.port("stated", 25, speed=25 * GBPS) for _ in range(4)]
    cable(site.port("edge", 100, speed=100 * GBPS), legs, profile=BREAKOUT)
    cable(site.port("edge", 40, speed=40 * GBPS), site.ports("typed", 10, 4))
    cable(site.port("edge", 100), site.ports("untyped", "other", 4), profile=BREAKOUT)


def loose_legs(site):
    fronts, rear = site.panel(4)
    cable(site.port("edge", 100), rear, profile="single-1c4p")
    for front in fronts[:2]:
        cable(front, site.port("leaf", 25))


def channels(site):
    cable(site.channelised("edge", 400), site.ports("leaf", 100, 4), profile=BREAKOUT)
    cable(site.channelised("a", 100), site.channelised("b", 100), profile="single-1c4p")
    cable(site.channelised("c", 100), site.channelised("d", 100))
    cable(site.channelised("e", 100, defined=2), site.ports("f", 25, 4), profile=BREAKOUT)
    site.device("outside", site="elsewhere")
    cable(site.channelised("outside", 40), site.ports("g", "other", 4), profile=BREAKOUT)


def marked(site):
    site.port("edge", 100, mark_connected=True, description="transit, not yet recorded")
    site.port("edge", 40, mark_connected=True, enabled=False)
    site.port("edge", 1, mark_connected=True, mgmt_only=True)
    address(site.port("edge", 25), "198.51.100.1/31")
    site.unit("edge", site.port("edge", 10))
    site.port("edge", 400)
    address(site.port("edge", 1, name="fxp0"), "198.51.100.9/29")


def half_cabled(site):
    cable(site.port("edge", 100), gone := site.port("dc", 100))
    reloaded(gone).delete()
    cable(site.port("edge", 40), site.panel(4)[1])
    site.link("edge", "edge")
    cable(site.port("edge", 1, mgmt_only=True), site.port("console", 1))


def wireless(site):
    cable(site.port("mast", 100), site.circuit("1"))
    for status in ("connected", "planned"):
        radio(*(site.port(end, "other-wireless", speed=10 * GBPS) for end in ("mast", "edge")), status=status)


def alike_names(site):
    for name in ("xe1/1", "xe1/01", "xe01/1", "xe01/01", "xe001/1", "xe1/001"):
        cable(site.port("edge", 1, name=name), site.port("dc", 1, name=name))
