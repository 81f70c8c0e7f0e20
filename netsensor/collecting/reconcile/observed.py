"""All that the devices show, from the strongest evidence to the weakest."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from netsensor.collecting.reconcile.bundles import completed
from netsensor.collecting.reconcile.directory import Directory
from netsensor.collecting.reconcile.evidence import Log, Wiring
from netsensor.collecting.reconcile.layer3.hubs import hubs_of
from netsensor.collecting.reconcile.layer3.interfaces import interfaces_of
from netsensor.collecting.reconcile.layer3.lans import lans_of
from netsensor.collecting.reconcile.layer3.links import Linker
from netsensor.collecting.reconcile.sightings import sightings_of, without_left_out
from netsensor.collecting.reconcile.view import DeviceView
from netsensor.names import name_key
from netsensor.topology.model import Link


class Observed:
    def __init__(
        self,
        views: Mapping[str, DeviceView],
        former: Sequence[DeviceView],
        nodes: Collection[str],
        declared: Iterable[Link],
        as_names: Mapping[int, str],
        log: Log,
    ) -> None:
        directory = Directory(views, nodes if views else ())
        gone = Directory({view.name: view for view in former}, ())
        taken = set(map(name_key, nodes if views else ()))
        self.heard = without_left_out(sightings_of(views, directory, gone, taken, log), views, log)
        wiring = Wiring(each for each in self.heard if not each.held_since)
        wiring.add_links(declared if views else (), views)
        layer_2 = [*self.heard, *completed(self.heard, wiring, views, log)]
        wiring.add(each for each in layer_2 if not each.held_since)
        self.interfaces = interfaces_of(views, directory.register, gone.register)
        self.lans = lans_of(self.interfaces, log) if self.interfaces else []
        self.hubs = hubs_of(self.lans, as_names) if self.lans else {}
        linker = Linker(views, self.hubs, wiring, Wiring(each for each in layer_2 if each.held_since))
        self.sightings = [*layer_2, *without_left_out(linker.sightings(self.lans), views, log)]

    @property
    def inner_hubs(self) -> set[str]:
        """The segments that join routers of the network itself."""
        return {hub.name for lan, hub in self.hubs.items() if lan.has_igp or not lan.asns}
