"""Finding links by the port that they are on, however they spell it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from netsensor.collecting.reconcile.view import DeviceView
from netsensor.topology.model import Link
from netsensor.topology.observations import Port
from netsensor.topology.ports import port_key


class LinkIndex:
    """Answers with positions in `links`."""

    def __init__(self, links: Sequence[Link], views: Mapping[str, DeviceView]) -> None:
        self.links = links
        self._at: dict[str, list[int]] = defaultdict(list)
        self._on: dict[tuple[str, str], list[int]] = defaultdict(list)
        for at, link in enumerate(links):
            for node, name in ((link.a, link.a_port), (link.b, link.b_port)):
                self._at[node].append(at)
                if name:
                    port = views[node].ports.named(name) if node in views else None
                    self._on[node, port_key(port.name if port else name)].append(at)

    def at(self, node: str) -> list[int]:
        return self._at.get(node, [])

    def on(self, node: str, names: Iterable[str | Port]) -> list[int]:
        keys = dict.fromkeys(port_key(name if isinstance(name, str) else name.name) for name in names)
        return [at for key in keys for at in self._on.get((node, key), ())]

    def far(self, at: int, node: str) -> str:
        link = self.links[at]
        return link.b if link.a == node else link.a

    def neighbours(self, node: str) -> set[str]:
        return {self.far(at, node) for at in self.at(node)}
