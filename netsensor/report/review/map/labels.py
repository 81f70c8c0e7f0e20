"""Finding room for labels on the links."""

import numpy as np
from numpy.typing import NDArray

from netsensor.report.review.map.geometry import Points, trace

_CELL = 2
_SPOTS = np.array(
    [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82, 0.1, 0.9]
)  # shares of a link's length


class Room:
    def __init__(self, extent: Points, obstacles: Points, lines: list[Points]) -> None:
        self.taken = np.ones((extent // _CELL + 1).astype(int), dtype=bool)
        self.taken[1:-1, 1:-1] = False
        self.links = np.zeros(self.taken.shape, dtype=np.int16)
        for box in obstacles:
            self.take((box[:2] + box[2:]) / 2, box[2:] - box[:2] + 2)
        for line in lines:
            self.links[_cells(trace(line, _CELL))] += 1

    def take(self, centre: Points, size: Points) -> None:
        self.taken[_area(centre, size)] = True

    def label(self, line: Points, size: Points, insist: bool) -> tuple[int, int] | None:
        """A free spot on the line. Unless we `insist`, no other link may run through it."""
        points = trace(line, _CELL)
        self.links[_cells(points)] -= 1
        spots = [(spot, _area(spot, size)) for spot in np.rint(points[(_SPOTS * len(points)).astype(int)])]
        free = [(self.links[area].sum(), spot) for spot, area in spots if not self.taken[area].any()]
        self.links[_cells(points)] += 1
        crossed, spot = min(free, key=lambda each: each[0], default=(0, None))
        if spot is None or (crossed and not insist):
            return None
        self.take(spot, size)
        return int(spot[0]), int(spot[1])


def _cells(points: Points) -> tuple[NDArray[np.int_], ...]:
    return tuple((points.T // _CELL).astype(int))


def _area(centre: Points, size: Points) -> tuple[slice, ...]:
    return tuple(
        slice(max(int((middle - length / 2) // _CELL), 0), int((middle + length / 2) // _CELL) + 1)
        for middle, length in zip(centre.tolist(), size.tolist(), strict=True)
    )
