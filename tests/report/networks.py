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


def regional_isp(folder, described=True):
    """36 routers in six cities, four transits, two exchanges and 130 servers and customer ports.

    Unless it is `described`, there is only a table of links.
    """
    rng = random.Random(2)
    cities = {"osl": (2, 2, 3), "bgo": (2, 1, 2), "trd": (1, 1, 2), "svg": (1, 0, 2), "krs": (0, 0, 2)}
    cities["tos"] = (0, 0, 3)
    links, nodes = [], {}
    for city, (edges, gateways, aggregators) in cities.items():
        links.append(f"{city}-core1 {city}-core2 400G")
        for role, many in {"core": 2, "edge": edges, "dcgw": gateways, "agg": aggregators}.items():
            for name in (f"{city}-{role}{i + 1}" for i in range(many)):
                nodes[name] = f"site: {city}, role: {role}"
                speed = "40G" if role == "agg" else "100G"
                links += [f"{name} {city}-core{i} {speed}" for i in (1, 2) if role != "core"]
        links += [f"dc-{city} {city}-dcgw{i + 1} 100G" for i in range(gateways)]
        nodes |= {f"dc-{city}": f"site: {city}, role: datacentre"} if gateways else {}
    backbone = "osl1-bgo1 osl1-bgo1 osl2-trd1 osl2-krs1 krs2-svg1 svg2-bgo2 bgo2-trd2 trd1-tos1 osl1-tos2"
    links += [f"{span[:3]}-core{span[3]} {span[5:8]}-core{span[8]} 100G" for span in backbone.split()]
    outside = {"transit-a": "osl-edge1 bgo-edge1", "transit-b": "osl-edge2", "transit-c": "trd-edge1"}
    outside |= {"transit-d": "svg-edge1", "ix-east": "osl-edge2", "ix-west": "bgo-edge2"}
    links += [f"{name} {edge} 100G" for name, edges in outside.items() for edge in edges.split()]
    nodes |= dict.fromkeys(outside, "external: true")
    for role, leaf, many in (("agg", "cust", 100), ("dcgw", "srv", 30)):
        parents = [name for name in nodes if role in name]
        links += [f"{leaf}-{i} {rng.choice(parents)} {rng.choice(['1G', '1G', '10G'])}" for i in range(many)]
        nodes |= {f"{leaf}-{i}": "external: true" for i in range(many)}
    write_workspace(
        folder,
        "\n".join(links),
        "targets: 'dc-*'\nsources: 'transit-*'\nrisk: {nodes: {'ix-*': 0.3, 'cust-*': 0.02}}",
        "{name: ips-01, node: osl-edge1}, {name: ips-02, node: tos-agg1}",
        ", ".join(f"{{name: {name}, {facts}}}" for name, facts in nodes.items() if described),
    )


def carrier(folder, sites=24, every=6, name="{site}-{role}"):
    """Sites of eight routers on a ring, in a bare table of links; some have a transit, some a data centre."""
    inside = "core1-core2 core1-agg1 core2-agg2 agg1-acc1 acc1-acc2 acc2-acc3 acc3-acc4 acc4-agg2"
    numbers, links = {}, []

    def node(site, role):
        number = numbers.setdefault((site, role), len(numbers))
        return name.format(site=f"pop{site}", role=role, number=number)

    for site in range(sites):
        links += [f"{node(site, a)} {node(site, b)} 100G" for a, b in (s.split("-") for s in inside.split())]
        links += [f"{node(site, 'core1')} {node((site + step) % sites, 'core2')} 100G" for step in (1, 5)]
        if site % every == 0:
            links += [f"transit-{site}-{i} {node(site, f'core{i}')} 100G" for i in (1, 2)]
        if site % every == 1:
            links.append(f"dc-{site} {node(site, 'agg1')} 100G")
    write_workspace(folder, "\n".join(links), "targets: 'dc-*'\nsources: 'transit-*'")
