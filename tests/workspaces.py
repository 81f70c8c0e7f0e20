"""Small workspaces written from text."""

from pathlib import Path

# Two transit providers feed a pair of cores, on which a data centre and a DNS router hang.
LINKS = """
transit-a edge-1 100G
transit-b edge-2 40G
edge-1 core-1 100G
edge-2 core-2 100G
core-1 core-2 100G
core-1 dc 100G
core-2 dc 100G
core-2 dns 10G
"""
POLICY = "targets: [dc, dns]\nsources: ['transit-*']\n"


def write_workspace(folder: Path, links=LINKS, policy=POLICY, boxes=None, nodes="", columns=""):
    """`links` has a line "A B RATE" for each link, then any `columns`; `?` is a blank.

    `boxes` and `nodes` are YAML lists in flow style.
    """
    (folder / "inventory").mkdir(parents=True, exist_ok=True)
    (folder / "policies").mkdir(exist_ok=True)
    rows = "".join(",".join(line.split()).replace("?", "") + "\n" for line in links.strip().splitlines())
    (folder / "inventory/links.csv").write_text(f"a,b,capacity{columns}\n" + rows)
    (folder / "inventory/inventory.yaml").write_text(f"version: 1\nfiles: [links.csv]\nnodes: [{nodes}]\n")
    (folder / "policies/default.yaml").write_text(policy)
    if boxes is not None:
        (folder / "inventory/deployed.yaml").write_text(f"version: 1\nsensors: [{boxes}]\n")
    return folder


def stored_files(folder: Path):
    return {path: path.read_bytes() for path in (folder / ".netsensor").rglob("*.json")}


def words(text):
    """Text without the terminal's line wrapping."""
    return " ".join(text.split())
