"""A routed network that a test wires up, and the reports that its devices would give."""

from collections import Counter, defaultdict
from dataclasses import replace
from ipaddress import ip_address, ip_network

from netsensor.plugins import Adjacency, BgpPeer, DeviceReport, IgpInterface, InterfaceAddress
from tests.lab.scripted import G, port, sees

OUR_AS = 64496


class Plant:
    """Ports are e1, e2, ... and bundles ae1, ae2, ... on each device."""

    def __init__(self):
        self.tables = defaultdict(lambda: defaultdict(list))
        self.cables = []  # the truth: a, b, speed
        self._used, self._subnets = Counter(), ip_network("10.1.0.0/16").subnets(new_prefix=30)

    def add(self, device, table, *rows):
        self.tables[device][table] += rows

    def router_id(self, device):
        self.tables[device]
        return f"10.0.0.{list(self.tables).index(device) + 1}"

    def port(self, device, bps=10 * G, prefix="e", **fields):
        self._used[device, prefix] += 1
        self.add(device, "ports", port(name := f"{prefix}{self._used[device, prefix]}", bps, **fields))
        return name

    def attach(self, device, bps=10 * G, members=0, unit=False):
        """The interface that takes an address, and the physical ports under it."""
        name = self.port(device, bps * members, "ae") if members else self.port(device, bps)
        wires = [self.port(device, bps, bundle=name) for _ in range(members)] or [name]
        return self.unit(device, name) if unit else name, wires

    def unit(self, device, name, number=0):
        self.add(device, "ports", port(f"{name}.{number}", None))
        return f"{name}.{number}"

    def hear(self, a, a_port, b, b_port):
        self.add(a, "neighbours", sees(a_port, b, b_port))
        self.add(b, "neighbours", sees(b_port, a, a_port))

    def cable(self, a, b, bps=10 * G, *, members=0, unit=False, lldp=0, **routing):
        """`lldp` is the number of members on which it runs."""
        (near, ours), (far, theirs) = (self.attach(end, bps, members, unit) for end in (a, b))
        self.cables += [(a, b, bps)] * len(ours)
        for pair in list(zip(ours, theirs, strict=True))[:lldp]:
            self.hear(a, pair[0], b, pair[1])
        self.route([(a, near), (b, far)], **routing)

    def route(self, ends, subnet=None, igp=None, metrics=(10, 10, 10), area="", vrf=""):
        """A `subnet` of False leaves the interfaces unnumbered."""
        net = None if subnet is False else ip_network(subnet or next(self._subnets))
        addresses = [str(net[at + 1]) if net else self.router_id(end[0]) for at, end in enumerate(ends)]
        for at, (device, name) in enumerate(ends):
            if net:
                self.add(
                    device, "interface_addresses", address(name, f"{addresses[at]}/{net.prefixlen}", vrf)
                )
            if igp:
                self.add(
                    device,
                    "igp_interfaces",
                    IgpInterface(protocol=igp, interface=name, metric=metrics[at], area=area),
                )
            for other in set(range(len(ends))) - {at} if igp else ():
                adjacency = Adjacency(
                    protocol=igp,
                    interface="" if net and igp == "ospf" else name,
                    router_id=self.router_id(ends[other][0]),
                    addresses=(addresses[other],) if igp == "ospf" else (),
                )
                self.add(device, "adjacencies", adjacency)

    def peer(self, device, interface, own, *asns):
        """The peers have the addresses that follow the device's own."""
        self.add(device, "interface_addresses", address(interface, own))
        for at, asn in enumerate(asns, 1):
            far = str(ip_address(own.partition("/")[0]) + at)
            self.add(device, "bgp_peers", BgpPeer(address=far, remote_as=asn, local_as=OUR_AS))

    def reports(self, **replaced):
        found = {}
        for name, tables in list(self.tables.items()):
            own = self.router_id(name)
            report = DeviceReport(
                names=(name,), router_ids=(own,), **{key: tuple(rows) for key, rows in tables.items()}
            )
            report = replace(
                report,
                ports=(*report.ports, port("lo0", None)),
                interface_addresses=(*report.interface_addresses, address("lo0", f"{own}/32")),
            )
            found[name] = replace(report, **replaced)
        return found


def address(interface, text, vrf=""):
    host, _, length = text.partition("/")
    return InterfaceAddress(
        interface=interface, address=host, prefix_length=int(length) if length else None, vrf=vrf
    )


def with_ports_down(report, *names):
    return replace(report, ports=tuple(replace(each, up=each.name not in names) for each in report.ports))


def states(topology):
    return {each.label: each.state + ", held" * each.held for each in topology.ports}


def unexplained(topology):
    return {each.label: each.reason for each in topology.ports if each.state == "unexplained"}
