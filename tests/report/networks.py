import csv
import random

from tests.workspaces import write_workspace

HOSTILE = [
    *("<script>", "[red]x", "a|b", "=1+1", "<script>alert(1)</script>", "*x* _y_ ~~z~~", "[x](y)"),
    *('"]]-->', "@all", "`x`", "1. &amp;", "</details>", "-2\\"),
]


def hostile_workspace(folder):
    """Each name is a router that needs a sensor, in front of a target of that name and a "!"."""
    write_workspace(folder, policy="targets: '*!'\nsources: up")
    with (folder / "inventory/links.csv").open("w", newline="") as file:
        rows = [(end, name, "10G") for name in HOSTILE for end in ("up", f"{name}!")]
        csv.writer(file).writerows([("a", "b", "capacity"), *rows])


def thousand_nodes(folder):
    rng = random.Random(1)
    links = [
        f"core-{i} core-{(i + step) % 20} 400G" for i in range(20) for step in (1, 7)[: 1 + (i % 3 == 0)]
    ]
    links += [f"edge-{i} core-{core} 100G" for i in range(8) for core in rng.sample(range(20), 2)]
    links += [f"transit-{i % 4} edge-{i} 100G" for i in range(8)]
    links += [f"agg-{i} core-{(i + side) % 20} 40G" for i in range(120) for side in (0, 1)]
    links += [f"access-{i} agg-{i % 120} 1G" for i in range(836)]
    links += [f"dc-{i} agg-{agg} 40G" for i in range(12) for agg in rng.sample(range(120), 1 + i % 3)]
    boxes = "{name: ips-1, node: edge-1}, {name: ips-2, node: agg-7}, {name: ips-3, node: core-4}"
    write_workspace(folder, "\n".join(links), "targets: 'dc-*'\nsources: 'transit-*'", boxes)
