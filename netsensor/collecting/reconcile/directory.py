"""Which known node a neighbour row means. Where the evidence leaves a choice, none is made."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from netsensor.collecting.reconcile import identity
from netsensor.collecting.reconcile.view import DeviceView, Row
from netsensor.names import name_key
from netsensor.topology.observations import Neighbour
from netsensor.topology.ports import mac_address, port_key

_Index = defaultdict[str, set[str]]


@dataclass(frozen=True)
class Match:
    node: str | None = None
    doubt: str = ""  # completes "core-1 sees 'x' on eth1, "


class Directory:
    def __init__(self, views: Mapping[str, DeviceView], other_nodes: Iterable[str]) -> None:
        self._views = views
        self._aliases: _Index = defaultdict(set)
        self._chassis: _Index = defaultdict(set)
        self._macs: _Index = defaultdict(set)
        self._addresses: _Index = defaultdict(set)
        self._names: _Index = defaultdict(set)
        self._shortened: _Index = defaultdict(set)
        self._listed = {name_key(name): name for name in (*other_nodes, *views)}
        for name in self._listed.values():
            self._add_name(name, name)
        for view in views.values():
            self._add(view)

    def match(self, view: DeviceView, row: Row) -> Match:
        candidates, by = self._candidates(row.neighbour)
        if by != "chassis" and view.name in candidates and not self._may_be_itself(view, row):
            candidates = candidates - {view.name}
        if len(candidates) > 1:
            candidates = {name for name in candidates if self._sees_back(name, view, row)} or candidates
        if len(candidates) > 1:
            return Match(doubt=f"which could be {' or '.join(sorted(candidates))}")
        if not candidates:
            return Match()
        (name,) = candidates
        if by in ("chassis", "alias") or self._sees_back(name, view, row):
            return Match(name)
        if by == "factory name":
            return Match(doubt=f"a factory name that {name} has too")
        if not self._has_other_chassis(name, row.neighbour):
            return Match(name)
        return Match(name if by == "name" else None, f"with the {by} of {name} but another chassis id")

    def _candidates(self, row: Neighbour) -> tuple[set[str], str]:
        """The strongest evidence that points anywhere, narrowed by the weaker where it points many ways."""
        name, chassis, addresses = (
            identity.advertised_name(row),
            identity.chassis_of(row),
            identity.addresses_of(row),
        )
        key, factory = identity.host_key(name), identity.is_factory_name(name)
        named = _found(self._names, key)
        listed = self._listed.get(name_key(name))
        if listed in named and all(identity.host_key(other) == key for other in named):
            named = {listed}  # re0-x and re1-x are listed apart
        evidence = (
            ("alias", _found(self._aliases, chassis, *addresses)),
            ("chassis", _found(self._chassis, chassis) or _found(self._macs, chassis)),
            ("alias", _found(self._aliases, key)),
            ("name", named if not factory or listed in named else set()),
            ("address", self._by_address(addresses, "" if factory else key)),
            ("factory name", named)
            if factory
            else ("short name", set() if named else self._loosely_named(key)),
        )
        candidates, by = set[str](), ""
        for kind, found in evidence:
            if not candidates:
                candidates, by = found, kind
            elif len(candidates) > 1:
                candidates = candidates & found or candidates
        return candidates, by

    def _by_address(self, addresses: list[str], key: str) -> set[str]:
        found = _found(self._addresses, *addresses)
        # Devices behind one forwarder share their host: that tells nothing about a neighbour of another name.
        return (
            found & (self._loosely_named(key) | _found(self._names, key)) if len(found) > 1 and key else found
        )

    def _loosely_named(self, key: str) -> set[str]:
        """With a domain that the node's name lacks, or the reverse; never with a different one."""
        for shorter in identity.shorter_names(key):
            if found := _found(self._names, shorter):
                return {name for name in found if not self._has_other_domain(name, shorter, key)}
        return _found(self._shortened, key)

    def _has_other_domain(self, node: str, short: str, key: str) -> bool:
        if node not in _found(self._shortened, short) or node not in self._views:
            return False
        reports = self._views[node].identities
        # A name that is not advertised (NAPALM's FQDN, sysName) may well have another domain than LLDP's.
        advertised = [
            identity.host_key(name) for each in reports if each.chassis_ids for name in each.names[:1]
        ]
        with_domain = [name for name in advertised if name.startswith(f"{short}.")]
        return any(not (key.startswith(f"{name}.") or name.startswith(key)) for name in with_domain)

    def _has_other_chassis(self, node: str, row: Neighbour) -> bool:
        view, mac = self._views.get(node), mac_address(row.chassis_id)
        own = [mac_address(each) for report in view.identities for each in report.chassis_ids] if view else []
        # Some devices give each port a chassis id of its own, from the chassis' block of addresses.
        return bool(mac and any(own)) and not any(each and mac and each[:14] == mac[:14] for each in own)

    def _may_be_itself(self, view: DeviceView, row: Row) -> bool:
        far = view.ports.advertised(row.neighbour.port, row.neighbour.port_description)
        if far is None or far.name == row.port.name or self._has_other_chassis(view.name, row.neighbour):
            return False
        return self._sees_back(view.name, view, row) or not identity.is_factory_name(row.neighbour.name)

    def _sees_back(self, node: str, view: DeviceView, row: Row) -> bool:
        """Whether `node` reports the same cable from its end."""
        other = self._views.get(node)
        far = other.ports.advertised(row.neighbour.port, row.neighbour.port_description) if other else None
        for back in other.rows_by_port.get(far.name, []) if other and far else []:
            near = view.ports.advertised(back.neighbour.port, back.neighbour.port_description)
            same_port = near is None or port_key(near.name) == port_key(row.port.name)
            if same_port and view.name in self._candidates(back.neighbour)[0]:
                return True
        return False

    def _add(self, view: DeviceView) -> None:
        name, device = view.name, view.device
        for alias in device.aliases:
            self._aliases[identity.address_key(alias) or mac_address(alias) or identity.host_key(alias)].add(
                name
            )
            self._add_name(alias, name)
        for address in (device.host, *(each for report in view.identities for each in report.addresses)):
            self._addresses[identity.address_key(address) or ""].add(name)
        if "." in device.host and not identity.address_key(device.host):
            self._add_name(device.host, name)
        for report in view.identities:
            for reported in report.names:
                self._add_name(reported, name)
            for chassis in report.chassis_ids:
                self._chassis[identity.chassis_key(chassis)].add(name)
            for mac in {port.mac for port in report.ports}:
                self._macs[mac_address(mac or "") or ""].add(name)

    def _add_name(self, name: str, node: str) -> None:
        key = identity.host_key(name)
        self._names[key].add(node)
        for shorter in identity.shorter_names(key):
            self._shortened[shorter].add(node)


def _found(index: _Index, *keys: str) -> set[str]:
    return {node for key in keys if key for node in index.get(key, ())}
