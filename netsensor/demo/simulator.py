"""snmpsim, on loopback, for as long as a `with` block lasts."""

import os
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path

from netsensor.demo.routers import Mib
from netsensor.errors import NetsensorError

HOST = "127.0.0.1"
_START_SECONDS = 120
_INTEGER, _HEX_STRING = "2", "4x"


def write_recording(path: Path, mib: Mib) -> None:
    """The file's name, less .snmprec, is the community and the SNMPv3 context."""
    rows = sorted(mib.items(), key=lambda item: tuple(map(int, item[0].split("."))))
    lines = (
        f"{oid}|{_HEX_STRING}|{value.hex()}\n" if isinstance(value, bytes) else f"{oid}|{_INTEGER}|{value}\n"
        for oid, value in rows
    )
    path.write_text("".join(lines))


@contextmanager
def snmpsim(recordings: Path, scratch: Path, arguments: Sequence[str] = ()) -> Iterator[int]:
    """Serve a folder of recordings, and give the UDP port."""
    if not (find_spec("snmpsim") and find_spec("pysmi")):
        raise NetsensorError(
            "the simulated routers need snmpsim. Install it with: pip install 'netsensor[demo]'"
        )
    port, log = _free_port(), scratch / "snmpsim.log"
    command = [
        *(sys.executable, "-m", "snmpsim.commands.responder", *arguments),
        *(
            f"--data-dir={recordings}",
            f"--cache-dir={scratch / 'index'}",
            f"--agent-udpv4-endpoint={HOST}:{port}",
        ),
    ]
    environment = {**os.environ, "SNMPSIM_ALLOW_ROOT": "true", "PYTHONUNBUFFERED": "1"}
    with log.open("wb") as output:
        process = subprocess.Popen(
            command, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=output
        )
    try:
        _wait_until_listening(process, log)
        yield port
    finally:
        process.kill()
        process.wait()


def _free_port() -> int:
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind((HOST, 0))
        return int(probe.getsockname()[1])


def _wait_until_listening(process: "subprocess.Popen[bytes]", log: Path) -> None:
    give_up = time.monotonic() + _START_SECONDS
    while "Listening at" not in (said := log.read_text(errors="replace")):
        if process.poll() is not None or time.monotonic() > give_up:
            raise NetsensorError(f"snmpsim did not start: {said.strip().rpartition(chr(10))[2]}")
        time.sleep(0.05)
