"""What the solver is given. Nodes, edges and models are numbers, and rates are whole bit/s."""

from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from math import gcd
from typing import NamedTuple

NONE = -1  # unlike None, it sorts, and hashes the same on every run
Price = Fraction | int


class Edge(NamedTuple):
    """One physical link. Without metrics it is outside the IGP."""

    a: int
    b: int
    bps: int
    reverse_bps: int
    metric: int | None = None
    reverse_metric: int | None = None

    @property
    def speed(self) -> int:
        return max(self.bps, self.reverse_bps)


class Site(NamedTuple):
    """Where one sensor stands, and what it closes: its whole node, or some of that node's edges."""

    node: int
    whole: bool = True
    edges: tuple[int, ...] = ()  # sorted
    model: int = NONE  # in the catalogue
    box: int = NONE  # under a catalogue, the owned box that it uses


Sensors = frozenset[Site]


@dataclass(frozen=True)
class Target:
    node: int
    supply: Mapping[int, int]  # the super source's arcs (equation 12); targets often share one mapping
    limit: int | None = None  # its own limit, which holds beside the goal


class Product(NamedTuple):
    """One model of box."""

    price: Price
    links: int
    max_speed: int
    room: int  # for the sum of its links' speeds

    def fits(self, speeds: Iterable[int]) -> bool:
        speeds = list(speeds)
        fastest = max(speeds, default=0)
        return len(speeds) <= self.links and fastest <= self.max_speed and sum(speeds) <= self.room


@dataclass(frozen=True)
class Catalogue:
    products: tuple[Product, ...]
    pinned: frozenset[int] = frozenset()  # the owned boxes that stay on their node
    untouched: frozenset[int] = frozenset()  # those of them that keep their cables too


@dataclass(frozen=True)
class Problem:
    """Nodes and edges are in the order of their names, so the order of rows never reaches the solver."""

    size: int
    edges: tuple[Edge, ...]
    targets: tuple[Target, ...]
    allowed: frozenset[int]
    required: frozenset[int] = frozenset()  # a subset of `allowed`
    costs: Mapping[int, Price] | None = None  # for every allowed node, 0 or more
    deployed: Mapping[Site, int] = field(default_factory=dict)  # boxes at each site today, allowed or not
    catalogue: Catalogue | None = None  # without one, a new sensor takes a whole node
    link_failures: int | None = None  # 0 or 1 where attacks follow the IGP; None where they take any path

    @property
    def supplies(self) -> list[Mapping[int, int]]:
        """The targets' supplies, a shared one only once."""
        return list({id(target.supply): target.supply for target in self.targets}.values())

    @cached_property
    def edges_at(self) -> list[list[int]]:
        at: list[list[int]] = [[] for _ in range(self.size)]
        for position, edge in enumerate(self.edges):
            at[edge.a].append(position)
            at[edge.b].append(position)
        return at

    @cached_property
    def speed_unit(self) -> int:
        return gcd(*{rate for edge in self.edges for rate in (edge.bps, edge.reverse_bps)}) or 1

    @cached_property
    def owned(self) -> dict[int, Site]:
        return {site.box: site for site in sorted(self.deployed) if site.box != NONE}

    def price(self, site: Site) -> Price:
        if self.catalogue is None:
            return 1 if self.costs is None else self.costs[site.node]
        if site.box != NONE and self.owned[site.box].node == site.node:
            return 0
        fitting = self.costs[site.node] if self.costs else 0
        return fitting + (self.catalogue.products[site.model].price if site.box == NONE else 0)

    def cost(self, sensors: Set[Site]) -> Price:
        return sum(map(self.price, sensors))

    def arrives(self, site: Site) -> bool:
        return site not in self.deployed if self.catalogue is None else site.box == NONE

    def changes(self, sensors: Set[Site]) -> int:
        """Adds, moves, new cabling and removals.

        On nodes, any box that leaves can serve as one that arrives.
        """
        arriving = sum(map(self.arrives, sensors))
        leaving = sum(boxes for site, boxes in self.deployed.items() if site not in sensors)
        return arriving + leaving if self.catalogue else max(arriving, leaving)

    def admits(self, sensors: Set[Site]) -> bool:
        """Does this placement keep to the rules, and can it be built?"""
        nodes = {site.node for site in sensors}
        if not self.required <= nodes:
            return False
        if self.catalogue:
            return self._admits_boxes(self.catalogue, sensors)
        known = all(site.whole or site in self.deployed for site in sensors)
        return known and len(nodes) == len(sensors) and nodes <= self.allowed

    def _admits_boxes(self, catalogue: Catalogue, sensors: Set[Site]) -> bool:
        def can_stand(site: Site) -> bool:
            today = self.owned.get(site.box)
            if today and site.box in catalogue.pinned:
                if site.node != today.node or (site != today and site.box in catalogue.untouched):
                    return False
            elif site.node not in self.allowed:
                return False
            if site.model == NONE or site == today:
                return site == today
            own = set(site.edges).issubset(self.edges_at[site.node])
            fits = own and catalogue.products[site.model].fits(self.edges[edge].speed for edge in site.edges)
            return fits and (site.box == NONE or (today is not None and today.model == site.model))

        # Boxes that stand in series today may stay so; no new cable makes such a pair.
        ends = [(site.node, edge) for site in sensors if site not in self.deployed for edge in site.edges]
        ends += {(site.node, edge) for site in sensors if site in self.deployed for edge in site.edges}
        boxes = [site.box for site in sensors if site.box != NONE]
        distinct = len(set(ends)) == len(ends) and len(set(boxes)) == len(boxes)
        return distinct and catalogue.pinned.issubset(boxes) and all(map(can_stand, sensors))
