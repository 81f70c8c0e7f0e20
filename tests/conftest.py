import json
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from netsensor.cli.app import run

SHARED = Path(__file__).resolve().parents[2] / "shared"

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


class Run(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture(scope="session")
def shared():
    """Public sample data and cases with known optima, which are not part of the project."""
    if not SHARED.is_dir():
        pytest.skip("no sample data beside the checkout")
    return SHARED


@pytest.fixture
def cli(capsys):
    """Run the command line in this process."""

    def invoke(*arguments):
        capsys.readouterr()
        code = run([str(argument) for argument in arguments])
        return Run(code, *capsys.readouterr())

    return invoke


@pytest.fixture
def here(tmp_path, monkeypatch):
    """An empty current folder."""
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def plan_json(cli):
    def plan(*flags, code=0):
        run = cli("plan", "--format", "json", *flags)
        assert run.code == code, run.err
        return run.json

    return plan


@pytest.fixture(autouse=True)
def _no_settings_from_outside(monkeypatch):
    for name in ("NETSENSOR_WORKSPACE", "NETSENSOR_WEBHOOK", "NETSENSOR_RETAIN", "COLUMNS"):
        monkeypatch.delenv(name, raising=False)
