"""Real FRR routers in network namespaces. They speak one IGP and BGP, serve SNMP, and have no LLDP."""

import json
import os
import shutil
import subprocess
from collections import defaultdict
from pathlib import Path

import pytest

from tests.lab.netsnmp import Namespaces, daemon, program, wait_for

COMMUNITY = "lab"
_DAEMONS = Path("/usr/lib/frr")
_OWN_AS = 64496
_ROUTER = {
    "ospf": "router ospf\n ospf router-id {id}\n timers throttle spf 0 50 200\n timers throttle lsa all 0\n"
    " timers lsa min-arrival 0\ninterface lo\n ip ospf area 0\n",
    "isis": "router isis lab\n lsp-gen-interval 1\n spf-interval 1\n is-type level-2-only\n"
    " metric-style wide\n net 49.0001.0000.0000.{number:04}.00\n"
    "interface lo\n ip router isis lab\n isis passive\n",
}
_INTERFACE = {
    "ospf": " ip ospf area 0\n ip ospf cost {metric}\n ip ospf hello-interval 1\n ip ospf dead-interval 5\n"
    " ip ospf retransmit-interval 1\n ip ospf network point-to-point\n",
    "isis": " ip router isis lab\n isis metric {metric}\n isis hello-interval 1\n isis csnp-interval 1\n"
    " isis network point-to-point\n",
}
_ADJACENCY_STATES = {"ospf": ("1.3.6.1.2.1.14.10.1.6", "8"), "isis": ("1.3.6.1.2.1.138.1.6.1.1.2", "3")}


class Frr(Namespaces):
    def __init__(self, igp):
        super().__init__()
        if not list(Path("/usr/lib").glob(f"*/frr/modules/{igp}d_snmp.so")):
            pytest.skip("FRR is not installed with its SNMP modules (frr and frr-snmp)")
        self.igp = igp
        self.ids, self._far_ends, self._subnets = {}, defaultdict(dict), 0
        self._configuration = defaultdict(lambda: defaultdict(str))  # by router and daemon

    def add_igp_router(self, name):
        self.add_router(name)
        number = len(self.hosts)
        self.ids[name] = f"198.51.100.{number}"
        self.ip(name, f"addr add {self.ids[name]}/32 dev lo")
        self._configuration[name][f"{self.igp}d"] = _ROUTER[self.igp].format(id=self.ids[name], number=number)

    def link(self, a, b, metric, reverse_metric, *, unnumbered=False):
        ports = self._wire(a, b, [f"{self.ids[end]}/32" for end in (a, b)] if unnumbered else self._subnet())
        for end, port, cost in zip((a, b), ports, (metric, reverse_metric), strict=True):
            lines = f"interface {port}\n" + _INTERFACE[self.igp].format(metric=cost)
            self._configuration[end][f"{self.igp}d"] += lines

    def add_upstream(self, name, router, asn):
        self.add_router(name)
        near, far = addresses = self._subnet()
        self._wire(router, name, addresses)
        for end, own_as, peer, peer_as in ((router, _OWN_AS, far, asn), (name, asn, near, _OWN_AS)):
            neighbour = f" neighbor {peer.partition('/')[0]}"
            self._configuration[end]["bgpd"] = (
                f"router bgp {own_as}\n{neighbour} remote-as {peer_as}\n{neighbour} timers connect 1\n"
            )

    def start_all(self):
        for name, daemons in self._configuration.items():
            folder, agentx = self.start_snmpd(name, [f"rocommunity {COMMUNITY} 192.0.2.0/24"])
            (folder / "frr.conf").write_text(f"agentXSocket {agentx}\n")  # net-snmp's, for its subagents
            shutil.chown(folder, "frr", "frr")
            for each in ("zebra", *daemons):
                self._start_daemon(name, folder, each)
            # A daemon's own file takes effect at once, too late for the timers that would make IS-IS quick.
            lines = "".join(f"{configuration}exit\n" for configuration in daemons.values())
            (folder / "commands").write_text(f"{lines}agentx\n")
            (folder / "vtysh.conf").touch()
            vtysh = [program("vtysh"), "--vty_socket", folder, "--config_dir", folder]
            subprocess.run([*self.inside(name), *vtysh, "-f", folder / "commands"], check=True)

    def cut(self, a, b):
        for near, far in ((a, b), (b, a)):
            for port in [port for port, end in self._far_ends[near].items() if end == far]:
                self.ip(near, f"link set {port} down")

    def arcs_towards(self, target):
        """Each router and its next hops, from the kernels' own routes."""
        arcs = set()
        for name in self.ids.keys() - {target}:
            command = [*self.inside(name), program("ip"), "-json", "route", "show", self.ids[target]]
            for route in json.loads(subprocess.check_output(command)):
                arcs |= {(name, self._far_ends[name][hop["dev"]]) for hop in route.get("nexthops", [route])}
        return arcs

    def adjacencies(self, name):
        oid, up = _ADJACENCY_STATES[self.igp]
        return self.walk(name, COMMUNITY, oid).count(up)

    def _subnet(self):
        self._subnets += 1
        return [f"203.0.113.{2 * self._subnets + end}/31" for end in (0, 1)]

    def _wire(self, a, b, addresses):
        ports = [f"eth{len(self._far_ends[end]) + 1}" for end in (a, b)]
        self.cable(a, ports[0], b, ports[1])
        for near, far, port, address in zip((a, b), (b, a), ports, addresses, strict=True):
            self._far_ends[near][port] = far
            self.ip(near, f"addr add {address} dev {port}")
        return ports

    def _start_daemon(self, name, folder, kind):
        named = [program("unshare"), "--uts", "sh", "-c", 'hostname $0; exec "$@"', name]
        files = ["-f", os.devnull, "-i", folder / f"{kind}.pid", "-z", folder / "zserv"]
        command = [*self.inside(name), *named, _DAEMONS / kind, "-P", "0", "--vty_socket", folder, *files]
        self.enter_context(daemon([*command, "-M", "snmp"], folder, SNMPCONFPATH=str(folder)))
        wait_for((folder / f"{kind}.vty").exists, kind)
