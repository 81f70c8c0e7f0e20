"""`make test-netbox`: run this folder's tests against a real NetBox, and record its answers if they pass."""

import argparse
import signal
import sys
from pathlib import Path

import pytest

from tests.collectors.netbox.real.servers import HERE, migrated_netbox
from tests.collectors.netbox.recording import RECORDING


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("venv", type=Path, help="the environment that holds NetBox")
    parser.add_argument("--seed", type=Path, help="a gzipped pg_dump of an empty NetBox, to save migrating")
    arguments = parser.parse_args()
    if arguments.seed and not arguments.seed.is_file():
        parser.error(f"there is no file {arguments.seed}")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the servers are stopped
    with migrated_netbox(arguments.venv, arguments.seed) as netbox:
        netbox.manage("shell", "--no-imports", "--command", "import cases; cases.build()")
        RECORDING.start(netbox.start_api())
        status = pytest.main([str(HERE.parent)])
    if status == pytest.ExitCode.OK:
        RECORDING.save()
    return status


sys.exit(main())
