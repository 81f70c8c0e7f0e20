"""What a real NetBox answered to each request of these tests. `make test-netbox` writes it anew."""

import json
import lzma
from functools import cached_property
from pathlib import Path

import requests

FILE = Path(__file__).with_name("answers.json.xz")
_RECORDED_HOST = "https://netbox.example.net"


class Recording:
    def __init__(self):
        self._live = None

    @cached_property
    def _answers(self):
        return {} if self._live else json.loads(lzma.decompress(FILE.read_bytes()))

    def start(self, url):
        self._live = url

    def answer(self, target, authorization):
        key = f"{authorization} {target}"
        if self._live and key not in self._answers:
            with requests.Session() as session:
                session.trust_env = False
                headers = {"Authorization": authorization, "Accept": "application/json"}
                response = session.get(self._live + target, headers=headers, timeout=300)
            self._answers[key] = (
                response.status_code,
                json.loads(response.text.replace(self._live, _RECORDED_HOST)),
            )
        if key not in self._answers:
            raise LookupError(f"NetBox was never asked for {target}. Run `make test-netbox`.")
        return self._answers[key]

    def save(self):
        FILE.write_bytes(lzma.compress(json.dumps(dict(sorted(self._answers.items())), indent=1).encode()))


RECORDING = Recording()
