"""A NetBox on loopback, built from the shapes and the paging that its REST API documents."""

import json
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import count
from urllib.parse import parse_qs, urlsplit

TOKEN = "0123456789abcdef0123456789abcdef01234567"


def named(slug):
    return slug and {"id": 1, "name": slug.replace("-", " ").title(), "slug": slug}


def brief(item):
    return {key: item[key] for key in ("id", "name", "device") if key in item}


class Netbox:
    def __init__(self):
        self.tables = {name: [] for name in ("devices", "interfaces", "cables", "circuits")}
        self.traces, self.requests = {}, []
        self.authorization, self.page_size, self.url, self.next_url = f"Token {TOKEN}", 1000, "", ""
        self.interfere = lambda path, query: None  # may return (status, headers, body)
        self._ids = count(1)

    def _add(self, table, **fields):
        self.tables[table].append(item := {"id": next(self._ids), **fields})
        return item

    def device(self, name, role="router", site="ams", tags=(), status="active", address=None, **more):
        nested = {"role": named(role), "site": named(site), "tags": [named(tag) for tag in tags]}
        fields = {"device_type": {"model": "M1"}, "primary_ip": address and {"address": address}, **more}
        return self._add("devices", name=name, status={"value": status}, **nested, **fields)

    def port(self, device, kind="10gbase-x-sfpp", status="connected", **more):
        cable = self._add("cables", status={"value": status})
        ends = {"link_peers": [], "connected_endpoints": None, "connected_endpoints_type": None}
        fields = {
            "type": {"value": kind},
            "speed": None,
            "mgmt_only": False,
            "cable": brief(cable),
            **ends,
            **more,
        }
        return self._add("interfaces", name=f"et{cable['id']}", device=brief(device), **fields)

    def circuit(self, cid, port_speed=None, commit_rate=None):
        ends = {"termination_a": {"id": 1, "port_speed": port_speed}, "termination_z": None}
        nested = {"provider": named("big-carrier"), "type": named("transit"), "tags": []}
        circuit = self._add("circuits", cid=cid, commit_rate=commit_rate, **ends, **nested)
        return {"id": next(self._ids), "circuit": {"id": circuit["id"], "cid": cid}, "term_side": "A"}

    def panel_port(self):
        return {"id": next(self._ids), "name": "Port 1", "device": {"id": 9999, "name": "panel"}}

    def lead(self, port, *path):
        """Cable `port` along `path`, a list of panel ports and circuit terminations."""
        port["link_peers"] = [path[0]]
        ends = [brief(port), *path]
        self.traces[port["id"]] = [[[a], {"id": 1}, [b]] for a, b in zip(ends[::2], ends[1::2], strict=True)]

    def connect(self, one, other, via=None):
        for near, far in ((one, other), (other, one)):
            near.update(link_peers=[via or brief(far)], connected_endpoints_type="dcim.interface")
            near["connected_endpoints"] = [*(near["connected_endpoints"] or ()), brief(far)]

    def link(self, a, b, **port):
        self.connect(self.port(a, **port), self.port(b, **port))

    def answer(self, path, query, authorization):
        self.requests.append((path, query, authorization))
        if interference := self.interfere(path, query):
            return interference
        if authorization != self.authorization:
            return 403, {}, {"detail": f"Invalid token: {authorization}"}
        *_, before, last = path.strip("/").split("/")
        if last == "trace":
            return 200, {}, self.traces.get(int(before), [])
        rows = [row for row in self.tables[last] if all(_fits(row, *each) for each in query.items())]
        start = int(query.get("offset", [0])[0])
        end = start + min(int(query.get("limit", [50])[0]) or self.page_size, self.page_size)
        following = f"{self.next_url or self.url}{path}?offset={end}" if end < len(rows) else None
        return 200, {}, {"count": len(rows), "next": following, "previous": None, "results": rows[start:end]}


def _fits(row, key, wanted):
    """NetBox passes over a filter that it does not know."""
    values = {
        "id": lambda: [str(row["id"])],
        "device_id": lambda: [str(row["device"]["id"])],
        "site": lambda: [row["site"]["slug"]],
        "tag": lambda: [tag["slug"] for tag in row["tags"]],
        "status": lambda: [row["status"]["value"]],
        "cabled": lambda: [str(bool(row["cable"])).lower()],
        "connected": lambda: [str(bool(row["connected_endpoints"])).lower()],
    }
    return key not in values or not set(wanted).isdisjoint(values[key]())


@contextmanager
def serving(tls=None):
    netbox = Netbox()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            url = urlsplit(self.path)
            status, headers, body = netbox.answer(
                url.path, parse_qs(url.query), self.headers["Authorization"]
            )
            content = (body if isinstance(body, str) else json.dumps(body)).encode()
            self.send_response(status)
            for name, value in {"Content-Length": len(content), **headers}.items():
                self.send_header(name, str(value))
            with suppress(ConnectionError):  # the client may have given up
                self.end_headers()
                self.wfile.write(content)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        netbox.url = f"{'https' if tls else 'http'}://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield netbox
        finally:
            server.shutdown()
