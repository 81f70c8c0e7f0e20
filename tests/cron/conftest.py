import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest


class Hook(BaseHTTPRequestHandler):
    def do_POST(self):
        raw = self.rfile.read(int(self.headers["Content-Length"]))
        status = self.server.status(raw) if callable(self.server.status) else self.server.status
        if status is None:
            self.server.over.wait()
            return
        if status == 200:
            self.server.received.append(json.loads(raw))
        self.send_response(status)
        self.end_headers()

    def log_message(self, *_):
        pass


@pytest.fixture
def hook(monkeypatch):
    """A webhook receiver on loopback. `status` is its answer or a function of the body; None hangs."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Hook) as server:
        server.status, server.received, server.over = 200, [], threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}/services/t0ps3cret"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.over.set()
        server.shutdown()
