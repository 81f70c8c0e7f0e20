"""A workspace to write an inventory into, and what the command line makes of it."""

import json
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from uuid import uuid4

import yaml

from netsensor.topology.document import from_document
from netsensor.workspace import INVENTORY, POLICY


@dataclass
class Space:
    root: Path
    cli: object = None

    def write(self, relative, content):
        path = self.root / relative
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(content if isinstance(content, str) else yaml.safe_dump(content, sort_keys=False))
        return path

    def inventory(self, content=None, **keys):
        return self.write(INVENTORY, content or keys)

    def policy(self, **keys):
        return self.write(POLICY, {"version": 1, **keys})

    def install_plugin(self, monkeypatch, source, **classes):
        """Register classes of a module's source text as the collectors so named."""
        module = f"plugin_{uuid4().hex}"
        self.write(f"site/{module}.py", source)
        self.write(f"site/{module}-1.dist-info/METADATA", f"Name: {module}\nVersion: 1\n")
        points = "".join(f"{name} = {module}:{each}\n" for name, each in classes.items())
        self.write(f"site/{module}-1.dist-info/entry_points.txt", f"[netsensor.collectors]\n{points}")
        monkeypatch.syspath_prepend(self.root / "site")

    def run(self, command, *arguments):
        return self.cli("--verbose", command, "--workspace", self.root, *arguments)

    def collect(self, *arguments):
        """The topology, from a run that must succeed."""
        run = self.run("collect", "--output", self.root / "out.json", *arguments)
        assert run.code == 0, run.err
        return from_document(json.loads((self.root / "out.json").read_text()))

    def failures(self):
        """By device, from the newest snapshot: the table on the terminal wraps its text."""
        newest = max((self.root / ".netsensor/snapshots").iterdir(), key=lambda path: path.stem)
        return {
            each["device"]: f"{each['problem']}: {each['likely_cause']}"
            for each in json.loads(newest.read_text())["failures"]
        }

    def assert_no_trace_of(self, run, *secrets):
        stored = [path.read_text() for path in (self.root / ".netsensor").rglob("*") if path.is_file()]
        for text in (run.out, run.err, "".join(run.err.split()), *stored):
            assert not [secret for secret in secrets if secret in text]


def cables(topology, *, ports=True):
    """The links as a multiset, whichever way each faces."""
    return Counter(
        (*sorted(((link.a, link.a_port), (link.b, link.b_port)) if ports else (link.a, link.b)), link.bps)
        for link in topology.links
    )


def notes(topology, *kinds):
    return "\n".join(note.message for note in topology.notes if not kinds or note.kind in kinds)
