"""The inventory's rules for the ports that nothing else explains."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from netsensor.collecting.reconcile.accounts import state_towards
from netsensor.collecting.reconcile.cables import End, measured
from netsensor.collecting.reconcile.draft import Draft
from netsensor.collecting.reconcile.external import as_port
from netsensor.inventory.load import Inventory
from netsensor.inventory.rules import OtherPorts
from netsensor.topology.model import Link, Node, PortAccount
from netsensor.topology.observations import Port


def settle(accounts: Sequence[PortAccount], draft: Draft) -> list[PortAccount]:
    """Adds the rules' links to the draft. A port that is down stays only if it has a link, which is held."""
    rules, settled = list(_rules(draft.inventory)), []
    inward: dict[str, list[Link]] = defaultdict(list)
    for account in accounts:
        view = draft.views.get(account.device)
        port = view.ports.named(account.port) if view else None
        end = (view, port) if view and port else None
        names = _names(account, end) if account.state == "unexplained" else []
        fitting = (each for each in rules if any(each[0].fits(account.device, name) for name in names))
        rule, place = next(fitting, (None, ""))
        if rule and (link := _link(account, end, rule, place, draft)):
            (draft.links if rule.role else inward[link.a]).append(link)
            is_held = bool(end and end[0].down_since(end[1]))
            account = replace(account, state="link", reason=link.origin, neighbour=link.b, held=is_held)
        elif rule:
            account = replace(account, state="link" if account.neighbour else "ignored", reason=f"by {place}")
        if account.neighbour or not end or end[0].is_up(end[1]):
            settled.append(account)
    for links in inward.values():  # device by device, so that the two ends of a cable become one link
        draft.add_manual("other_ports", links)
    return [
        replace(each, state=state_towards(node))
        if each.state == "link" and (node := draft.nodes.get(each.neighbour or "")) and node.external
        else each
        for each in settled
    ]


def _link(account: PortAccount, end: End | None, rule: OtherPorts, place: str, draft: Draft) -> Link | None:
    """None where the rule ignores the port, or confirms the link that it has."""
    if rule.ignore:
        return None
    name = rule.neighbour or rule.name or f"{account.device}:{account.bundle or account.port}"
    name = draft.spellings.adopt(name, "other_ports")
    if rule.role:
        site = end[0].device.settings.site if end and not rule.name else None
        draft.describe(Node(name, site, rule.role, external=True))
    if name in (account.neighbour, account.device):
        return None
    origin = f"{rule.role} port by {place}" if rule.role else place
    link = Link(account.device, name, account.bps, account.bps, account.port, None, origin)
    if end is None:
        return replace(link, description=account.description)
    return measured(link, [end], end[0].down_since(end[1]), draft.log)


def _rules(inventory: Inventory) -> Iterator[tuple[OtherPorts, str]]:
    """`external_ports` have had their pick of the polled ports, but not of those that a source lists."""
    for number, rule in enumerate(inventory.spec.external_ports):
        yield OtherPorts.model_construct(**dict(rule)), inventory.place("external_ports", number)
    for number, other in enumerate(inventory.spec.other_ports):
        yield other, inventory.place("other_ports", number)


def _names(account: PortAccount, end: End | None) -> list[Port]:
    """A rule may name the port or its bundle."""
    port = replace(end[1], description=account.description) if end else as_port(account)
    if not account.bundle:
        return [port]
    bundle = end[0].ports.named(account.bundle) if end else None
    return [port, bundle or Port(name=account.bundle, description=account.description)]
