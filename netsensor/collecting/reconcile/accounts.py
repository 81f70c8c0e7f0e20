"""What became of each physical port that is in use."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from netsensor.collecting.reconcile.evidence import Log
from netsensor.collecting.reconcile.external import as_port
from netsensor.collecting.reconcile.link_index import LinkIndex
from netsensor.collecting.reconcile.view import DeviceView, why_left_out
from netsensor.collecting.snapshot import SEGMENT
from netsensor.inventory.schema import Defaults
from netsensor.topology.model import Link, Node, PortAccount, PortState, Topology
from netsensor.topology.observations import Port
from netsensor.topology.ports import port_key

NO_EVIDENCE = "no neighbour or rule"


def state_towards(node: Node) -> PortState:
    return "external" if node.external and node.role != SEGMENT else "link"


class Accountant:
    def __init__(
        self, links: Sequence[Link], nodes: Mapping[str, Node], views: Mapping[str, DeviceView], log: Log
    ) -> None:
        self.index, self.nodes, self.views, self.log = LinkIndex(links, views), nodes, views, log

    def accounts(self, layers: Sequence[Topology], defaults: Defaults) -> list[PortAccount]:
        """Sources and files may list ports too. About a port that it has, a device knows better."""
        found = {self._key(each): each for view in self.views.values() for each in self._polled(view)}
        for layer in layers:
            own = LinkIndex(layer.links if layer.ports else (), self.views)
            for each in layer.ports or ():
                view, key = self.views.get(each.device), self._key(each)
                if key in found:
                    if found[key].state == "unexplained" and each.state == "ignored":
                        found[key] = replace(found[key], state="ignored", reason=each.reason)
                elif not (view and view.ports.named(each.port)):
                    found[key] = self._listed(each, own, view.device.settings if view else defaults)
        return list(found.values())

    def _key(self, account: PortAccount) -> tuple[str, str]:
        view = self.views.get(account.device)
        port = view and view.ports.named(account.port)
        return account.device, port_key(port.name if port else account.port)

    def _listed(self, account: PortAccount, own: LinkIndex, settings: Defaults) -> PortAccount:
        """A source may call a port unexplained although it has a link on it, as on a breakout cable."""
        names = list(filter(None, (account.port, account.bundle)))
        links = self.index.on(account.device, names)
        if account.state != "unexplained":
            return self._linked(account, links) if links else account
        if len(links) > len(own.on(account.device, names)):
            return self._linked(account, links)
        why = why_left_out(settings, as_port(account), account.bundle)
        return replace(account, state="ignored", reason=why) if why else account

    def _polled(self, view: DeviceView) -> Iterator[PortAccount]:
        above = self._links_above(view)
        accounts = {port.name: self._account(view, port, above[port.name]) for port in view.physical_ports}
        for port in self._other_link_ports(view):
            accounts[port.name] = self._account(view, port, [])
        yield from self._with_untold_members(view, accounts)

    def _account(self, view: DeviceView, port: Port, above: list[tuple[Port, int]]) -> PortAccount:
        speed, key = view.speed(port), (view.name, port.name)
        account = PortAccount(
            device=view.name,
            port=port.name,
            state="unexplained",
            bps=speed.bps if speed else None,
            description=view.description(port),
            bundle=view.ports.bundle_of(port),
        )
        links = self.index.on(view.name, [port]) or [at for _, at in above]
        keys = {key, *((view.name, upper.name) for upper, _ in above)}
        if links:
            account = replace(
                account, held=not keys.isdisjoint(self.log.held) and keys.isdisjoint(self.log.live)
            )
            doubt = self.log.doubts.get(key) or self.log.doubts.get((view.name, account.bundle or ""))
            account = self._linked(account, links)
            return (
                replace(account, state="unexplained", reason=doubt) if doubt and view.is_up(port) else account
            )
        if (
            why := view.leaves_out(port)
            or self.log.ignored.get(key)
            or self.log.ignored.get((view.name, f"{port.name}.0"))
        ):
            return replace(account, state="ignored", reason=why)
        return replace(account, reason=self.log.hints.get(key, NO_EVIDENCE))

    def _linked(self, account: PortAccount, positions: Collection[int]) -> PortAccount:
        links = [self.index.links[at].facing(account.device) for at in positions]
        link = min(links, key=lambda link: (state_towards(self.nodes[link.b]), link.b))
        is_own = self._key(replace(account, port=link.a_port or "")) == self._key(account)
        return replace(
            account,
            port=link.a_port or "" if is_own else account.port,
            state=state_towards(self.nodes[link.b]),
            reason=link.origin if is_own else f"under {link.a_port}: {link.origin}",
            neighbour=link.b,
        )

    def _link_ports(self, view: DeviceView) -> Iterator[tuple[Port, int]]:
        for at in self.index.at(view.name):
            if name := self.index.links[at].facing(view.name).a_port:
                yield view.ports.named(name) or Port(name=name), at

    def _links_above(self, view: DeviceView) -> dict[str, list[tuple[Port, int]]]:
        """By physical port, the links on its bundle or on a unit of it."""
        above = defaultdict(list)
        for port, at in self._link_ports(view):
            beneath = view.beneath(port) if view.kind(port) != "physical" else []
            for wire in view.wires(beneath[0]) if len(beneath) == 1 else ():
                is_far_end = self.index.links[at].a != view.name and wire is not port
                if not (is_far_end and self.index.on(view.name, view.wires(beneath[0]))):
                    above[wire.name].append((port, at))
        return above

    def _other_link_ports(self, view: DeviceView) -> Iterator[Port]:
        """Bundles that do not tell their members, and ports that the device names only as a neighbour's."""
        for port, _ in self._link_ports(view):
            is_whole = view.kind(port) == "bundle" and view.wires(port) == [port]
            if is_whole or (port.name in view.rows_by_port and port.name not in view.present):
                yield port

    def _with_untold_members(
        self, view: DeviceView, accounts: Mapping[str, PortAccount]
    ) -> Iterator[PortAccount]:
        """If the ports that may be the members of such bundles add up to their speed, they are."""
        bundles = [each for name, each in accounts.items() if view.kind(view.ports.local(name)) == "bundle"]
        loose = [accounts[port.name] for port in view.loose_ports] if bundles else []
        silent = [each for each in loose if each.state == "unexplained" and not each.neighbour]
        heard = [each for each in loose if each.neighbour in {bundle.neighbour for bundle in bundles}]
        speeds = [each.bps for each in (*silent, *heard)]
        adds_up = all(speeds) and sum(filter(None, speeds)) == sum(each.bps or 0 for each in bundles)
        names = " or ".join(each.port for each in bundles)
        for each in accounts.values():
            if each not in silent:
                yield each
            elif adds_up:
                neighbour = bundles[0].neighbour if len(bundles) == 1 else None
                reason = f"by its speed, a member of {names}"
                yield replace(each, state=bundles[0].state, reason=reason, neighbour=neighbour)
            else:
                yield replace(each, reason=f"may be a member of {names}: the device does not tell")
