"""A node's links, under the names that deployed.yaml and a work order give them."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from netsensor.names import name_key
from netsensor.topology.model import Link, PortAccount
from netsensor.topology.ports import port_key

UNKNOWN = "(unexplained)"  # the far end of every unexplained port
SUPPOSED = "(new "  # starts the ports of a what-if's link, which no box in service can be on


@dataclass(frozen=True)
class Cable:
    """One physical link, seen from a box's node."""

    name: str  # its port; else its neighbour, with #1, #2 and so on where there are several such links
    port: str | None
    neighbour: str
    bps: int | None  # the faster direction; None only for an unexplained port
    description: str = ""

    @property
    def is_numbered(self) -> bool:
        return self.name not in (self.port, self.neighbour)

    def label(self, node: str) -> str:
        return f"{node} {self.port} to {self.neighbour}" if self.port else f"{node} to {self.name}"


def _is_supposed(cable: Cable) -> bool:
    return cable.name.startswith(SUPPOSED)


class Cables:
    """Positions are those of `links`, which are also the numbers of the solver's edges."""

    def __init__(self, links: Sequence[Link], accounts: Iterable[PortAccount]) -> None:
        self.links = links
        self._accounts = {(account.device, account.port): account for account in accounts}
        self._at: dict[str, dict[int, Cable]] = {}

    def at(self, node: str) -> dict[int, Cable]:
        if node not in self._at:
            self._at[node] = dict(self._named(node))
        return self._at[node]

    def find(self, node: str, names: Iterable[str]) -> tuple[tuple[int, ...], list[str]]:
        """The positions of the links that `names` stand for, and the names that stand for none."""
        found = {name: self._meant(node, name) for name in names}
        positions = {position for each in found.values() for position in each}
        return tuple(sorted(positions)), [name for name, each in found.items() if not each]

    def has_port(self, node: str, name: str) -> bool:
        """Also a port that is known, but is ignored or has no link."""
        own = (account.port for account in self._accounts.values() if account.device == node)
        return bool(self._meant(node, name)) or port_key(name) in map(port_key, own)

    def _meant(self, node: str, name: str) -> list[int]:
        cables = self.at(node)
        if exact := [at for at, cable in cables.items() if cable.port == name]:
            return exact
        key, bundles = name_key(name), {at: self._bundle(node, cable) for at, cable in cables.items()}
        return (
            [
                at
                for at, cable in cables.items()
                if key == name_key(cable.neighbour) and not _is_supposed(cable)
            ]
            or [at for at, cable in cables.items() if key == name_key(cable.name)]
            or [at for at, cable in cables.items() if cable.port and port_key(cable.port) == port_key(name)]
            or [at for at, bundle in bundles.items() if bundle and port_key(bundle) == port_key(name)]
        )

    def _bundle(self, node: str, cable: Cable) -> str | None:
        account = self._accounts.get((node, cable.port or ""))
        return account.bundle if account else None

    def _named(self, node: str) -> Iterable[tuple[int, Cable]]:
        links = {at: self.links[at].facing(node) for at in self._positions.get(node, ())}
        ports, seen = Counter(link.a_port for link in links.values()), Counter[str]()
        parallel = Counter(link.b for link in links.values())
        for at, link in links.items():
            name = link.a_port if ports[link.a_port] == 1 else None
            if not name:
                seen[link.b] += 1
                name = link.b if parallel[link.b] == 1 else f"{link.b}#{seen[link.b]}"
            account = self._accounts.get((node, link.a_port or ""))
            description = (account.description if account else "") or link.description
            bps = None if link.bps is None else max(link.bps, link.reverse_bps or 0)
            yield at, Cable(name, link.a_port, link.b, bps, description)

    @cached_property
    def _positions(self) -> dict[str, list[int]]:
        positions: dict[str, list[int]] = {}
        for at, link in enumerate(self.links):
            positions.setdefault(link.a, []).append(at)
            positions.setdefault(link.b, []).append(at)
        return positions
