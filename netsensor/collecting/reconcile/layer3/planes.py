"""The protocols, areas and levels that the routers run, and whether they all take the same paths."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from math import gcd

from netsensor.collecting.reconcile.layer3.interfaces import Interface
from netsensor.collecting.reconcile.view import DeviceView
from netsensor.notes import Note, some
from netsensor.topology.metrics import MAX_METRIC
from netsensor.topology.observations import IgpInterface, Port
from netsensor.units import count

_PREFERRED = ("ospf", "isis", "ospfv3")  # by the usual administrative distance, and IPv4 first
Plane = dict[Interface, int | None]


class Planes:
    def __init__(
        self, views: Mapping[str, DeviceView], ends: Sequence[Interface], chosen: str | None
    ) -> None:
        """With `chosen`, the other protocols are passed over."""
        self.views, self.chosen = views, chosen
        self.neighbours: dict[Interface, set[str]] = defaultdict(set)
        self._running: dict[str, dict[Interface, None]] = defaultdict(dict)
        for end in ends:
            for contact in end.adjacencies:
                if not contact.held_since and contact.node:
                    self._running[contact.clue.protocol][end] = None
                    if chosen in (None, contact.clue.protocol):
                        self.neighbours[end].add(contact.node)
        self._rows: dict[str, dict[str, list[IgpInterface]]] = {name: defaultdict(list) for name in views}
        for name, view in views.items():
            for row in (row for record in view.records for row in record.report.igp_interfaces):
                if chosen in (None, row.protocol):
                    port = view.ports.named(row.interface)
                    self._rows[name][port.name if port else row.interface].append(row)

    def metric(self, view: DeviceView, interface: Port) -> tuple[int, str] | None:
        """Outwards, with its origin."""
        rows = [row for row in self._rows[view.name].get(interface.name, ()) if _metric(row)]
        rows = [row for row in rows if row.protocol in self._running]
        if not rows:
            return None
        row = min(rows, key=lambda row: (_PREFERRED.index(row.protocol), row.area != "level 2"))
        source = f" ({row.metric_origin})" if row.metric_origin else ""
        return _metric(row) or 0, f"{row.protocol} on {view.name}{source}"

    def interfaces_on(self, view: DeviceView, name: str | None) -> list[Port]:
        """The IGP interfaces that may be on this port."""
        port = view.ports.local(name or "")
        own = {port.name, view.ports.bundle_of(port)}
        interfaces = (
            view.ports.named(each) or Port(name=each, kind="logical") for each in self._rows[view.name]
        )
        return [
            each
            for each in interfaces
            if view.kind(each) != "virtual"
            and (not name or not view.beneath(each) or own & {lower.name for lower in view.beneath(each)})
        ]

    def avoids(self, view: DeviceView, name: str | None) -> bool:
        """Whether the device lists its IGP interfaces, and this port is not among them."""
        return bool(self._rows[view.name]) and not self.interfaces_on(view, name)

    def notes(self) -> Iterator[Note]:
        protocols = [each for each in self._running if self.chosen in (None, each)]
        if self.chosen and self._running and not protocols:
            message = (
                f"The inventory says `igp: {self.chosen}`, but the routers run {some(sorted(self._running))}."
            )
            yield Note("missing", f"{message} Correct it.")
        if _differ([self._plane(protocol) for protocol in protocols]):
            yield Note(
                "missing",
                f"The routers run {' and '.join(sorted(protocols))}, whose shortest paths may differ. "
                "Name the one that traffic follows with `igp:` in the inventory.",
            )
        for protocol in protocols:
            yield from self._area_notes(protocol)
        if overloaded := [
            name for name, view in self.views.items() if any(each.report.overloaded for each in view.records)
        ]:
            yield Note(
                "missing",
                f"Routes avoid {some(overloaded)}, by an overload bit or as a stub router, and will change "
                "when that ends. Collect again then, or plan without routing.",
            )
        doubted = [(end, row) for end in self.neighbours for row in self._rows_of(end) if row.metric_doubt]
        for end, row in doubted[:1]:
            others = f" Likewise on {count(len(doubted) - 1, 'more interface')}." if doubted[1:] else ""
            yield Note(
                "warning",
                f"The metric of {end.device} {end.port.name} counts as {row.metric}, but {row.metric_doubt}."
                f"{others} Check them with `netsensor links`, and set any that is wrong under `metrics`.",
            )

    def _area_notes(self, protocol: str) -> Iterator[Note]:
        areas: dict[str, Plane] = defaultdict(dict)
        for end in self._running[protocol]:
            for row in self._rows_of(end):
                if row.protocol == protocol and row.area:
                    areas[row.area][end] = _metric(row)
        if len(areas) < 2:
            return
        told = f"{protocol} has several areas or levels ({some(sorted(areas))})"
        if protocol != "isis" or _differ(list(areas.values())):
            yield Note("missing", f"{told}, so routes need not be the shortest paths. Plan without routing.")
        else:
            message = (
                f"{told}, with the same links and metrics. Routes are the shortest paths only if all routers"
            )
            yield Note("warning", f"{message} are in one area: check that, or plan without routing.")

    def _rows_of(self, end: Interface) -> Sequence[IgpInterface]:
        return self._rows[end.device].get(end.port.name, ())

    def _plane(self, protocol: str) -> Plane:
        return {
            end: next((_metric(row) for row in self._rows_of(end) if row.protocol == protocol), None)
            for end in self._running[protocol]
        }


def _metric(row: IgpInterface) -> int | None:
    return row.metric if isinstance(row.metric, int) and 0 < row.metric <= MAX_METRIC else None


def _differ(planes: Sequence[Plane]) -> bool:
    """Metrics in the same proportions give the same paths."""
    scaled = []
    for plane in planes:
        unit = gcd(*filter(None, plane.values()))
        scaled.append({end: metric and metric // unit for end, metric in plane.items()})
    return any(plane != scaled[0] or None in plane.values() for plane in scaled[1:])
