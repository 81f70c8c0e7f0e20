"""Processor time and memory to read each kind of file, at a size and at ten times that size.

Usage: python benchmarks/reading.py [FORMAT ...]

Each reading runs in a fresh process, after a small file has paid for the imports.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median

from netsensor.inventory.importers import ImportSpec, import_devices
from netsensor.topology.formats import read_topology
from netsensor.topology.formats.writers import to_graphml, to_json
from netsensor.topology.model import Link, Topology

SIZES = (10_000, 100_000)
WARM_UP = 20


def links(size: int) -> Iterator[tuple[str, str, int]]:
    """A ring with chords and four links a node; speeds in Gbit/s."""
    nodes = size // 4
    for number in range(size):
        yield f"r{number % nodes}", f"r{(number + 1 + number // nodes) % nodes}", (10, 40, 100)[number % 3]


def topology(size: int) -> Topology:
    return Topology.of((), (Link(a, b, speed * 10**9, speed * 10**9) for a, b, speed in links(size)))


def each_link(start: str, line: str, end: str = "") -> Callable[[int], str]:
    return lambda size: start + "".join(line.format(*link) for link in links(size)) + end


def each_device(start: str, line: str) -> Callable[[int], str]:
    return lambda size: start + "".join(line.format(f"r{n}", f"r{n}.example.net") for n in range(size))


WRITERS: dict[str, Callable[[int], str]] = {
    "links.csv": each_link("a,b,capacity\n", "{},{},{}G\n"),
    "links.xlsx": each_link("a,b,capacity\n", "{},{},{}G\n"),
    "links.yaml": each_link("links:\n", "- {{a: {}, b: {}, capacity: {}G}}\n"),
    "links.gml": each_link("graph [\n", 'edge [ source "{}" target "{}" LinkLabel "{} Gb/s" ]\n', "]"),
    "links.graphml": lambda size: to_graphml(topology(size)),
    "links.json": lambda size: to_json(topology(size)),
    "csv.csv": each_device("name,host\n", "{},{}\n"),
    "ansible.ini": each_device("[core]\n", "{} ansible_host={}\n"),
    "nornir.yaml": each_device("", "{}: {{hostname: {}, platform: eos}}\n"),
}


def write(folder: Path, name: str, size: int) -> None:
    path, text = folder / f"{size}-{name}", WRITERS[name](size)
    if path.suffix != ".xlsx":
        path.write_text(text)
        return
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for line in text.splitlines():
        sheet.append(line.split(","))
    book.save(path)


def read(folder: Path, name: str, size: int) -> int:
    path, kind = folder / f"{size}-{name}", name.partition(".")[0]
    if kind == "links":
        return len(read_topology(path).links)
    return len(import_devices(ImportSpec.model_validate({kind: path.name}), folder)[0])


def peak_megabytes() -> float:
    """From /proc, as getrusage counts the parent's peak too."""
    return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) / 1000


def measure(folder: Path, name: str, size: int) -> tuple[float, float]:
    read(folder, name, WARM_UP)
    memory, start = peak_megabytes(), time.process_time()
    assert read(folder, name, size) == size
    return time.process_time() - start, peak_megabytes() - memory


def medians(runs: int, folder: Path, name: str) -> list[tuple[float, float]]:
    """Seconds and megabytes at each size. The sizes take turns, so that a busy spell hits both."""
    for size in (WARM_UP, *SIZES):
        write(folder, name, size)
    commands = [[sys.executable, __file__, name, "--measure", str(folder), str(size)] for size in SIZES]
    rounds = [[json.loads(subprocess.check_output(command)) for command in commands] for _ in range(runs)]
    by_size = zip(*rounds, strict=True)
    return [(median(run[0] for run in each), median(run[1] for run in each)) for each in by_size]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("formats", nargs="*", default=list(WRITERS), help=", ".join(WRITERS))
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--measure", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.measure:
        print(
            json.dumps(measure(Path(arguments.measure[0]), arguments.formats[0], int(arguments.measure[1])))
        )
        return
    print(f"| file | {SIZES[0]:,} | {SIZES[1]:,} | time | memory |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for name in arguments.formats:
            small, large = medians(arguments.runs, Path(scratch), name)
            figures = " | ".join(
                f"{seconds:.2f} s, {megabytes:.0f} MB" for seconds, megabytes in (small, large)
            )
            print(
                f"| {name} | {figures} | x{large[0] / small[0]:.1f} | x{large[1] / small[1]:.1f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
