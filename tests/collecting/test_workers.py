"""Large runs, which poll in further processes too."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from netsensor.collecting import runner
from netsensor.collecting.workers import workers_for
from tests.lab.netsnmp import wait_for

PLUGIN = """
import asyncio, os, pathlib
from netsensor.plugins import CollectorError, DeviceReport, Port, Schema, Secret

class Options(Schema):
    key: Secret
    folder: pathlib.Path
    act: str = ""
    run: int = 0

class Single:
    options = Options

    async def poll(self, poll):
        options, key = poll.options, poll.options.key.reveal()
        print("noise from a library")
        (options.folder / f"{os.getpid()}.pid").touch()
        await asyncio.sleep(600 if options.act == "hang" else 0.01)
        if options.act == "die" and os.getpid() != options.run:
            os._exit(1)
        if options.act == "fail":
            raise CollectorError(f"login with {key}")
        return DeviceReport(ports=(Port(name="e1", up=False),))

class Many(Single):
    multiprocess = True
"""


@pytest.fixture
def configure(space, monkeypatch):
    space.install_plugin(monkeypatch, PLUGIN, single="Single", many="Many")
    monkeypatch.setattr(runner, "workers_for", lambda devices: min(devices, 1))

    def write(collector, devices=4, **options):
        own = {"folder": str(space.root), "run": os.getpid(), **options}
        blocks = [
            {"name": f"r{at}", "collector": collector, collector: {"key": f"s3cret-of-{at}", **own}}
            for at in range(devices)
        ]
        space.inventory(devices=blocks)

    return write


def pids(space):
    return {int(path.stem) for path in space.root.glob("*.pid")}


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def test_only_a_large_run_gets_workers():
    assert (workers_for(99), workers_for(100)) == (0, min(len(os.sched_getaffinity(0)) - 1, 1))


@pytest.mark.parametrize(("collector", "processes"), [("single", 1), ("many", 2)])
def test_only_a_collector_that_opts_in_runs_in_them(space, configure, collector, processes):
    configure(collector)
    assert (len(space.collect().nodes), len(pids(space))) == (4, processes)
    assert set(filter(is_running, pids(space))) == {os.getpid()}


def test_a_secret_that_only_a_worker_saw_is_hidden(space, configure):
    configure("many", act="fail")
    run = space.run("collect")
    assert (set(space.failures().values()), len(pids(space))) == ({"many: login with ***: "}, 2)
    assert "login with s3cret" not in run.err


def test_the_devices_of_a_worker_that_dies_are_polled_again(space, configure):
    configure("many", act="die")
    assert (len(space.collect().nodes), space.failures(), len(pids(space))) == (4, {}, 2)


def test_a_mistake_in_the_settings_is_still_one(space, configure):
    configure("many", key="env:NOT_SET_ANYWHERE")
    run = space.run("collect")
    assert (run.code, run.err.count("NOT_SET_ANYWHERE")) == (1, 1)


@pytest.mark.skipif(not workers_for(100), reason="there is only one core")
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_no_worker_outlives_its_run(space, configure, ending):
    configure("many", devices=100, act="hang")
    command = [Path(sys.executable).with_name("netsensor"), "collect", "--workspace", space.root]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    with subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as run:
        try:
            wait_for(lambda: len(pids(space)) == 2, "a worker")
        finally:
            run.send_signal(ending)
        assert b"Traceback" not in run.communicate()[1]
    wait_for(lambda: not any(map(is_running, pids(space))), "the worker to end", seconds=10)
