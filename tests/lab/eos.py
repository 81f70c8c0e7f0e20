"""A router that speaks Arista's eAPI over HTTPS, for NAPALM's real driver."""

import base64
import ipaddress
import json
import ssl
import threading
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from netsensor.demo.routers import OWN_AS, mac_of

USERNAME, PASSWORD = "netops", "eapi-pa55word-s3cret"


def answers_of(router):
    version = {"version": "4.32.1F", "internalVersion": "4.32.1F", "modelName": "vEOS", "serialNumber": "1"}
    neighbours = {port.name: _neighbour(*port.peer) for port in router.ports if port.peer and port.up}
    return {
        "enable": {},
        "show version": {**version, "bootupTimestamp": 0},
        "show hostname": {"hostname": router.name, "fqdn": f"{router.name}.lab.example"},
        "show interfaces": {"interfaces": {port.name: _interface(port) for port in router.ports}},
        "show lldp neighbors  detail": {"lldpNeighbors": neighbours},
        **(_layer_3(router) if router.id else {}),
    }


def _layer_3(router):
    addresses = {
        port.name: {"interfaceAddress": {"primaryIp": {"address": str(port.address), "maskLen": 31}}}
        for port in router.ports
    }
    counters = ("prefixesReceived", "prefixesSent", "v6PrefixesReceived", "v6PrefixesSent")
    peers = [
        dict.fromkeys(("peerAddress", "routerId"), str(port.far_address))
        | dict.fromkeys(counters, 0)
        | {"asn": str(port.far_as), "localAsn": str(OWN_AS), "state": "Established"}
        for port in router.ports
        if port.far_as
    ]
    return {
        "show ip interface": {"interfaces": addresses},
        "show ipv6 interface": {"interfaces": {}},
        "show vrf": {"vrfs": {"default": {"interfaces": list(addresses), "routeDistinguisher": ""}}},
        "show ip bgp summary vrf all": {"vrfs": {"default": {"routerId": str(router.id), "peers": {}}}},
        "show ipv6 bgp summary vrf all": {"vrfs": {"default": {"routerId": str(router.id), "peers": {}}}},
        "show ip bgp neighbors vrf all": {"vrfs": {"default": {"peerList": peers}}},
        "show ipv6 bgp peers vrf all": {"vrfs": {}},
    }


def _interface(port):
    return {
        "lineProtocolStatus": "up" if port.up else "down",
        "interfaceStatus": "connected",
        "description": port.description,
        "mtu": 1500,
        "bandwidth": port.bps,
    }


def _neighbour(name, port):
    chassis = {"chassisIdType": "macAddress", "chassisId": mac_of(name).hex(".", 2)}
    return {
        "lldpNeighborInfo": [
            {**chassis, "systemName": name, "neighborInterfaceInfo": {"interfaceId": f'"{port}"'}}
        ]
    }


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        request = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        commands = [each["cmd"] if isinstance(each, dict) else each for each in request["params"]["cmds"]]
        self.server.commands += commands
        if (
            self.headers["Authorization"]
            != "Basic " + base64.b64encode(f"{USERNAME}:{PASSWORD}".encode()).decode()
        ):
            status, body = 401, b"Unable to authenticate user: Bad username/password combination"
        else:
            try:
                answer = {"result": [self.server.answers[command] for command in commands]}
            except KeyError as unknown:
                answer = {
                    "error": {"code": 1002, "message": f"CLI command {unknown} failed: invalid command"}
                }
            status, body = 200, json.dumps({"jsonrpc": "2.0", "id": request["id"], **answer}).encode()
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@contextmanager
def eos_router(router, folder):
    """Gives the server, with `server_port` and the `commands` it got. Its certificate is folder/eos.pem."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(*_self_signed(folder))
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        server.answers, server.commands = answers_of(router), []
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def _self_signed(folder):
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name = x509.Name.from_rfc4514_string("CN=lab")
    certificate = (
        x509.CertificateBuilder(
            name, name, key.public_key(), 1, now - timedelta(days=1), now + timedelta(days=1)
        )
        .add_extension(
            x509.SubjectAlternativeName([x509.IPAddress(ipaddress.ip_address("127.0.0.1"))]), False
        )
        .sign(key, hashes.SHA256())
    )
    pem = serialization.Encoding.PEM
    (folder / "eos.pem").write_bytes(certificate.public_bytes(pem))
    (folder / "eos.key").write_bytes(
        key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    )
    return folder / "eos.pem", folder / "eos.key"
