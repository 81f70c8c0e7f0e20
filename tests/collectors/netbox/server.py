"""A real NetBox's answers, served on loopback, with a hook for the faults of HTTP."""

import json
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

from tests.collectors.netbox.recording import RECORDING


class Netbox:
    def __init__(self):
        self.url, self.requests = "", []
        self.page_size = 1000  # lowers `limit`, as MAX_PAGE_SIZE does
        self.interfere = lambda path, query: None  # may return (status, headers, body)

    def answer(self, target, authorization):
        url = urlsplit(target)
        query = parse_qs(url.query)
        self.requests.append((url.path, query))
        if interference := self.interfere(url.path, query):
            return interference
        status, body = RECORDING.answer(
            target.replace("limit=1000", f"limit={self.page_size}"), authorization
        )
        return status, {}, body


@contextmanager
def serving(tls=None):
    netbox = Netbox()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            status, headers, body = netbox.answer(self.path, self.headers["Authorization"])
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
