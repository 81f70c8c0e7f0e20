"""Placing sites and lone cards on the page, so that links are short and clear and nothing overlaps."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import cycle

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from netsensor.report.review.map.geometry import Points, cross, hits, stress_layout
from netsensor.report.review.map.rows import Block
from netsensor.report.review.map.sheet import Sheet

_PAGE_WIDTH = 1100
_TALLEST = 1.3  # height over width, to suit a printed page
_CELL = 12  # blocks stand on a grid of this pitch
_MARGIN = 24
_FEW, _MANY = 60, 160  # blocks; more of them get less search
_GAPS = ((2, 40), (8, 64), (_FEW, 40), (_MANY, 30), (np.inf, 26))  # between at most so many blocks
_MOST_OUTPOSTS = 6  # that are linked to each other


@dataclass(frozen=True)
class Frame:
    site: str
    x: float  # its left and top
    y: float
    width: float
    height: float


def lay_out(sheet: Sheet, sizes: Points) -> tuple[Points, list[Frame], Points]:
    """The centre of each card, the sites' frames, and the size of the whole."""
    graph: nx.Graph[int] = nx.empty_graph(len(sizes))
    graph.add_edges_from((link.a, link.b, {"bps": sum(link.speeds)}) for link in sheet.links)
    blocks = [Block(members, sheet, graph, sizes) for members in _together(sheet, graph)]
    pulling = [(link.a, link.b) for link in sheet.links for _ in range(2 if link.attack else 1)]
    page = _Page(blocks, np.array(pulling, dtype=int).reshape(-1, 2), sizes)
    page.fill([end for link in sheet.links if link.attack for end in (link.a, link.b)])
    corner = page.bounds[0] - _MARGIN
    frames = [
        Frame(
            block.site,
            *np.round([*(centre - block.size / 2 - corner), block.size[0], block.frame_height]).tolist(),
        )
        for block, centre in zip(blocks, page.centres, strict=True)
        if block.site
    ]
    extent = page.bounds[1] + _MARGIN - corner
    return np.round(page.cards - corner), frames, np.ceil(extent)


def _together(sheet: Sheet, graph: "nx.Graph[int]") -> list[list[int]]:
    """The cards of each site, followed by its outposts: a few lone routers that hang on this site alone."""
    cards, members = sheet.cards, defaultdict(list)
    for number, card in enumerate(cards):
        members[card.site or number].append(number)
    lone = {first: key for key, (first, *others) in members.items() if not others}
    routers = [number for number in lone if cards[number].role != "group" and not cards[number].upstream]
    for outposts in map(sorted, nx.connected_components(graph.subgraph(routers))):
        homes = {None if other in lone else cards[other].site for other in nx.node_boundary(graph, outposts)}
        if len(outposts) <= _MOST_OUTPOSTS and len(homes) == 1 and (home := homes.pop()):
            members[home] += [members.pop(lone[number])[0] for number in outposts]
    return list(members.values())


