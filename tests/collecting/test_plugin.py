import os
import re
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

PAGE = (Path(__file__).parents[2] / "docs/plugins.md").read_text()


def test_the_collector_on_the_docs_page_installs_and_runs(space):
    for name, content in re.findall(r"`([\w/.-]+)`:\n\n```\w+\n(.*?)```", PAGE, re.DOTALL):
        space.write(name, content)
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel"], cwd=space.root / "plugin", check=True
    )
    with ZipFile(next((space.root / "plugin/dist").iterdir())) as wheel:
        wheel.extractall(space.root / "site-packages")

    def netsensor(*arguments):
        environment = {**os.environ, "PYTHONPATH": str(space.root / "site-packages")}
        command = [Path(sys.executable).with_name("netsensor"), *arguments]
        return subprocess.run(command, cwd=space.root, env=environment, capture_output=True, text=True)

    assert "2 nodes (1 external), 1 link" in netsensor("collect").stdout
    assert "edge-1 eth0 core-1 eth7 10 Gbit/s" in " ".join(netsensor("links").stdout.split())
    (space.root / "dumps/edge-1.json").unlink()
    assert "the nightly dump did not run" in " ".join(netsensor("collect").stderr.split())
