"""Circuits, provider networks and virtual circuits."""

from builder import GBPS, cable, provider_network, virtual_circuit
from cases_of_cabling import BREAKOUT


def one_ended(site):
    cable(site.port("edge", 10), site.circuit("by-type", commit_rate=GBPS))
    cable(site.patched(site.port("edge", 100)), site.circuit("patched", gbps=40))
    cable(site.port("edge", "other"), site.circuit("by-commit", commit_rate=2 * GBPS))
    site.circuit("not-cabled")
    site.circuit("ordered", status="planned")


def fanout(site):
    cable(site.port("edge", 400), [site.circuit(n, gbps=100) for n in "1234"], profile=BREAKOUT)


def fanout_without_speeds(site):
    cable(site.port("edge", 100), [site.circuit(n) for n in "1234"], profile=BREAKOUT)


def fanout_of_channels(site):
    cable(site.channelised("edge", 100), [site.circuit(n) for n in "1234"], profile=BREAKOUT)


def fanout_behind_a_panel(site):
    fronts, rear = site.panel(4)
    cable(site.port("edge", 100), rear, profile="single-1c4p")
    for number, front in enumerate(fronts):
        cable(front, site.circuit(number, gbps=25))


def fanout_of_all_kinds(site):
    legs = [site.circuit("1", gbps=25), site.circuit("2", gbps=25, into=provider_network("Mixed", "carrier"))]
    legs += [site.circuit("3", "wave", gbps=25), site.circuit("4", "cross-connect")]
    cable(site.port("edge", 100), legs, profile=BREAKOUT)
    cable(site.far_end(legs[2]), site.port("remote", 25))
    cable(site.far_end(legs[3]), site.circuit("5", gbps=25))


def fan_in(site):
    cable(site.ports("edge", 10, 4), site.circuit("1", gbps=40))
    cable(site.ports("edge", 25, 2), [site.circuit(n) for n in "23"])


def chain(site):
    cable(site.carried(site.port("edge", 100), "xc", "cross-connect", provider="colo"), site.circuit("1"))


def chain_that_ends_in_a_tail(site):
    cable(site.carried(site.patched(site.port("edge", 100)), "1"), site.circuit("tail", "cross-connect"))


def two_ended_transit(site):
    cable(site.carried(site.port("edge", 100), "1"), site.port("carrier-pe", 100))


def two_ended_to_another_site(site):
    site.device("carrier-pe", site="elsewhere")
    cable(site.patched(site.carried(site.patched(site.port("edge", 100)), "1")), site.port("carrier-pe", 100))


def two_ended_of_a_type_that_leads_outside(site):
    cable(site.port("edge", 10), site.circuit("1", "wholesale"))
    cable(site.carried(site.port("edge", 100), "2", "wholesale"), site.port("carrier-pe", 100))


def waves(site):
    for far, kind in (("typed", 100), ("untyped", "other")):
        end = site.carried(site.patched(site.port("edge", kind)), far, "wave", gbps=10)
        cable(site.patched(end), site.port(far, kind))
    end = site.carried(site.port("edge", 100), "xc", "cross-connect", gbps=100)
    cable(site.carried(end, "long", "wave", gbps=40), site.port("chained", 100))


def bridged(site):
    cable(outer := site.port("switch", 100), site.circuit("1", gbps=1))
    cable(site.patched(site.port("edge", 100)), site.port("switch", 100, bridge=outer))


def wave_to_a_panel(site):
    site.patched(site.carried(site.port("edge", 100), "wave", "wave", gbps=10))
    site.patched(site.carried(site.port("edge", 100), "transit"))
    site.carried(site.port("edge", 100), "handed-over", "customer")


def mixed_network(site):
    network = provider_network("Backbone", "carrier")
    cable(site.port("edge", 1), site.circuit("vpn", "mpls", into=network))
    cable(site.port("edge", 100), site.circuit("1", into=network))


def mixed_network_at_two_routers(site):
    network = provider_network("National", "carrier")
    cable(site.port("dc", 1), site.circuit("vpn", "mpls", into=network))
    cable(site.port("edge", 100), site.circuit("1", into=network))


def hub_and_spoke(site):
    network = provider_network("VPN", "carrier")
    cable(site.port("branch", 100), site.circuit("1"))
    cable(site.port("branch", 40), site.circuit("spoke", "spoke", into=network))
    cable(site.port("edge", 100), site.circuit("hub", "hub", into=network))


def resold_network(site):
    network = provider_network("Fabric", "exchange")
    cable(site.port("branch", 100), site.circuit("1"))
    for device, provider in (("branch", "reseller"), ("edge", "exchange")):
        cable(site.port(device, 100), site.circuit(device, "access", provider=provider, into=network))


def virtual(site):
    cable(site.port("branch", 100), site.circuit("1"))
    units = [site.unit(device, site.port(device, 100)) for device in ("branch", "edge")]
    virtual_circuit("V-1", provider_network("Metro", "carrier"), *units)
    planned = site.unit("dc", site.port("dc", 100))
    virtual_circuit("V-2", provider_network("Future", "carrier"), planned, status="planned")


def virtual_over_a_network(site):
    cable(site.port("branch", 100), site.circuit("1"))
    network, ports = provider_network("Ring", "carrier"), {}
    for device in ("branch", "edge"):
        ports[device] = site.port(device, 100)
        cable(ports[device], site.circuit(device, "access", into=network))
    virtual_circuit("V-1", network, *(site.unit(*each) for each in ports.items()))


def virtual_over_tails(site):
    cable(site.port("branch", 100), site.circuit("1"))
    ports = {device: site.port(device, 100) for device in ("branch", "edge")}
    for device, port in ports.items():
        cable(port, site.circuit(device, "access"))
    virtual_circuit("V-1", provider_network("Mesh", "carrier"), *(site.unit(*each) for each in ports.items()))


def virtual_transit(site):
    network, bundle = provider_network("Cloud", "carrier"), site.port("edge", "lag", name="ae0")
    for number in range(2):
        cable(site.port("edge", 25, lag=bundle), site.circuit(number, "access", into=network))
    virtual_circuit("V-1", network, site.unit("edge", bundle), kind="transit")
