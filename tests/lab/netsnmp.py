"""net-snmp's real agent: alone on loopback, or with lldpd on routers that are network namespaces."""

import os
import secrets
import shutil
import socket
import socketserver
import subprocess
import sys
import threading
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

_PATH = f"{os.environ.get('PATH', '')}:/usr/sbin:/sbin"


def program(name):
    return shutil.which(name, path=_PATH) or pytest.skip(f"{name} is not installed")


def wait_for(is_ready, what, seconds=60):
    give_up = time.monotonic() + seconds
    while not is_ready():
        assert time.monotonic() < give_up, f"gave up waiting for {what}"
        time.sleep(0.1)


@contextmanager
def daemon(command, folder, **variables):
    environment = {**os.environ, "MIBS": "", "SNMP_PERSISTENT_DIR": str(folder / "state"), **variables}
    quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    with subprocess.Popen(command, env=environment, **quiet) as process:
        try:
            yield
        finally:
            process.terminate()


@contextmanager
def snmpd(folder, configuration, prefix=()):
    folder.mkdir(exist_ok=True)
    (folder / "snmpd.conf").write_text("\n".join(configuration) + "\n")
    log = folder / "snmpd.log"
    with daemon(
        [*prefix, program("snmpd"), "-f", "-C", "-c", folder / "snmpd.conf", "-I", "-smux", "-Lf", log],
        folder,
    ):
        wait_for(lambda: log.exists() and "NET-SNMP version" in log.read_text(), "snmpd")
        yield


def free_udp_port():
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def answering_from(address, agent_port):
    """Gives a port that leads to the agent, whose answers then come back from another loopback address."""

    class Relay(socketserver.BaseRequestHandler):
        def handle(self):
            with (
                socket.socket(type=socket.SOCK_DGRAM) as inner,
                socket.socket(type=socket.SOCK_DGRAM) as back,
            ):
                inner.settimeout(20)
                inner.sendto(self.request[0], ("127.0.0.1", agent_port))
                back.bind((address, 0))
                back.sendto(inner.recv(65535), self.client_address)

    with socketserver.UDPServer(("127.0.0.1", 0), Relay) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield server.server_address[1]
        finally:
            server.shutdown()


class Namespaces(ExitStack):
    """Routers whose mgmt0 ports meet in a namespace of their own. Nothing outside them is touched."""

    def __init__(self):
        super().__init__()
        if os.geteuid():
            pytest.skip("network namespaces need root")
        self.hosts = {}
        self._ip, self._stem = program("ip"), f"ns{secrets.token_hex(4)}-"

    def __enter__(self):
        try:
            self._add("manager")
        except subprocess.CalledProcessError as error:
            pytest.skip(f"cannot make a network namespace: {error.stderr.strip()}")
        self.folder = Path(self.enter_context(TemporaryDirectory()))
        self.folder.chmod(0o755)  # daemons give up root, and must still reach their sockets
        self.ip("manager", "link add br0 up type bridge", "addr add 192.0.2.254/24 dev br0")
        return self

    def inside(self, name):
        return [self._ip, "netns", "exec", self._stem + name]

    def ip(self, name, *commands):
        for command in commands:
            subprocess.run([self._ip, "-n", self._stem + name, *command.split()], check=True)

    def add_router(self, name):
        self._add(name)
        self.hosts[name] = f"192.0.2.{len(self.hosts) + 1}"
        self.cable(name, "mgmt0", "manager", f"to-{name}")
        self.ip("manager", f"link set to-{name} master br0")
        self.ip(name, f"addr add {self.hosts[name]}/24 dev mgmt0")

    def cable(self, a, a_port, b, b_port):
        self.ip(a, f"link add {a_port} up type veth peer name {b_port} netns {self._stem}{b}")
        self.ip(b, f"link set {b_port} up")

    def start_snmpd(self, name, snmpd_lines):
        """Gives the router's folder, and the socket for subagents."""
        folder = self.folder / name
        agentx = folder / "agentx"
        own = [f"agentaddress udp:{self.hosts[name]}:161", f"sysName {name}", "master agentx"]
        own += [f"agentXSocket {agentx}", "agentXPerms 0777 0755"]
        self.enter_context(snmpd(folder, [*own, *snmpd_lines], self.inside(name)))
        return folder, agentx

    def start(self, name, snmpd_lines, lldpd_lines=()):
        folder, agentx = self.start_snmpd(name, snmpd_lines)
        lines = [f"configure system hostname {name}.lab.example", "configure lldp tx-interval 2"]
        (folder / "lldpd.conf").write_text(
            "\n".join([*lines, "configure lldp tx-hold 60", *lldpd_lines]) + "\n"
        )
        options = ["-d", "-x", "-X", agentx, "-u", folder / "lldpd.sock", "-O", folder / "lldpd.conf"]
        self.enter_context(daemon([*self.inside(name), program("lldpd"), *options], folder))

    def walk(self, name, community, oid):
        walk = [program("snmpbulkwalk"), "-v2c", "-c", community, "-Oqve", self.hosts[name], oid]
        output = subprocess.run([*self.inside("manager"), *walk], capture_output=True, text=True).stdout
        return [line for line in output.splitlines() if not line.startswith("No ")]

    def neighbour_names(self, name, community):
        names = self.walk(name, community, "1.0.8802.1.1.2.1.4.1.1.9")
        return [each for each in names if "lab.example" in each]

    def netsensor(self, workspace, *arguments):
        """What the command prints, run where it can reach the routers."""
        command = [*self.inside("manager"), Path(sys.executable).with_name("netsensor"), *arguments]
        run = subprocess.run(command, cwd=workspace, capture_output=True, text=True)
        assert run.returncode == 0, run.stderr
        return run.stdout

    def _add(self, name):
        subprocess.run(
            [self._ip, "netns", "add", self._stem + name], check=True, capture_output=True, text=True
        )
        self.callback(subprocess.run, [self._ip, "netns", "delete", self._stem + name], check=True)
        self.ip(name, "link set lo up")
