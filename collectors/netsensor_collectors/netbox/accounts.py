"""An account of every port that is in use: one that leads nowhere known is unexplained."""

from collections.abc import Iterator
from dataclasses import replace

from netsensor.plugins import PortAccount
from netsensor_collectors.netbox.cabling import Cabling
from netsensor_collectors.netbox.lanes import Lane
from netsensor_collectors.netbox.paths import Path
from netsensor_collectors.netbox.shapes import Interface
from netsensor_collectors.netbox.survey import Survey


def accounts(survey: Survey, cabling: Cabling) -> Iterator[PortAccount]:
    for key, sign in sorted(cabling.ports.in_use().items()):
        port, path = survey.interfaces[key], survey.paths.get(key, Path())
        account = PortAccount(
            device=cabling.ports.node(port),
            port=cabling.ports.name(port),
            state="unexplained",
            reason=sign,
            bps=cabling.ports.speed(port),
            description=port.description,
            bundle=port.lag.name if port.lag else None,
        )
        settle = _with_links if cabling.on_port[key] else _without_links
        yield settle(account, port, path, cabling)


def _without_links(account: PortAccount, port: Interface, path: Path, cabling: Cabling) -> PortAccount:
    reason = cabling.ignored.get(port.id) or cabling.reason_to_ignore(Lane(port, planned=path.planned))
    if reason or not port.enabled:
        return replace(account, state="ignored", reason=reason or "disabled in NetBox")
    return account


def _with_links(account: PortAccount, port: Interface, path: Path, cabling: Cabling) -> PortAccount:
    links, lost = cabling.on_port[port.id], [link.bps or 0 for link in cabling.lost[port.id]]
    carried = sum(link.bps or 0 for link in links)
    if path.loose and (not account.bps or account.bps > carried - sum(lost)):
        spare = account.bps and account.bps - carried + sum(lost)
        return replace(account, bps=spare, reason="some legs of its path in NetBox have no far end")
    if lost:
        reason = "its path in NetBox stops beyond a circuit"
        return replace(account, bps=sum(lost) if all(lost) else None, reason=reason)
    return replace(
        account,
        state="link" if links[0].b in cabling.own else "external",
        reason=links[0].origin,
        bps=(min(carried, account.bps or carried) if links[1:] else carried) or None,
        neighbour=links[0].b,
    )
