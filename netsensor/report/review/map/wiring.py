"""Leading links between cards: straight where the way is clear, and else around, at right angles."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from netsensor.report.review.map.geometry import Points, trace

_CELL = 7  # the distance between parallel links
_DETOUR = 16  # cells that a link may stray beyond its cards
_MOST_BENDS = 6
# Tolls, in cells of length.
_BEND, _CRAMPED_BEND, _CROSSING = 7, 45, 1
_UNDER_CARD, _BESIDE_CARD = 200, 3
_OWN_SITE, _OTHER_SITE = 1.5, 4
_SHARED_LANE, _NEXT_LANE = 14, 1.5

Area = tuple[slice, slice]
Cells = tuple[NDArray[np.int_], NDArray[np.int_]]


class Board:
    """A raster of what stands where. Every box is its left, top, right and bottom."""

    def __init__(self, extent: Points, obstacles: Points, frames: Points) -> None:
        shape = (extent // _CELL).astype(int)
        self.obstacles, self.site = obstacles, np.zeros(shape, dtype=int)
        self.tolls = np.ones((2, *shape))  # for going across, and for going down
        self.bends = np.full(shape, float(_BEND))
        self.tolls[:, :1] = self.tolls[:, :, :1] = _UNDER_CARD  # the edge of the page
        for number, frame in enumerate(frames, 1):
            self.site[_area(frame)] = number
            for axis in (0, 1):  # along its edge a link would pass for part of the frame
                for edge in frame[1 - axis :: 2]:
                    self.tolls[axis][_area(np.where(np.arange(4) % 2 == axis, frame, edge), 5)] += (
                        _BESIDE_CARD
                    )
        for box in obstacles:
            self.bends[_area(box, 13)] = _CRAMPED_BEND  # an arrow needs a straight run
            self.tolls[:, *_area(box, 12)] += _BESIDE_CARD
            self.tolls[:, *_area(box, 5)] += _UNDER_CARD

    def straight(self, a: Points, b: Points) -> Points | None:
        """None if the line would touch a card, or run far through a site that does not hold both ends."""
        own = self._sites(a, b)
        for line in _straight_lines(a, b, downwards=own[0] == own[1] != 0):
            points = trace(line, 3)
            low, high = line.min(axis=0) - 3, line.max(axis=0) + 3
            near = self.obstacles[
                ((self.obstacles[:, :2] < high) & (self.obstacles[:, 2:] > low)).all(axis=1)
            ]
            near = near[(near != a).any(axis=1) & (near != b).any(axis=1)]
            touches = ((points[:, None] > near[:, :2] - 3) & (points[:, None] < near[:, 2:] + 3)).all(axis=2)
            sites = self.site[self._cells(points)]
            strays = ((sites > 0) & (sites != own[0]) & (sites != own[1])).any()
            if not touches.any() and not strays and (own[0] == own[1] or np.count_nonzero(sites) < 40):
                return self._laid(line)
        return None

    def around(self, a: Points, b: Points) -> Points:
        """The cheapest right-angled way."""
        window = _area(np.concatenate([np.minimum(a, b)[:2], np.maximum(a, b)[2:]]), _DETOUR * _CELL)
        corner = np.array([window[0].start, window[1].start])
        shift, sites, own = np.tile(corner * _CELL, 2), self.site[window], self._sites(a, b)
        in_own = (sites == own[0]) | (sites == own[1])
        tolls = self.tolls[:, *window] + (sites > 0) * np.where(in_own, _OWN_SITE, _OTHER_SITE)
        for box in (a, b):
            tolls[:, *_area(box - shift, 5)] -= _UNDER_CARD
        cells = _cheapest(tolls, self.bends[window], _area(a - shift, -6), _area(b - shift, -6))
        return self._laid(_from_edge(_from_edge((cells + corner) * _CELL, b)[::-1], a))

    def _laid(self, line: Points) -> Points:
        for start, stop in pairwise(line):
            points, along = trace(np.array([start, stop]), _CELL / 2), np.abs(stop - start)
            cells = self._cells(points)
            self.bends[cells] += _BEND
            for axis in (0, 1):
                parallel = along[axis] > 5 * along[1 - axis]
                self.tolls[axis][cells] += _SHARED_LANE if parallel else _CROSSING
                for aside in (-_CELL, _CELL) if parallel else ():
                    self.tolls[axis][self._cells(points + aside * np.eye(2)[1 - axis])] += _NEXT_LANE
        return line

    def _sites(self, a: Points, b: Points) -> NDArray[np.int_]:
        return self.site[self._cells(np.array([a[:2] + a[2:], b[:2] + b[2:]]) / 2)]

    def _cells(self, points: Points) -> Cells:
        x, y = np.rint(points / _CELL).astype(int).T
        return np.minimum(x, self.site.shape[0] - 1), np.minimum(y, self.site.shape[1] - 1)


def _area(box: Points, margin: float = 0) -> Area:
    left, top, right, bottom = box.tolist()
    x, y = (
        slice(max(-int((margin - low) // _CELL), 0), int((high + margin) // _CELL) + 1)
        for low, high in ((left, right), (top, bottom))
    )
    return x, y


def _cheapest(tolls: Points, bends: Points, start: Area, goal: Area) -> Points:
    """The corners of the way, from the goal back. Each round extends all ways by a stretch across or down."""
    paid = (tolls[0].cumsum(axis=0), tolls[1].cumsum(axis=1))
    at_start = np.full(bends.shape, 1e9)
    at_start[start] = 0
    rounds = [(at_start, at_start)]
    for stretches in range(1, _MOST_BENDS + 2):
        across, down = rounds[-1]
        rounds.append((_slid(down, paid[0], 0) + bends, _slid(across, paid[1], 1) + bends))
        arriving = np.array([[costs[goal] for costs in each] for each in rounds[1:]])
        if stretches >= 4 and arriving.min() < _UNDER_CARD + sum(bends.shape):
            break
    last, axis, x, y = map(int, np.unravel_index(arriving.argmin(), arriving.shape))
    cell = [goal[0].start + x, goal[1].start + y]
    cells = [tuple(cell)]
    for before in rounds[last::-1]:
        lane = (slice(None), cell[1]) if axis == 0 else (cell[0], slice(None))
        cell[axis] = int((before[1 - axis][lane] + np.abs(paid[axis][lane] - paid[axis][*cell])).argmin())
        cells.append(tuple(cell))
        axis = 1 - axis
    return np.array(list(dict.fromkeys(cells)), dtype=float)


def _slid(costs: Points, paid: Points, axis: int) -> Points:
    """The least cost of each cell after one straight stretch, where `paid` sums the tolls along that axis."""
    onwards = np.minimum.accumulate(costs - paid, axis) + paid
    back = np.flip(np.minimum.accumulate(np.flip(costs + paid, axis), axis), axis) - paid
    return np.array(np.minimum(onwards, back))


def _from_edge(line: Points, box: Points) -> Points:
    """Cut off the start of a right-angled line, where it lies in the box."""
    last = np.flatnonzero(((line >= box[:2]) & (line <= box[2:])).all(axis=1))[-1]
    return np.array([np.clip(line[last + 1], box[:2], box[2:]), *line[last + 1 :]])


def _straight_lines(a: Points, b: Points, downwards: bool) -> Iterator[Points]:
    """Between the sides that face each other; those with the wider gap first, unless it is `downwards`."""
    low, high = np.array([a[:2], b[:2]]), np.array([a[2:], b[2:]])
    centres, gap = (low + high) / 2, low.max(axis=0) - high.min(axis=0)
    toward, play = centres[::-1] - centres, np.maximum((high - low) / 2 - 10, 0)
    for axis in (1, 0) if downwards or 2 * gap[1] > gap[0] else (0, 1):
        if gap[axis] > 12:
            line = centres + np.clip(0.2 * toward, -play, play)
            if axis == 0 and gap[1] < -18:
                line[:, 1] = (low[:, 1].max() + high[:, 1].min()) / 2
            line[:, axis] = np.where(toward[:, axis] > 0, high[:, axis], low[:, axis])
            yield line
