"""Which known node a neighbour row means. Where the evidence leaves a choice, none is made."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from netsensor.collecting.reconcile.register import Register
from netsensor.collecting.reconcile.view import DeviceView, Row
from netsensor.topology.ports import mac_address, port_key

_PORT_NAME = re.compile(r"[A-Za-z][A-Za-z -]*\d")


@dataclass(frozen=True)
class Match:
    node: str | None = None
    doubt: str = ""  # completes "core-1 sees 'x' on eth1, "


class Directory:
    def __init__(self, views: Mapping[str, DeviceView], other_nodes: Iterable[str]) -> None:
        self._views, self.register = views, Register(views, other_nodes)

    def match(self, view: DeviceView, row: Row) -> Match:
        candidates, by, overruled = self.register.candidates(row.neighbour)
        if by != "chassis" and view.name in candidates and not self._may_be_itself(view, row):
            candidates = candidates - {view.name}
            if not candidates and by != "factory name":
                return Match(doubt=f"with the {by} of {view.name} itself")
        if len(candidates) > 1:
            candidates = {name for name in candidates if self._sees_back(name, view, row)} or candidates
        if len(candidates) > 1:
            return Match(doubt=f"which could be {' or '.join(sorted(candidates))}")
        if candidates:
            return self._weighed(candidates.pop(), by, view, row)
        for name in overruled:
            if name != view.name and self._sees_back(name, view, row):
                return Match(name)
        doubts = (f"with the {kind} of {name} but another name" for name, kind in overruled.items())
        return Match(doubt=next(doubts, ""))

    def _weighed(self, name: str, by: str, view: DeviceView, row: Row) -> Match:
        if by in ("chassis", "alias") or self._sees_back(name, view, row):
            return Match(name)
        if by == "factory name":
            return Match(doubt=f"a factory name that {name} has too")
        if by == "short name" and self.register.has_other_domain(name, row.neighbour, advertised=False):
            return Match(doubt=f"with the host name of {name} but another domain")
        if self._denies(name, view, row):
            return Match(doubt=f"with the {by} of {name}, which has no such cable")
        if not self.register.has_other_chassis(name, row.neighbour):
            return Match(name)
        return Match(name if by == "name" else None, f"with the {by} of {name} but another chassis id")

    def _may_be_itself(self, view: DeviceView, row: Row) -> bool:
        far = view.ports.advertised(row.neighbour.port, row.neighbour.port_description)
        if (
            far is None
            or far.name == row.port.name
            or self.register.has_other_chassis(view.name, row.neighbour)
        ):
            return False
        return self._sees_back(view.name, view, row)

    def _denies(self, node: str, view: DeviceView, row: Row) -> bool:
        """Whether `node` hears others but not this device, and lacks the far port or has another there."""
        other, told = self._views.get(node), row.neighbour
        heard = [each for each in other.rows if not each.loss] if other and not row.loss else []
        if (
            not other
            or not heard
            or any(view.name in self.register.candidates(each.neighbour)[0] for each in heard)
        ):
            return False
        if far := other.ports.advertised(told.port, told.port_description):
            return any(
                each.port.name == far.name and each.neighbour.protocol == told.protocol for each in heard
            )
        return bool(_PORT_NAME.match(told.port)) and not mac_address(told.port)

    def _sees_back(self, node: str, view: DeviceView, row: Row) -> bool:
        """Whether `node` reports the same cable from its end."""
        other = self._views.get(node)
        far = other.ports.advertised(row.neighbour.port, row.neighbour.port_description) if other else None
        for back in other.rows_by_port.get(far.name, []) if other and far else []:
            near = view.ports.advertised(back.neighbour.port, back.neighbour.port_description)
            same_port = near is None or port_key(near.name) == port_key(row.port.name)
            candidates, _, overruled = self.register.candidates(back.neighbour)
            if same_port and view.name in (candidates or overruled):
                return True
        return False
