import os
import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_the_wheel_holds_all_that_init_plan_and_report_need(here):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", here], cwd=ROOT, check=True
    )
    with zipfile.ZipFile(next(here.glob("*.whl"))) as wheel:
        wheel.extractall(here / "site")
    assert {path.name for path in (here / "site").iterdir() if path.suffix != ".dist-info"} == {
        "netsensor",
        "netsensor_collectors",
    }

    def python(*arguments):
        installed = os.environ | {"PYTHONPATH": str(here / "site")}
        return subprocess.run(
            [sys.executable, *arguments], env=installed, check=True, capture_output=True, text=True
        ).stdout

    assert python("-c", "import netsensor; print(netsensor.__file__)").startswith(str(here))
    python("-m", "netsensor", "init")
    assert "Proven optimal" in python("-m", "netsensor", "plan", "--quality", "0.8", "--format", "html")
