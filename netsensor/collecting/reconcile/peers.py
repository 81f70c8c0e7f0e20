"""The nodes behind which eBGP neighbours are: their AS numbers, and the inventory's names and roles."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from netsensor.collecting.reconcile.layer3.interfaces import Interface
from netsensor.collecting.reconcile.layer3.lans import Lan
from netsensor.collecting.reconcile.link_index import LinkIndex
from netsensor.inventory.rules import AutonomousSystem
from netsensor.notes import Note, some
from netsensor.topology.model import Node


def as_names(rules: Sequence[AutonomousSystem], nodes: Collection[Node]) -> dict[int, str]:
    """The inventory's names, and else those of the nodes that alone have the AS."""
    owners = defaultdict(list)
    for node in nodes:
        owners[node.asns].append(node.name)
    names = {asns[0]: found[0] for asns, found in owners.items() if len(asns) == len(found) == 1}
    return names | {asn: rule.name for rule in reversed(rules) if rule.name for asn in rule.asn}


def asns_by_node(
    lans: Sequence[Lan], index: LinkIndex, nodes: Mapping[str, Node], polled: Collection[str]
) -> dict[str, set[int]]:
    found: dict[str, set[int]] = defaultdict(set)
    for lan in lans:
        for end in lan.ends if lan.asns else ():
            far = {name for name in _far_nodes(end, index) if name not in polled}
            for name in {name for name in far if nodes[name].external} or far:
                found[name] |= lan.asns
    return found


def described(
    node: Node, asns: Collection[int], rules: Sequence[AutonomousSystem], notes: list[Note]
) -> Node:
    asns = sorted({*node.asns, *asns})
    roles = list(dict.fromkeys(rule.role for rule in rules if rule.role and set(rule.asn) & set(asns)))
    if len(roles) > 1 and len(asns) > 1 and not node.role:
        message = f"{node.name} stands for networks of the roles {some(roles)}, and has only the first."
        notes.append(Note("warning", f"{message} Select it by `asn`, or reorder `autonomous_systems`."))
    return replace(node, asns=tuple(asns), role=node.role or next(iter(roles), None))


def hidden_peers(lans: Sequence[Lan], index: LinkIndex, nodes: Mapping[str, Node]) -> Iterator[Note]:
    """Sessions that come in over a switch of your own, or over a VLAN whose port is not told."""
    for end in (end for lan in lans for end in lan.ends):
        if not end.peers or any(map(end.view.leaves_out, end.ports)):
            continue
        near = _far_nodes(end, index) or {end.device}
        around = near.union(*map(index.neighbours, near))
        if hidden := {peer.clue.asn for peer in end.peers}.difference(*(nodes[name].asns for name in around)):
            yield Note(
                "warning",
                f"{end.device} has eBGP with {some([f'AS{asn}' for asn in sorted(hidden)])} on "
                f"{end.port.name}, "
                f"but it is not known on which port of {some(sorted(near))} that network is, so a "
                "policy cannot "
                "select it by AS. Give the node on that port its `asn` under `nodes`.",
            )


def _far_nodes(end: Interface, index: LinkIndex) -> set[str]:
    links = index.on(end.device, [end.port]) or index.on(end.device, end.ports)
    if not links and end.carrier and end.view.kind(end.carrier) == "bundle":
        speeds = Counter[str]()  # a bundle that does not tell its members: they add up to its speed
        for at in index.on(end.device, end.view.loose_ports):
            speeds[index.far(at, end.device)] += index.links[at].bps or 0
        return {node for node, bps in speeds.items() if bps == end.carrier.bps}
    return {index.far(at, end.device) for at in links}
