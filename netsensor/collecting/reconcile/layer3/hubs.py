"""The nodes that stand for segments and for other networks."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence

from netsensor.collecting.clues import AS_TRANS
from netsensor.collecting.reconcile.layer3.lans import Lan
from netsensor.collecting.snapshot import SEGMENT
from netsensor.topology.model import Node


def hubs_of(lans: Sequence[Lan], as_names: Mapping[int, str]) -> dict[Lan, Node]:
    """Segments on one physical port get one node, so that the port counts once."""
    from networkx.utils import UnionFind

    segments = [lan for lan in lans if lan.is_segment]
    same: UnionFind[Hashable] = UnionFind()
    for lan in segments:
        same.union(lan, *((end.device, end.carrier.name) for end in lan.ends if end.carrier))
    groups = defaultdict(list)
    for lan in segments:
        groups[same[lan]].append(lan)
    hubs: dict[Lan, Node] = {}
    for group in groups.values():
        role = None if any(lan.asns for lan in group) else SEGMENT
        hubs |= dict.fromkeys(group, Node(_name(group, as_names), role=role, external=True))
    return hubs


def _name(group: Sequence[Lan], as_names: Mapping[int, str]) -> str:
    asns = set[int]().union(*(lan.asns for lan in group))
    ends = [end for lan in group for end in lan.ends]
    if len(asns) == 1 and AS_TRANS not in asns and all(lan.asns and not lan.has_igp for lan in group):
        return as_names.get(min(asns), f"AS{min(asns)}")
    subnets = [subnet for end in ends for subnet in end.subnets]
    if len(group) == 1 and subnets:
        return f"lan:{min(subnets, key=lambda subnet: (subnet.version, subnet))}"
    return min(f"{end.device}:{(end.carrier or end.port).name}" for end in ends)
