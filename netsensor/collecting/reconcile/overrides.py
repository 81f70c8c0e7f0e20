"""The inventory's `speeds` and `metrics`, which have the last word."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from netsensor.collecting.reconcile.evidence import Log
from netsensor.collecting.reconcile.link_index import LinkIndex
from netsensor.collecting.reconcile.metrics import metric_disagreements
from netsensor.collecting.reconcile.names import Spellings
from netsensor.collecting.reconcile.view import DeviceView, port_names
from netsensor.inventory.load import Inventory
from netsensor.inventory.rules import LinkRule
from netsensor.notes import Note
from netsensor.topology.model import Link, PortAccount
from netsensor.topology.ports import port_key
from netsensor.units import format_rate


class Overrides:
    def __init__(
        self, inventory: Inventory, views: Mapping[str, DeviceView], spellings: Spellings, log: Log
    ) -> None:
        self.inventory, self.views, self.spellings, self.log = inventory, views, spellings, log

    def speeds(self, links: list[Link], ports: list[PortAccount]) -> None:
        """Changes both lists. The speed of a port that is unexplained bounds what may hide behind it."""
        index = LinkIndex(links if self.inventory.spec.speeds else (), self.views)
        for number, rule in enumerate(self.inventory.spec.speeds):
            place, device = self.inventory.place("speeds", number), self.spellings.known(rule.device)
            found, silent = self._links(rule, index), self._unexplained(rule, ports)
            if not found and not silent:
                self.log.notes.append(
                    Note("warning", f"The speed at {place} fits no link of {device}. Check its names.")
                )
                continue
            # Neighbours on one shared port can each use all of it.
            cables = len({link.a_port or at for at, link in found.items()}) or len(silent)
            share = -(-rule.capacity // cables)
            for at in found:
                bps, reverse_bps = (
                    0 if speed == 0 else share for speed in (links[at].bps, links[at].reverse_bps)
                )
                links[at] = replace(
                    links[at], bps=bps, reverse_bps=reverse_bps, speed_origin=f"override at {place}"
                )
            for at in silent:
                ports[at] = replace(ports[at], bps=share)
            what = " ".join(
                filter(
                    None, (device, rule.port, rule.neighbour and f"to {self.spellings.known(rule.neighbour)}")
                )
            )
            self.log.notes.append(Note("info", f"{what} counts as {format_rate(rule.capacity)}, by {place}."))

    def metrics(self, links: list[Link]) -> None:
        index = LinkIndex(links if self.inventory.spec.metrics else (), self.views)
        mirrored = []
        for number, rule in enumerate(self.inventory.spec.metrics):
            place, found = self.inventory.place("metrics", number), self._links(rule, index)
            if not found:
                note = Note(
                    "warning", f"The metric at {place} fits no link of {rule.device}. Check its names."
                )
                self.log.notes.append(note)
            for at, old in found.items():
                new = replace(
                    old,
                    metric=rule.metric,
                    reverse_metric=rule.reverse_metric,
                    metric_origin=place,
                    outside_igp=not rule.igp,
                )
                self.log.routing_notes += metric_disagreements(new, old)
                if rule.igp and rule.reverse_metric is None and old.reverse_metric is not None:
                    origin = f"{place}, {old.metric_origin or old.origin}"
                    new = replace(new, reverse_metric=old.reverse_metric, metric_origin=origin)
                links[at] = new.facing(links[at].a)
                mirrored.append((at, old.a))
        for at, device in mirrored:  # only now, as a later entry may give the way back
            if (link := links[at].facing(device)).reverse_metric is None:
                links[at] = replace(link, reverse_metric=link.metric).facing(links[at].a)

    def _links(self, rule: LinkRule, index: LinkIndex) -> dict[int, Link]:
        """By position, facing away from the rule's device."""
        device, neighbour = (
            self.spellings.known(rule.device),
            rule.neighbour and self.spellings.known(rule.neighbour),
        )
        port = set(port_names(self.views, device, rule.port)[:1])
        at_device = {at: index.links[at].facing(device) for at in index.at(device)}
        return {
            at: link
            for at, link in at_device.items()
            if neighbour in (None, link.b) and port.issubset(port_names(self.views, device, link.a_port))
        }

    def _unexplained(self, rule: LinkRule, ports: Sequence[PortAccount]) -> list[int]:
        device = self.spellings.known(rule.device)
        names = port_names(self.views, device, rule.port)[:1] if not rule.neighbour else []
        return [
            at
            for at, port in enumerate(ports)
            if port.device == device and port.state == "unexplained"
            if any(port_key(name or "") in names for name in (port.port, port.bundle))
        ]
