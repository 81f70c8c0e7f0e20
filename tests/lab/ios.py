"""Routers that speak IOS over SSH, for NAPALM's real driver. fakenos has a Python of its own."""

import json
import os
import socket
import subprocess
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest

from netsensor.demo.routers import OWN_AS, mac_of

USERNAME, PASSWORD = "netops", "ssh-pa55word-s3cret"
_CHECKOUT = Path(__file__).resolve().parents[2]


def commands_of(router):
    """The output of each command that the driver sends. None makes a command hang."""
    sessions = [port for port in router.ports if port.far_as]
    return {
        "show version": f"Cisco IOS Software, Version 15.9\n{router.name} uptime is 3 minutes",
        "show hosts": "Default domain is lab.example",
        "show ip interface brief": "Interface IP-Address Status\nLoopback0 unassigned up",
        "show interfaces": "".join(_interface(router, port) for port in router.ports),
        "show lldp neighbors detail": "".join(
            _neighbour(port) for port in router.ports if port.peer and port.up
        ),
        "show ip interface": "".join(_address(port) for port in router.ports if port.address),
        **(_bgp(router.id, sessions) if sessions else {}),
    }


def _address(port):
    return f"{port.name} is up, line protocol is up\n  Internet address is {port.address}/31\n"


def _bgp(router_id, sessions):
    summary = (
        f"For address family: IPv4 Unicast\nBGP router identifier {router_id}, local AS number {OWN_AS}\n"
    )
    summary += "".join(f"{port.far_address} 4 {port.far_as} 10 10 5 0 0 1d02h 900\n" for port in sessions)
    neighbours = (
        f"BGP neighbor is {port.far_address},  remote AS {port.far_as}, external link\n"
        f"  BGP version 4, remote router ID {port.far_address}\n  BGP state = Established, up for 1d02h\n"
        " For address family: IPv4 Unicast\n  Local Policy Denied Prefixes:    --------    -------\n"
        for port in sessions
    )
    return {"show bgp all summary": summary, "show bgp ipv4 unicast neighbors": "".join(neighbours)}


def _interface(router, port):
    state = "up" if port.up else "down"
    return (
        f"{port.name} is {state}, line protocol is {state}\n"
        f"  Hardware is Ethernet, address is {mac_of(f'{router.name} {port.name}').hex('.', 2)}\n"
        f"  Description: {port.description}\n"
        f"  MTU 1500 bytes, BW {port.bps // 1000} Kbit/sec, DLY 10 usec,\n"
    )


def _neighbour(port):
    peer, peer_port = port.peer
    return (
        f"Local Intf: {port.name}\nChassis id: {mac_of(peer).hex('.', 2)}\nPort id: {peer_port}\n"
        f"Port Description - not advertised\nSystem Name: {peer}.lab.example\n\n"
        "System Description:\nA router\n\nSystem Capabilities: B,R\nEnabled Capabilities: R\n\n"
    )


@contextmanager
def ios_routers(commands_by_host, folder):
    """Gives each host's port, and leaves their keys in folder/known_hosts."""
    import paramiko

    python = Path(os.environ.get("NETSENSOR_FAKENOS_PYTHON") or _CHECKOUT / ".venv-fakenos/bin/python")
    if not python.exists():
        pytest.skip("no fakenos: `make test` puts it in .venv-fakenos, or set NETSENSOR_FAKENOS_PYTHON")
    key = paramiko.RSAKey.generate(2048)
    key.write_private_key_file(str(folder / "host_key"))
    with ExitStack() as probes:
        ports = {
            name: probes.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1]
            for name in commands_by_host
        }
    lines = (f"[127.0.0.1]:{port} {key.get_name()} {key.get_base64()}\n" for port in ports.values())
    (folder / "known_hosts").write_text("".join(lines))
    login = {"username": USERNAME, "password": PASSWORD, "host_key": str(folder / "host_key")}
    hosts = {
        name: {**login, "port": ports[name], "commands": each} for name, each in commands_by_host.items()
    }
    command = [python, "-P", Path(__file__).with_name("fakenos_server.py")]
    log = folder / "fakenos.log"
    with (
        log.open("w") as errors,
        subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors, text=True
        ) as server,
    ):
        try:
            print(json.dumps(hosts), file=server.stdin, flush=True)
            assert server.stdout.readline() == "ready\n", log.read_text()
            yield ports
        finally:
            server.kill()
