"""The inventory's `speeds`, which have the last word."""

from collections.abc import Mapping
from dataclasses import replace

from netsensor.collecting.reconcile.merge import port_names
from netsensor.collecting.reconcile.names import Spellings
from netsensor.collecting.reconcile.view import DeviceView
from netsensor.inventory.load import Inventory
from netsensor.notes import Note
from netsensor.topology.model import Link
from netsensor.units import format_rate


def overridden(
    links: list[Link],
    inventory: Inventory,
    views: Mapping[str, DeviceView],
    spellings: Spellings,
    notes: list[Note],
) -> list[Link]:
    links = list(links)
    for number, rule in enumerate(inventory.spec.speeds):
        place, device = inventory.place("speeds", number), spellings.known(rule.device)
        neighbour = rule.neighbour and spellings.known(rule.neighbour)
        port = set(port_names(views, device, rule.port)[:1])
        at_device = {at: link.facing(device) for at, link in enumerate(links) if device in (link.a, link.b)}
        found = {
            at: link
            for at, link in at_device.items()
            if neighbour in (None, link.b) and port.issubset(port_names(views, device, link.a_port))
        }
        if not found:
            notes.append(Note("warning", f"The speed at {place} fits no link of {device}. Check its names."))
            continue
        # Neighbours on one shared port can each use all of it.
        cables = len({link.a_port or at for at, link in found.items()})
        share = -(-rule.capacity // cables)
        for at in found:
            bps, reverse_bps = (
                0 if speed == 0 else share for speed in (links[at].bps, links[at].reverse_bps)
            )
            links[at] = replace(
                links[at], bps=bps, reverse_bps=reverse_bps, speed_origin=f"override at {place}"
            )
        what = " ".join(filter(None, (device, rule.port, neighbour and f"to {neighbour}")))
        notes.append(Note("info", f"{what} counts as {format_rate(rule.capacity)}, by {place}."))
    return links
