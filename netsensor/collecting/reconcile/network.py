"""The steps of reconciling, in their order."""

from collections.abc import Sequence
from dataclasses import replace

from netsensor.collecting.reconcile import checks, peers
from netsensor.collecting.reconcile.accounts import Accountant
from netsensor.collecting.reconcile.cables import links_of
from netsensor.collecting.reconcile.draft import Draft, Layer
from netsensor.collecting.reconcile.external import pick_ports
from netsensor.collecting.reconcile.layer3.igp import Igp, without_down_links
from netsensor.collecting.reconcile.link_index import LinkIndex
from netsensor.collecting.reconcile.observed import Observed
from netsensor.collecting.reconcile.other_ports import settle
from netsensor.collecting.reconcile.overrides import Overrides
from netsensor.collecting.reconcile.view import DeviceView
from netsensor.inventory.load import Inventory
from netsensor.topology.model import Link, Node, PortAccount, Topology


def reconcile(
    inventory: Inventory,
    views: Sequence[DeviceView],
    sources: Sequence[Layer],
    former: Sequence[DeviceView] = (),
) -> Topology:
    """`former` are the devices that were once polled, and that the inventory no longer has."""
    draft = Draft(inventory, views)
    sources = [draft.declare(*layer) for layer in sources]
    others = [*(draft.declare(*layer) for layer in inventory.files), draft.declare_manual()]
    layers = [topology for _, topology in (*sources, *others)]
    declared = [link for layer in layers for link in layer.links]
    listed = [port for layer in layers for port in layer.ports or ()]
    former = [view for view in former if draft.spellings.known(view.name) not in draft.nodes]
    as_names = peers.as_names(inventory.spec.autonomous_systems, draft.nodes.values())
    as_names = {asn: draft.spellings.known(name) for asn, name in as_names.items()}

    seen = Observed(draft.views, former, draft.nodes, declared, as_names, draft.log)
    _link_observed(draft, seen, listed)
    _name_peers(draft, seen, as_names)
    live = frozenset(draft.links)
    for name, topology in sources:
        draft.log.notes += checks.disagreements(name, topology, draft.add(name, topology), draft.views, live)
    for layer in others:
        draft.add(*layer)
    has_ports = any(view.records for view in views) or any(layer.ports is not None for layer in layers)
    ports = _account_for_ports(draft, layers, declared) if has_ports else []
    _describe_peers(draft, seen)
    _override(draft, seen, ports)
    for view in former:
        draft.retire(view.name)

    notes = (
        *checks.device_notes(draft.views, seen.heard, seen.sightings, declared),
        *draft.log.notes,
        *checks.reused_subnets(ports),
        *checks.portless_doubles(draft.links, draft.nodes, live),
        *checks.unknown_speeds(draft.links, draft.views),
    )
    return replace(
        Topology.of(draft.nodes.values(), draft.links, notes),
        ports=tuple(ports) if has_ports else None,
        routing_notes=tuple(dict.fromkeys(draft.log.routing_notes)),
    )


def _link_observed(draft: Draft, seen: Observed, listed: Sequence[PortAccount]) -> None:
    """The devices' links. A rule that picks a port replaces the strangers on it."""
    internal = {name for name, node in draft.nodes.items() if not node.external} | seen.inner_hubs
    picks = pick_ports(draft.inventory, draft.views, seen.sightings, internal, listed, draft.log.notes)
    picked = {(pick.view.name, pick.port.name): pick for pick in picks}
    kept = []
    for sighting in seen.sightings:
        key = sighting.end if sighting.end in picked else (sighting.view.name, sighting.interface)
        pick = picked.get(key)
        if not pick or sighting.node in internal:
            kept.append(sighting)
        elif sighting.node in draft.nodes and not pick.named and not sighting.held_since:
            picked[key] = pick.called(sighting.node)
    draft.links = links_of(kept, draft.views, draft.log)
    draft.log.notes += checks.shared_ports(kept)
    hubs = {hub.name: hub for hub in seen.hubs.values()}
    for name in sorted({link.b for link in draft.links} - draft.nodes.keys()):
        draft.add_unlisted(hubs.get(name, Node(name, external=True)))
    for key, pick in picked.items():
        pick = pick.called(draft.spellings.adopt(pick.node.name, "external_ports"))
        if pick.named or pick.node.name in draft.nodes:
            draft.describe(pick.node)
        else:
            draft.add_unlisted(pick.node)
        draft.links.append(pick.link(draft.log))
        draft.log.doubts.pop(key, None)


def _name_peers(draft: Draft, seen: Observed, as_names: dict[int, str]) -> None:
    """The name of an AS also replaces one that only a neighbour table or a port gave."""
    if as_names:
        found = peers.asns_by_node(seen.lans, LinkIndex(draft.links, draft.views), draft.nodes, draft.views)
        single = {
            name: min(asns) for name, asns in found.items() if len(asns) == 1 and name not in seen.inner_hubs
        }
        draft.rename({name: as_names[asn] for name, asn in single.items() if asn in as_names})


def _account_for_ports(
    draft: Draft, layers: Sequence[Topology], declared: Sequence[Link]
) -> list[PortAccount]:
    stated = LinkIndex(declared if draft.log.doubts else (), draft.views)
    draft.log.doubts = {key: why for key, why in draft.log.doubts.items() if not stated.on(key[0], key[1:])}
    accountant = Accountant(draft.links, draft.nodes, draft.views, draft.log)
    accounts = accountant.accounts(layers, draft.inventory.spec.defaults)
    return settle(accounts, draft)


def _describe_peers(draft: Draft, seen: Observed) -> None:
    index, rules = (
        LinkIndex(draft.links if seen.interfaces else (), draft.views),
        draft.inventory.spec.autonomous_systems,
    )
    found = peers.asns_by_node(seen.lans, index, draft.nodes, draft.views)
    for name, node in draft.nodes.items():
        if node.asns or name in found:
            draft.nodes[name] = peers.described(node, found.get(name, ()), rules, draft.log.notes)
    draft.log.notes += peers.hidden_peers(seen.lans, index, draft.nodes)


def _override(draft: Draft, seen: Observed, ports: list[PortAccount]) -> None:
    """Metrics from the routers, and then the inventory's last word on them and on speeds."""
    overrides = Overrides(draft.inventory, draft.views, draft.spellings, draft.log)
    overrides.speeds(draft.links, ports)
    if not draft.views:
        overrides.metrics(draft.links)
        return
    igp = Igp(draft.links, draft.views, seen.interfaces, seen.lans, draft.inventory.spec.igp)
    links = igp.measured(draft.log.routing_notes)
    overrides.metrics(links)
    draft.log.routing_notes += igp.notes(links)
    draft.links = list(without_down_links(links, draft.views))
