"""What the map shows: every router while they fit, and else sites, opened where the plan changes a box."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import networkx as nx

from netsensor.notes import some
from netsensor.planning.review import Review
from netsensor.report.review.map.cards import Cards, Place
from netsensor.report.review.map.network import MOST_ROUTERS, Network
from netsensor.report.review.map.sheet import MapScope, Sheet
from netsensor.report.review.map.sites import Sites, find_sites
from netsensor.units import count

__all__ = ["MapScope", "map_scope"]

Places = dict[str, Place]  # by node
_MOST_LINKS, _MOST_DETAILS = 600, 100
_MOST_CARDS = 170  # on an overview with opened sites
_WHOLE_SITE = 24  # nodes; of a larger site, only those around its changes are drawn
_AROUND = 7  # the most that are drawn there besides the changed ones
_CROWD = 5  # this many like nodes with the same neighbours share a card; twice as many if they are routers
_INFERRED = {
    "names": "Sites are inferred from the nodes' names.",
    "links": "The groups are inferred from the links, and are not real sites.",
}


def map_scope(review: Review) -> MapScope:
    network = Network(review)
    details: list[Places] = []
    if fits := len(network.routers) <= MOST_ROUTERS:
        sites = find_sites(network.graph, network.nodes, must_group=False)
        places, shown = _own_places(network, sites), "Every router, source and target is drawn."
    if not fits or len(set(places.values())) > 2 * MOST_ROUTERS:
        sites = find_sites(network.graph, network.nodes, must_group=True)
        places, details, shown = _by_site(network, sites)
    cards = Cards(network)
    whole = cards.sheet(places)
    overview = _thinned(whole, network.worst)
    caption = " ".join([shown, *_caveats(network, sites, len(whole.links) - len(overview.links))])
    return MapScope(overview, tuple(map(cards.sheet, details)), network.worst, caption)


def _by_site(network: Network, sites: Sites) -> tuple[Places, list[Places], str]:
    """The overview, the sites that it has no room to open, and what to say of them."""
    places, members = _own_places(network, sites), defaultdict(list)
    for name in network.graph:
        if name in sites.of:
            members[sites.of[name]].append(name)
    changing = [
        site
        for site in sorted(members, key=lambda site: (len(site), site))
        if network.changed.intersection(members[site])
    ]
    closed = places | {name: Place("site", site) for site, names in members.items() for name in names}
    opened = dict(closed)
    for site in changing:
        opened |= _opened(network, places, members[site], _WHOLE_SITE)
    noun = "group" if sites.origin == "links" else "site"
    shown = f"{count(len(network.routers), 'router')} in {count(len(members), noun)}"
    if not changing:
        return closed, [], f"{shown}."
    if len(set(opened.values())) <= _MOST_CARDS:
        return opened, [], f"{shown}, opened where the plan changes a box."
    details = [_opened(network, places, members[site], 0) for site in changing[:_MOST_DETAILS]]
    shown += f", {len(changing):,} of them with a box to change."
    return closed, [_with_beyond(network, site, closed) for site in details], shown


def _own_places(network: Network, sites: Sites) -> Places:
    places = {name: Place("node", name, sites.of.get(name)) for name in network.graph}
    alike = defaultdict(list)
    for name, place in places.items():
        if name not in network.hosts and name not in network.unexplained:
            likeness = (network.role(name), name in network.outsiders, place.site, *network.graph[name])
            alike[likeness].append(name)
    for names in alike.values():
        if len(names) >= (_CROWD if names[0] in network.outsiders else 2 * _CROWD):
            places |= dict.fromkeys(names, places[names[0]]._replace(kind="crowd"))
    return places


def _opened(network: Network, places: Mapping[str, Place], names: Sequence[str], whole: int) -> Places:
    """One site. Above `whole` nodes, those far from its changes and open routes share a card."""
    changed, first = network.changed.intersection(names), network.landmarks | network.on_routes
    near = [
        name
        for name in names
        if name not in changed and (name in network.on_routes or changed.intersection(network.graph[name]))
    ]
    near.sort(key=lambda name: (name not in first, -len(network.graph[name])))
    drawn = {*changed, *near[:_AROUND]}
    if len(names) <= max(whole, len(drawn) + 1):
        drawn = set(names)
    return {name: places[name] if name in drawn else Place("rest", "", places[name].site) for name in names}


def _with_beyond(network: Network, site: Places, closed: Mapping[str, Place]) -> Places:
    """One card stands for all that the site is linked to."""
    beyond = [other for name in site for other in network.graph[name] if other not in site]
    names = sorted({closed[name].name for name in beyond})
    return site | dict.fromkeys(beyond, Place("beyond", f"to {some(names, 2)}"))


def _thinned(sheet: Sheet, worst: int) -> Sheet:
    """Of a dense mesh: the open routes, the links that hold it together, and then the fastest."""
    most = min(max(5 * len(sheet.cards) // 2, 120), _MOST_LINKS)
    ranked = sorted(
        sheet.links, key=lambda link: (link.state(worst) != "open", -link.attack, -sum(link.speeds))
    )
    joined, kept = nx.utils.UnionFind(range(len(sheet.cards))), set(ranked[:most])
    for link in ranked:
        if joined[link.a] != joined[link.b] or link.state(worst) == "open":
            joined.union(link.a, link.b)
            kept.add(link)
    return replace(sheet, links=tuple(link for link in sheet.links if link in kept))


def _caveats(network: Network, sites: Sites, links_left_out: int) -> Iterator[str]:
    if sites.origin in _INFERRED:
        yield _INFERRED[sites.origin]
    elif lacking := sum(name in sites.of and not network.nodes[name].site for name in network.routers):
        yield f"The site of {count(lacking, 'router')} is inferred from the links."
    if network.leaves:
        leaves = count(len(network.leaves), "leaf", "leaves")
        yield f"Servers, customer ports and other stubs are folded into their routers: {leaves}."
    if silent := len(network.leaves & network.policy.ignored):
        yield f"The policy does not name {silent:,} of them, so they are assumed to send nothing."
    if links_left_out:
        yield f"The mesh is dense, so the {links_left_out:,} least important lines are left out."
