"""Which site each node is drawn in: the topology's own, or else one inferred from names or links."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

import networkx as nx

from netsensor.report.review.map.network import without
from netsensor.topology.model import Node

_MOST_SITES = 320
_MOST_BETWEEN_SITES = 40  # external nodes; more are drawn in a site next to them
_INSIDE = 0.52  # sites hold more than this share of the links; the rows of a grid hold half
_TELLING = 0.3  # the modularity above which a part of the names is taken to name places


@dataclass(frozen=True)
class Sites:
    of: Mapping[str, str]  # by node; one that lies between sites has none
    origin: Literal["given", "names", "links", "none"]


def find_sites(graph: "nx.Graph[str]", nodes: Mapping[str, Node], must_group: bool) -> Sites:
    """With `must_group`, all own routers get a site, and the sites are few enough to draw."""
    own = without(graph, {name for name in graph if nodes[name].external})
    given = {name: site for name in graph if (site := nodes[name].site)}
    sites = Sites(given, "given")
    if 2 * len(given.keys() & own) < len(own) or not given:
        named = _from_names(own)
        sites = Sites(named | given, "names") if named else Sites(given, "given" if given else "none")
    if must_group:
        if 1 < len(set(sites.of.values())) <= _MOST_SITES:
            sites = Sites(_spread(own, sites.of), sites.origin)
        else:
            sites = Sites(_from_links(own), "links")
    site_of = _with_guests(graph, sites.of)
    if must_group and len(graph) - len(site_of) > _MOST_BETWEEN_SITES:
        site_of = _spread(graph, site_of)
    return Sites(site_of, sites.origin)


def _from_names(graph: "nx.Graph[str]") -> dict[str, str]:
    """Routers of one site are linked to each other far more than those of one role or number."""
    readings: defaultdict[tuple[int, bool], dict[str, str]] = defaultdict(dict)
    for name in graph:
        for way, part in _parts(name):
            readings[way][name] = part
    links, best, highest = list(graph.edges), {}, _TELLING
    for reading in readings.values():
        inside = [(a, b) for a, b in links if a in reading and reading[a] == reading.get(b)]
        if len(inside) <= _INSIDE * len(links):
            continue
        linked = {name: reading[name] for ends in inside for name in ends}
        ends = Counter(linked.get(name, (name,)) for link in links for name in link)
        by_chance = sum((many / 2 / len(links)) ** 2 for many in ends.values())
        if 2 * len(linked) > len(graph) and (modularity := len(inside) / len(links) - by_chance) > highest:
            best, highest = linked, modularity
    return best


def _parts(name: str) -> Iterator[tuple[tuple[int, bool], str]]:
    """Each word, counted from either end, with and without its number: cr1.fra2 may be in fra2 or fra."""
    words = re.split(r"[-._/: ]+", name)
    for position in range(-min(len(words), 4), min(len(words), 4)):
        word = words[position]
        yield (position, True), word
        if letters := re.match(r"\D+", word):
            yield (position, False), letters[0]


def _from_links(graph: "nx.Graph[str]") -> dict[str, str]:
    """Groups of some 15 routers or more, each named after its busiest."""
    names, resolution = list(graph), min(max(len(graph) / 150, 1), 4)
    # A set of names has no fixed order, but a set of numbers has.
    numbered = nx.relabel_nodes(graph, {name: number for number, name in enumerate(names)})
    groups = nx.community.louvain_communities(numbered, weight=None, resolution=resolution, seed=0)
    site_of: dict[str, str] = {}
    for group in groups:
        hub = max(sorted(group), key=numbered.degree)
        label = f"around {names[hub]}" if numbered.degree(hub) else "unlinked"
        site_of |= {names[number]: label for number in group}
    return site_of


def _spread(graph: "nx.Graph[str]", site_of: Mapping[str, str]) -> dict[str, str]:
    """A router without a site joins the nearest that has one."""
    spread, queue = dict(site_of), [name for name in graph if name in site_of]
    for name in queue:
        reached = [other for other in graph[name] if other not in spread]
        spread |= dict.fromkeys(reached, spread[name])
        queue += reached
    return dict.fromkeys(graph, "no site") | spread


def _with_guests(graph: "nx.Graph[str]", site_of: Mapping[str, str]) -> dict[str, str]:
    """A node without a site is drawn in that of its neighbours, if they all share one."""
    around = {name: {site_of.get(other) for other in graph[name]} for name in graph if name not in site_of}
    guests = {name: site for name, sites in around.items() if len(sites) == 1 for site in sites if site}
    return guests | dict(site_of)