class _Page:
    def __init__(self, blocks: list[Block], links: NDArray[np.int_], card_sizes: Points) -> None:
        self.blocks, self.sizes = blocks, np.array([block.size for block in blocks])
        self.owner, self.offsets = np.zeros(len(card_sizes), dtype=int), np.zeros_like(card_sizes)
        for number, block in enumerate(blocks):
            self.owner[block.members], self.offsets[block.members] = number, block.offsets
        self.links = links[self.owner[links[:, 0]] != self.owner[links[:, 1]]]
        self.gap = next(gap for most, gap in _GAPS if len(blocks) <= most)
        self.stride = 100 if len(blocks) <= _FEW else 30  # the cells that a block may go in one move
        self.centres, self.extent = np.zeros_like(self.sizes), np.zeros(2)

    @property
    def cards(self) -> Points:
        return np.array(self.centres[self.owner] + self.offsets)

    @property
    def bounds(self) -> Points:
        return np.array(
            [(self.centres - self.sizes / 2).min(axis=0), (self.centres + self.sizes / 2).max(axis=0)]
        )

    def fill(self, attacked: list[int]) -> None:
        """The best of several turns of one sketch, as far as the number of blocks leaves time."""
        sketch, turns = (
            stress_layout(self.sizes + self.gap, self.owner[self.links]),
            _MANY // len(self.blocks),
        )
        claims = self.sizes.prod(axis=1)
        claims[self.owner[attacked]] += 20_000  # these choose before other cards, to keep open routes short
        order, tries = np.argsort(-claims, kind="stable"), []
        angles = np.linspace(0, 2 * np.pi, max(min(turns, 15, 5 * len(self.blocks) - 10), 1), endpoint=False)
        for angle, widening in zip(angles, cycle((1, 1.2)), strict=False):
            self.extent = self._extent(widening)
            points = sketch @ [[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]
            evenly = (points.argsort(axis=0).argsort(axis=0) + 0.5) / len(points)
            share = (points - points.min(axis=0)) / np.maximum(np.ptp(points, axis=0), 1e-6)
            self.centres = self.sizes / 2 + (share + evenly) / 2 * (self.extent - self.sizes)
            wishes, placed = self.centres.copy(), np.zeros(len(points), dtype=bool)
            for block in order:
                self._move(block, placed, wishes[block], hold=4)
                placed[block] = True
            self._improve()
            tries.append((self._cost(), self.centres, self.extent))
        _, self.centres, self.extent = min(tries, key=lambda each: each[0])
        for block, centre in zip(self.blocks, self.centres, strict=True):
            if block.site:
                shuffles = min(8, 400 // len(self.owner)) if len(block.members) > 7 else 0
                block.arrange(dict(enumerate((self.cards - centre)[:, 0].tolist())), shuffles)
                self.offsets[block.members] = block.offsets
        for _ in range(min(turns, 3, len(self.blocks) - 1)):
            self._improve()

    def _extent(self, widening: float) -> Points:
        area = (1.75 if len(self.blocks) <= _MANY else 1.45) * (self.sizes + self.gap).prod(axis=1).sum()
        width = widening * max(min(_PAGE_WIDTH, (2 * area) ** 0.5), (area / _TALLEST) ** 0.5)
        return np.array(np.maximum([width, area / width], self.sizes.max(axis=0) + _CELL))

    def _improve(self) -> None:
        numbers = np.arange(len(self.blocks))
        for block in range(len(numbers)):
            self._move(
                block, numbers != block, self.centres[block], hold=0.15, tidy=2 < len(numbers) <= _MANY
            )

    def _move(
        self, block: int, others: NDArray[np.bool_], wish: Points, hold: float, tidy: bool = False
    ) -> None:
        """To the free spot where its links are shortest.

        `hold` weighs the distance from its wish. With `tidy`, crossed links and blocks count too.
        """
        spots = self._free_spots(block, others, wish)
        ends = np.concatenate([self.links, self.links[:, ::-1]])
        near, far = ends[self.owner[ends[:, 0]] == block].T
        goals = self.cards[far] - self.offsets[near] if len(far) else self.centres.mean(axis=0, keepdims=True)
        cost = hold * np.hypot(*(spots - wish).T)
        for goal in goals[:12]:
            length = np.hypot(*(spots - goal).T)
            cost += length + length**2 / 800
        best = np.argsort(cost, kind="stable")[:240:4] if tidy else cost.argmin(keepdims=True)
        spots, cost = spots[best], cost[best]
        if tidy:
            starts, stops = self.cards[self.links[(self.owner[self.links] != block).all(axis=1)].T]
            cost += 70 * hits(starts, stops, spots[:, None], self.sizes[block]).sum(axis=1)
            for start, stop in zip(near[:12], far, strict=False):
                between = others & (np.arange(len(others)) != self.owner[stop])
                froms = (spots + self.offsets[start])[:, None]
                blocked = hits(froms, self.cards[stop], self.centres[between], self.sizes[between])
                cost += 70 * blocked.sum(axis=1) + 30 * cross(froms, self.cards[stop], starts, stops).sum(
                    axis=1
                )
        self.centres[block] = spots[cost.argmin()]

    def _free_spots(self, block: int, others: NDArray[np.bool_], wish: Points) -> Points:
        """Centres at which the block keeps its distance, if possible near the wish. There is always one."""
        size = self.sizes[block]
        reach = (self.sizes[others] + size) / 2 + self.gap
        first = size / 2
        low = np.maximum(np.floor((self.centres[others] - reach - first) / _CELL) + 1, 0).astype(int)
        high = np.ceil((self.centres[others] + reach - first) / _CELL).astype(int)
        columns, rows = ((self.extent - size) // _CELL + 1).astype(int)
        free = np.ones((columns, max(rows, high[:, 1].max(initial=0) + 1)), dtype=bool)
        for (left, top), (right, bottom) in zip(low.tolist(), high.tolist(), strict=True):
            free[left:right, top:bottom] = False
        around = np.maximum((wish - first) // _CELL + [[-self.stride], [self.stride]], 0).astype(int)
        near = np.argwhere(free[slice(*around[:, 0]), slice(*around[:, 1])]) + around[0]
        return np.array((near if len(near) else np.argwhere(free)) * _CELL + first)

    def _cost(self) -> float:
        starts, stops = self.cards[self.links.T]
        blocked = hits(starts[:, None], stops[:, None], self.centres, self.sizes).sum()
        crossings = cross(starts[:, None], stops[:, None], starts, stops).sum()
        width, height = np.ptp(self.bounds, axis=0)
        shrinking = max(width, height / _TALLEST, _PAGE_WIDTH)
        return float(
            np.hypot(*(stops - starts).T).sum() + 150 * blocked + 30 * crossings + 2 * height + 10 * shrinking
        )
