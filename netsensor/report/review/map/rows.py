"""The inside of a site, in rows: upstreams on top, then borders, the core, and what hangs on it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import combinations, pairwise
from random import Random

import networkx as nx
import numpy as np
from rich.cells import cell_len

from netsensor.report.review.map.geometry import Points
from netsensor.report.review.map.sheet import Sheet

_GAP, _LINKED_GAP, _ROW_GAP = 24, 58, 52
_PADDING, _HEADING = 18, 12
_WIDEST_ROW = 720
_CROSSING = 150  # as bad as this much length


class Block:
    """Cards that move over the page together: one alone, or a site in its frame with its outposts below."""

    def __init__(self, members: Sequence[int], sheet: Sheet, graph: "nx.Graph[int]", sizes: Points) -> None:
        self.members, self.graph, self.sizes = list(members), graph, sizes
        self.site = sheet.cards[members[0]].site if len(members) > 1 else None
        self.x, self.y = dict.fromkeys(members, 0.0), dict.fromkeys(members, 0.0)  # from the block's centre
        self.size = sizes[members[0]]
        if not self.site:
            return
        self.neighbours = {card: list(graph[card]) for card in members}
        tiers = self._tiers(sheet)
        self.level = {card for tier in tiers for card in tier if set(graph[card]).intersection(tier)}
        self.rows = [row for tier in tiers for row in self._wrapped(tier)]
        self.width = max(*map(self._width, self.rows), 8.0 * cell_len(self.site[:30]))
        heights = [sizes[row, 1].max() for row in self.rows]
        height = sum(heights) + _ROW_GAP * (len(heights) - 1) + 2 * _PADDING + _HEADING
        self.size, top = np.array([self.width + 2 * _PADDING, height]), _PADDING + _HEADING
        self.tier: dict[int, int] = {}
        for number, (row, tall) in enumerate(zip(self.rows, heights, strict=True)):
            self.y |= {card: top + (sizes[card, 1] - height) / 2 for card in row}
            self.tier |= dict.fromkeys(row, number)
            if sheet.cards[row[0]].site == self.site:
                self.frame_height = top + tall + _PADDING
            top += tall + _ROW_GAP
        self.arrange({})

    @property
    def offsets(self) -> Points:
        return np.array([(self.x[card], self.y[card]) for card in self.members])

    def arrange(self, outside: Mapping[int, float], tries: int = 0) -> None:
        """Shorten the links, also those to cards `outside`: from this order, its mirror and some shuffles."""
        random = Random(0)
        starts = [self.rows, [row[::-1] for row in self.rows]] if outside else [self.rows]
        starts += [[random.sample(row, len(row)) for row in self.rows] for _ in range(tries)]
        results = []
        for number, rows in enumerate(starts):
            self.rows = rows
            for row in self.rows:
                self._pack(row, [0.0] * len(row))
            sweep = [*self.rows, *self.rows[::-1]]
            for row in sweep * 2 * (number > 1 or not outside):
                row.sort(key=self._wish)
                self._pack(row, list(map(self._wish, row)))
            for row in sweep:
                self._swap(row, outside)
            results.append(
                (self._length(self.members, outside) + _CROSSING * self._crossings(), self.rows, dict(self.x))
            )
        _, self.rows, self.x = min(results, key=lambda result: result[0])

    def _swap(self, row: list[int], outside: Mapping[int, float]) -> None:
        self._pack(row, list(map(self._wish, row)))
        least, places = self._length(row, outside), {card: self.x[card] for card in row}
        for left, right in combinations(range(len(row)), 2):
            row[left], row[right] = row[right], row[left]
            self._pack(row, sorted(places.values()))
            if (length := self._length(row, outside)) < least - 1:
                least, places = length, {card: self.x[card] for card in row}
            else:
                row[left], row[right] = row[right], row[left]
        self.x |= places

    def _length(self, cards: Sequence[int], outside: Mapping[int, float]) -> float:
        total = 0.0
        for card in cards:
            for other in self.neighbours[card]:
                if other in self.x:
                    across = abs(self.x[card] - self.x[other])
                    total += 3 * across if self.tier[card] == self.tier[other] else across**2 / 150
                elif other in outside:
                    total += 2 * abs(self.x[card] - outside[other])
        return total

    def _crossings(self) -> int:
        x, tier = self.x, self.tier
        down = [(a, b) for a in self.members for b in self.neighbours[a] if tier.get(b, -1) > tier[a]]
        return sum(
            tier[a] == tier[c] and (x[a] - x[c]) * (x[b] - x[d]) < 0
            for (a, b), (c, d) in combinations(down, 2)
        )

    def _wish(self, card: int) -> float:
        own = self.tier[card]
        around = [self.x[other] for other in self.neighbours[card] if self.tier.get(other, own) != own]
        return sum(around) / len(around) if around else self.x[card]

    def _pack(self, row: Sequence[int], wishes: Sequence[float]) -> None:
        """As near to the wishes as the order and the frame allow."""
        widths = [float(self.sizes[card, 0]) for card in row]
        steps, gap = [0.0], self._gap(row)
        for left, right in pairwise(widths):
            steps.append(steps[-1] + (left + right) / 2 + gap)
        starts = [wish - step for wish, step in zip(wishes, steps, strict=True)]
        low, high = (widths[0] - self.width) / 2, (self.width - widths[-1]) / 2 - steps[-1]
        for position, card in enumerate(row):
            start = (max(starts[: position + 1]) + min(starts[position:])) / 2
            self.x[card] = min(max(start, low), high) + steps[position]

    def _width(self, row: Sequence[int]) -> float:
        return float(self.sizes[list(row), 0].sum()) + self._gap(row) * (len(row) - 1)

    def _gap(self, row: Sequence[int]) -> int:
        """A link within the row needs room for its arrow and its label."""
        return _GAP if self.level.isdisjoint(row) else _LINKED_GAP if len(row) < 5 else _LINKED_GAP - 22

    def _tiers(self, sheet: Sheet) -> list[list[int]]:
        """By hops from the core, which is the routers with the most capacity."""
        cards, graph = sheet.cards, self.graph
        framed = [card for card in self.members if cards[card].site == self.site]
        inner = [card for card in framed if not cards[card].upstream] or framed
        borders = {card for card in inner if any(cards[other].upstream for other in graph[card])}
        weight = {card: graph.degree(card, "bps") * (1 if cards[card].may_be_core else 0.1) for card in inner}
        heaviest = max(weight, key=weight.__getitem__)
        core = {card for card in inner if weight[card] >= 0.75 * weight[heaviest]}
        beside = {
            card: link["bps"]
            for card, link in graph[heaviest].items()
            if card in weight and cards[card].may_be_core
        }
        twins = [card for card, bps in beside.items() if bps == max(beside.values())]
        if len(twins) == 1 and weight[twins[0]] >= 0.25 * weight[heaviest]:  # the other of a pair
            core.update(twins)
        if heaviest not in borders:
            core -= borders
        hops = nx.multi_source_dijkstra_path_length(graph.subgraph(inner), core)
        for card in sorted(hops.keys() - core):
            if cards[card].role == "target":  # below all that feeds it
                feeding = (
                    hops[other] for other in graph[card] if other in hops and cards[other].role != "target"
                )
                hops[card] = max(feeding, default=hops[card]) + 1
        tiers = defaultdict(list)
        for card in framed:
            tier = hops.get(card, 1) if card in inner else -2
            tiers[-1 if tier > 0 and card in borders else tier].append(card)
        outposts = list(nx.bfs_layers(graph.subgraph(self.members), framed))[1:]
        return [tiers[tier] for tier in sorted(tiers)] + outposts

    def _wrapped(self, tier: list[int]) -> list[list[int]]:
        widest = max(_WIDEST_ROW, 110 * len(self.members) ** 0.5)
        many = min(int(self._width(tier) // widest) + 1, len(tier))
        return [tier[len(tier) * row // many : len(tier) * (row + 1) // many] for row in range(many)]
