"""A real NetBox with a PostgreSQL and a Redis of its own, on loopback, gone when the block ends."""

import gzip
import os
import pwd
import secrets
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

HERE = Path(__file__).parent
_START_SECONDS = 120


class Instance:
    def __init__(self, venv, folder, stack):
        self._venv, self._folder, self._stack = venv, folder, stack
        self._postgres = _postgres_programs()
        # Nothing is inherited that could name a proxy, or someone's own database or NetBox.
        self.environment = {
            "PATH": os.environ["PATH"],
            "LC_ALL": "C.UTF-8",
            "PYTHONPATH": str(HERE),
            "NETBOX_CONFIGURATION": "configuration",
            "NETBOX_ROOT": str(folder),
            "PGHOST": "127.0.0.1",
            "PGUSER": "netbox",
            "PGPASSWORD": secrets.token_hex(),
        }

    def start_databases(self):
        data, password, account = self._folder / "postgres", self._folder / "password", {}
        password.write_text(self.environment["PGPASSWORD"])
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root
            nobody = pwd.getpwnam("nobody")
            account = {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
            for path in (self._folder, password):
                os.chown(path, nobody.pw_uid, nobody.pw_gid)
        login = ("--username=netbox", "--auth=scram-sha-256", f"--pwfile={password}")
        self._run(self._postgres / "initdb", "--no-sync", *login, data, stdout=subprocess.DEVNULL, **account)
        postgres = (
            self._postgres / "postgres",
            "-D",
            data,
            "-F",
            "-h",
            "127.0.0.1",
            "-k",
            "",
            "-p",
            "{port}",
        )
        self.environment["PGPORT"] = self._serve(*postgres, **account)
        self._wait(lambda: not self._run(self._postgres / "pg_isready", "-q", check=False).returncode)
        self._run(self._postgres / "createdb", "netbox")
        redis = ("redis-server", "--bind", "127.0.0.1", "--port", "{port}", "--save", "")
        self.environment["REDIS_PORT"] = self._serve(*redis)

    def migrate(self, seed):
        """Migrating takes minutes, so its result is kept in the environment that holds this NetBox."""
        kept = self._venv / "migrated.sql.gz"
        if dump := kept if kept.exists() else seed:
            restore = (self._postgres / "psql", "--no-psqlrc", "--quiet", "--set=ON_ERROR_STOP=1")
            self._run(*restore, input=gzip.decompress(dump.read_bytes()), stdout=subprocess.DEVNULL)
        if not kept.exists():
            self.manage("migrate", "--no-input")
            migrated = self._run(self._postgres / "pg_dump", stdout=subprocess.PIPE).stdout
            (partial := kept.with_suffix(".part")).write_bytes(gzip.compress(migrated))
            partial.replace(kept)

    def manage(self, *arguments):
        self._run(self._venv / "bin/netbox", *arguments)

    def start_api(self):
        flags = ("--bind=127.0.0.1:{port}", "--timeout=300", "--no-control-socket")
        return f"http://127.0.0.1:{self._serve(self._venv / 'bin/gunicorn', *flags, 'netbox.wsgi')}"

    def _run(self, *command, check=True, **more):
        return subprocess.run(command, env=self.environment, cwd=self._folder, check=check, **more)

    def _serve(self, *command, **account):
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        with (self._folder / "log").open("a") as log:
            words = [str(word).replace("{port}", str(port)) for word in command]
            server = subprocess.Popen(
                words, env=self.environment, cwd=self._folder, stdout=log, stderr=log, **account
            )
        self._stack.callback(server.wait)
        self._stack.callback(server.send_signal, signal.SIGINT)  # the quick stop, for all three
        self._wait(lambda: _listens(port))
        return str(port)

    def _wait(self, is_ready):
        deadline = time.monotonic() + _START_SECONDS
        while not is_ready():
            if time.monotonic() > deadline:
                raise SystemExit(f"A server did not start:\n{(self._folder / 'log').read_text()}")
            time.sleep(0.2)


def _listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def _postgres_programs():
    debian = sorted(map(str, Path("/usr/lib/postgresql").glob("*/bin")), reverse=True)
    initdb = shutil.which("initdb", path=os.pathsep.join([*debian, os.environ["PATH"]]))
    if not initdb or not shutil.which("redis-server"):
        raise SystemExit("NetBox needs PostgreSQL and Redis: apt install postgresql redis-server")
    return Path(initdb).resolve().parent


@contextmanager
def migrated_netbox(venv, seed=None):
    with tempfile.TemporaryDirectory(prefix="netsensor-netbox-") as folder, ExitStack() as stack:
        instance = Instance(venv.resolve(), Path(folder), stack)
        instance.start_databases()
        instance.migrate(seed)
        yield instance
