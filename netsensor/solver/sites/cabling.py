"""Which edges the boxes at a node take.

A *loading* is a fullest count of links at each speed that a model fits. With cover[e] = 1 for an edge taken:

    sum of cover[e] at speed s <= sum of count[l, s] box[l]         over the boxes of all loadings l

That cannot say which box has which edge. Where a box may fail, or the loadings are too many, each box is
written out instead, and goes by its first edge.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import islice, pairwise
from typing import NamedTuple

from netsensor.solver.backends.linear import Model
from netsensor.solver.flow.graph import Graph
from netsensor.solver.problem import Product, Site
from netsensor.solver.sites.base import Choice
from netsensor.solver.sites.stock import Stock

MOST_LOADINGS = 40  # for one model at one node

Loading = tuple[tuple[int, int], ...]  # speeds and counts


class _Slot(NamedTuple):
    """A box that the model may place."""

    variable: int
    node: int
    model: int
    covers: Mapping[int, int]  # the variables of the edges that it may take, by edge
    room: Mapping[int, int]  # how many at each speed


class Cabling:
    def __init__(self, model: Model, choice: Choice, graph: Graph, stock: Stock, survive: bool) -> None:
        self.model, self.choice, self.graph, self.stock, self.survive = model, choice, graph, stock, survive
        self.edges, self.products = graph.problem.edges, stock.catalogue.products
        self._slots: list[_Slot] = []
        self._covers: dict[tuple[int, int], list[int]] = defaultdict(list)  # by edge and node

    def write(self, node: int, edges: Sequence[int]) -> None:
        speeds = tuple(sorted(Counter(self.edges[edge].speed for edge in edges).items(), reverse=True))
        loadings = {model: _loadings(self.products[model], speeds) for model in self.stock.models_at(node)}
        if self.survive or any(len(each) > MOST_LOADINGS for each in loadings.values()):
            slots = [slot for first in range(len(edges)) for slot in self._one_box(node, edges[first:])]
        else:
            slots = self._by_loadings(node, edges, dict(speeds), loadings)
        if node in self.stock.owed:  # a box that the rules demand may have nothing to do
            slots += [_Slot(self.model.variable(), node, model, {}, {}) for model in loadings]
        for model in loadings:
            if boxes := [slot.variable for slot in slots if slot.model == model]:
                self.stock.provide(node, model, boxes)
        self._slots += slots

    def finish(self) -> None:
        """An edge takes one box, or one at each end where a box may fail."""
        for site, keep in self.stock.keep.items():
            for edge in site.edges:
                self.choice.closers[self.graph.middle(edge)][keep] = site
                self.model.clauses += [[~keep, ~cover] for cover in self._covers.get((edge, site.node), ())]
        rivals: dict[tuple[int, ...], dict[int, int]] = defaultdict(dict)
        for (edge, node), covers in sorted(self._covers.items()):
            rivals[(edge, node) if self.survive else (edge,)] |= dict.fromkeys(covers, 1)
        for terms in rivals.values():
            if len(terms) > 1:
                self.model.at_most(terms, 1)

    def read(self, values: Sequence[int]) -> Iterator[Site]:
        taken: set[int] = set()
        for slot in self._slots:
            if values[slot.variable]:
                room, edges = Counter(slot.room), []
                for edge, cover in slot.covers.items():
                    if values[cover] and cover not in taken and room[self.edges[edge].speed]:
                        room[self.edges[edge].speed] -= 1
                        taken.add(cover)
                        edges.append(edge)
                yield Site(slot.node, False, tuple(edges), slot.model)

    def _by_loadings(
        self,
        node: int,
        edges: Sequence[int],
        speeds: Mapping[int, int],
        loadings: Mapping[int, Sequence[Loading]],
    ) -> list[_Slot]:
        covers = {edge: self._cover(node, edge, Site(node)) for edge in edges}
        offers = [(model, dict(loading)) for model, each in loadings.items() for loading in each]
        slots, firsts = [], []
        for position, (model, room) in enumerate(offers):
            if self.stock.is_owned(model) or not self._is_beaten(position, offers):
                copies = [self.model.variable() for _ in range(max(-(-speeds[s] // room[s]) for s in room))]
                self.model.clauses += [[first, ~second] for first, second in pairwise(copies)]
                slots += [_Slot(copy, node, model, covers, room) for copy in copies]
                firsts.append(slots[-len(copies)])
        for speed in speeds:
            alike = [cover for edge, cover in covers.items() if self.edges[edge].speed == speed]
            able = [slot.variable for slot in firsts if speed in slot.room]
            for cover in alike:
                self._needs(cover, able)
            if len(alike) > 1:
                places = {slot.variable: slot.room[speed] for slot in slots if speed in slot.room}
                self.model.at_least(places | dict.fromkeys(alike, -1), 0)
        return slots

    def _is_beaten(self, position: int, offers: Sequence[tuple[int, Mapping[int, int]]]) -> bool:
        """Does a cheaper box take all that this one does?"""
        model, room = offers[position]
        return any(
            (self.products[other].price, at) < (self.products[model].price, position)
            and all(more.get(speed, 0) >= count for speed, count in room.items())
            for at, (other, more) in enumerate(offers)
        )

    def _one_box(self, node: int, edges: Sequence[int]) -> list[_Slot]:
        speeds = {edge: self.edges[edge].speed for edge in edges}
        fitting = [
            model for model in self.stock.models_at(node) if self.products[model].fits([speeds[edges[0]]])
        ]
        boxes = {self.model.variable(): model for model in fitting}
        covers = {edge: self._cover(node, edge, Site(node, False, (edges[0],))) for edge in edges}
        products, first = {box: self.products[model] for box, model in boxes.items()}, covers[edges[0]]
        self.model.at_least({first: 1} | dict.fromkeys(boxes, -1), 0)
        for edge, cover in covers.items():
            self._needs(cover, [box for box in boxes if products[box].fits([speeds[edge]])])
        links = {box: min(product.links, len(edges)) for box, product in products.items()}
        self.model.at_least(links | dict.fromkeys(covers.values(), -1), 0)
        room = {box: min(product.room, sum(speeds.values())) for box, product in products.items()}
        self.model.at_least(room | {covers[edge]: -speed for edge, speed in speeds.items()}, 0)
        return [_Slot(box, node, model, covers, Counter(speeds.values())) for box, model in boxes.items()]

    def _needs(self, cover: int, boxes: list[int]) -> None:
        self.model.clauses.append([~cover, *boxes])
        self.choice.boxes[cover] = boxes

    def _cover(self, node: int, edge: int, unit: Site) -> int:
        self._covers[edge, node].append(cover := self.model.variable())
        self.choice.closers[self.graph.middle(edge)][cover] = unit
        return cover


@lru_cache(maxsize=4096)
def _loadings(product: Product, speeds: Loading) -> list[Loading]:
    """The fullest ones, or more than MOST_LOADINGS if there may be too many."""
    usable = [(speed, most) for speed, most in speeds if speed <= product.max_speed]

    def filled(position: int, links: int, room: int) -> Iterator[Loading]:
        yield ()
        for at, (speed, most) in enumerate(usable[position:], position + 1):
            for count in range(1, min(most, links, room // speed if speed else most) + 1):
                for rest in filled(at, links - count, room - count * speed):
                    yield (speed, count), *rest

    def is_full(loading: Loading) -> bool:
        taken, counts = [speed for speed, count in loading for _ in range(count)], dict(loading)
        return not any(
            counts.get(speed, 0) < most and product.fits([*taken, speed]) for speed, most in usable
        )

    every = list(islice(filled(0, product.links, product.room), MOST_LOADINGS**2))
    return every if len(every) == MOST_LOADINGS**2 else [each for each in every if each and is_full(each)]
