"""Names for the neighbours that match no known node. Rows that show the same device get the same name."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterator, Sequence

from netsensor.collecting.reconcile import identity
from netsensor.collecting.reconcile.view import DeviceView, Row
from netsensor.names import name_key
from netsensor.topology.ports import port_key

Seen = tuple[DeviceView, Row]
_STACK_MEMBER = re.compile(r"\D*(\d+)/\d+/\d+")


def name_strangers(seen: Sequence[Seen], taken: Collection[str]) -> list[str]:
    """A name for each row; `taken` holds the keys of the known nodes' names."""
    groups = _groups(seen) if seen else []
    labels = [_label([seen[number] for number in group]) for group in groups]
    uses = Counter(name_key(name) for name, _ in labels)
    names = [""] * len(seen)
    for group, (name, mark) in zip(groups, labels, strict=True):
        unique = uses[name_key(name)] == 1 and name_key(name) not in taken
        for number in group:
            names[number] = name if unique else f"{name} ({mark})"
    return names


def is_own_stack(view: DeviceView, rows: Sequence[Row]) -> bool:
    """Whether a device that does not say what it advertises is looking at its own other member.

    Every row then has a mirror image, across members: 1/0/31 sees 2/0/31, and 2/0/31 sees 1/0/31.
    """
    if any(report.chassis_ids or len(report.names) > 1 for report in view.identities):
        return False
    cables = set()
    for row in rows:
        far = view.ports.advertised(row.neighbour.port)
        members = [_STACK_MEMBER.fullmatch(port.name) for port in (row.port, far) if port]
        if (
            far is None
            or row.neighbour.protocol != "cdp"
            or len({member[1] for member in members if member}) < 2
        ):
            return False
        cables.add((row.port.name, far.name))
    return all((far, near) in cables for near, far in cables)


def _groups(seen: Sequence[Seen]) -> list[list[int]]:
    from networkx.utils import UnionFind

    keys = {identity.host_key(identity.advertised_name(row.neighbour)) for _, row in seen}
    longer = defaultdict(list)
    for key in keys:
        for shorter in identity.shorter_names(key):
            longer[shorter].append(key)
    hosts = defaultdict(set)
    for _, row in seen:
        hosts[identity.chassis_of(row.neighbour)].add(
            identity.host_part(identity.telling_name(row.neighbour))
        )
    shared = {chassis for chassis, names in hosts.items() if len(names - {""}) > 1}
    same: UnionFind[Hashable] = UnionFind()
    for number, (view, row) in enumerate(seen):
        same.union(number, row, *view.twins_of(row), *_marks(view, row, longer, shared))
    groups = defaultdict(list)
    for number in range(len(seen)):
        groups[same[number]].append(number)
    return list(groups.values())


def _marks(view: DeviceView, row: Row, longer: dict[str, list[str]], shared: set[str]) -> Iterator[Hashable]:
    """Two rows that share any of these are one device. Joining too many only adds routes: the safe side."""
    name, chassis = identity.advertised_name(row.neighbour), identity.chassis_of(row.neighbour)
    addresses, key = identity.addresses_of(row.neighbour), identity.host_key(name)
    if chassis and not (chassis in shared and identity.telling_name(row.neighbour)):
        yield "chassis", chassis
    if name and not identity.is_factory_name(name):
        yield "name", longer[key][0] if len(longer.get(key, ())) == 1 else key
        return
    yield "port", view.name, row.port.name, key, port_key(row.neighbour.port)
    if not chassis:
        yield ("address", key, addresses[0]) if addresses else ("seen by", view.name, key or row.port.name)


def _label(group: list[Seen]) -> tuple[str, str]:
    """The device's name, and what tells it from others of that name."""
    rows = [row.neighbour for _, row in group]
    names = sorted(
        {identity.advertised_name(row) for row in rows} - {""}, key=lambda name: (-len(name), name)
    )
    marks = sorted({identity.chassis_of(row) for row in rows} - {""})
    marks += sorted(address for row in rows for address in identity.addresses_of(row))
    place = min(f"{view.name}:{row.port.name}" for view, row in group)
    return [*names, *marks, place][0], [*marks, place][0] if names else place
