"""Every name, id and address of the known nodes, and which of them a neighbour's fit."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from netsensor.collecting.clues import Clue, parse_address
from netsensor.collecting.reconcile import identity
from netsensor.collecting.reconcile.view import DeviceView
from netsensor.names import name_key
from netsensor.topology.observations import DeviceReport, Neighbour
from netsensor.topology.ports import mac_address

_Index = defaultdict[str, set[str]]


class Register:
    def __init__(self, views: Mapping[str, DeviceView], other_nodes: Iterable[str]) -> None:
        self._views = views
        self._aliases: _Index = defaultdict(set)
        self._chassis: _Index = defaultdict(set)
        self._macs: _Index = defaultdict(set)
        self._addresses: _Index = defaultdict(set)
        self._interface_addresses: _Index = defaultdict(set)
        self._router_ids: _Index = defaultdict(set)
        self._names: _Index = defaultdict(set)
        self._shortened: _Index = defaultdict(set)
        self._listed = {name_key(name): name for name in (*other_nodes, *views)}
        for name in self._listed.values():
            self._add_name(name, name)
        for view in views.values():
            self._add(view)

    def router(self, clue: Clue, seen_by: str) -> str | None:
        """The node that an IGP or BGP neighbour is."""
        evidence = (
            _found(self._aliases, clue.router_id, *clue.addresses),
            _found(self._router_ids, clue.router_id.casefold()),
            _found(self._interface_addresses, *clue.addresses),
            _found(self._interface_addresses, clue.router_id) | _found(self._addresses, clue.router_id),
            _found(self._names, identity.host_key(clue.name or clue.router_id))
            or self._loosely_named(identity.host_key(clue.name)),
        )
        candidates = set[str]()
        for found in evidence:
            candidates = candidates & found or candidates or found - {seen_by}
        return candidates.pop() if len(candidates) == 1 else None

    def candidates(self, row: Neighbour) -> tuple[set[str], str, dict[str, str]]:
        """The strongest evidence that points anywhere, narrowed by the weaker where it points many ways.

        Devices can share a chassis id or an address, so a name that clearly differs overrules those.
        """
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
            else ("short name", set() if named else self._in_same_domain(key, row)),
        )
        candidates, by, overruled = set[str](), "", dict[str, str]()
        for kind, found in evidence:
            if kind in ("chassis", "address"):
                others = {node for node in found if self._has_other_name(node, row, named)}
                overruled |= dict.fromkeys(sorted(others), "chassis id" if kind == "chassis" else kind)
                found = found - others
            if not candidates:
                candidates, by = found, kind
            elif len(candidates) > 1:
                candidates = candidates & found or candidates
        return candidates, by, overruled

    def _by_address(self, addresses: list[str], key: str) -> set[str]:
        found = _found(self._addresses, *addresses)
        # Devices behind one forwarder share their host: that tells nothing about a neighbour of another name.
        return (
            found & (self._loosely_named(key) | _found(self._names, key)) if len(found) > 1 and key else found
        )

    def _loosely_named(self, key: str) -> set[str]:
        """With a domain that the node's name lacks, or the reverse."""
        found = (_found(self._names, shorter) for shorter in identity.shorter_names(key))
        return next(filter(None, found), None) or _found(self._shortened, key)

    def _in_same_domain(self, key: str, row: Neighbour) -> set[str]:
        return {
            name for name in self._loosely_named(key) if not self.has_other_domain(name, row, advertised=True)
        }

    def has_other_domain(self, node: str, row: Neighbour, *, advertised: bool) -> bool:
        """A name that is not advertised (NAPALM's FQDN, sysName) may well have another domain than LLDP's."""
        key, reports = identity.host_key(row.name), self._identities(node)
        if advertised:
            names = [name for each in reports if each.chassis_ids for name in each.names[:1]]
        else:
            names = [name for each in reports for name in each.names]
        host, dot, _ = key.partition(".")
        own = [name for name in map(identity.host_key, names) if dot and name.startswith(f"{host}.")]
        return bool(own) and not any(key.startswith(f"{name}.") or name.startswith(key) for name in own)

    def _has_other_name(self, node: str, row: Neighbour, named: set[str]) -> bool:
        name = identity.telling_name(row)
        own = [each for report in self._identities(node) for each in report.names]
        if not name or not own or node in named:
            return False
        return bool(named) or identity.host_part(name) not in map(identity.host_part, (node, *own))

    def _identities(self, node: str) -> Sequence[DeviceReport]:
        return self._views[node].identities if node in self._views else ()

    def has_other_chassis(self, node: str, row: Neighbour) -> bool:
        mac = mac_address(row.chassis_id)
        own = [mac_address(each) for report in self._identities(node) for each in report.chassis_ids]
        # Some devices give each port a chassis id of its own, from the chassis' block of addresses.
        return bool(mac and any(own)) and not any(each and mac and each[:14] == mac[:14] for each in own)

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
            for router_id in report.router_ids:
                self._router_ids[router_id.casefold()].add(name)
            for own in filter(None, (parse_address(each.address) for each in report.interface_addresses)):
                self._interface_addresses["" if own.version == 6 and own.is_link_local else str(own)].add(
                    name
                )
            for mac in {port.mac for port in report.ports}:
                self._macs[mac_address(mac or "") or ""].add(name)

    def _add_name(self, name: str, node: str) -> None:
        key = identity.host_key(name)
        self._names[key].add(node)
        for shorter in identity.shorter_names(key):
            self._shortened[shorter].add(node)


def _found(index: _Index, *keys: str) -> set[str]:
    return {node for key in keys if key for node in index.get(key, ())}
