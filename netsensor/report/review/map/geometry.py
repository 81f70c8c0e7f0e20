"""Lines, boxes and distances, on arrays whose last axis is x and y."""

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]


def trace(line: Points, pitch: float) -> Points:
    """Points along a polyline, about `pitch` apart."""
    reached = np.concatenate([[0], np.hypot(*np.diff(line, axis=0).T).cumsum()])
    steps = 1 + int(reached[-1] / pitch)
    stops = np.arange(steps + 1) * (reached[-1] / steps)
    return np.array([np.interp(stops, reached, axis) for axis in line.T]).T


def _side(start: Points, stop: Points, point: Points) -> Points:
    along, offset = stop - start, point - start
    return np.array(along[..., 0] * offset[..., 1] - along[..., 1] * offset[..., 0])


def cross(a: Points, b: Points, c: Points, d: Points) -> NDArray[np.bool_]:
    return np.array((_side(a, b, c) * _side(a, b, d) < 0) & (_side(c, d, a) * _side(c, d, b) < 0))


def hits(start: Points, stop: Points, centre: Points, size: Points) -> NDArray[np.bool_]:
    """Whether straight lines run through boxes."""
    along, half = np.abs(stop - start), size / 2 + 4
    near = np.abs((start + stop) / 2 - centre) < along / 2 + half
    reach = along[..., 0] * half[..., 1] + along[..., 1] * half[..., 0]
    return np.array(near[..., 0] & near[..., 1] & (np.abs(_side(start, stop, centre)) < reach))


def stress_layout(sizes: Points, links: NDArray[np.int_]) -> Points:
    """Points whose distances follow the paths between blocks: stress majorisation from seeded starts."""
    size, radius = len(sizes), sizes.prod(axis=1) ** 0.5
    hops = np.full((size, size), np.inf)
    hops[links[:, 0], links[:, 1]] = hops[links[:, 1], links[:, 0]] = radius[links].mean(axis=1)
    np.fill_diagonal(hops, 0)
    for via in range(size):
        hops = np.minimum(hops, hops[:, [via]] + hops[[via]])
    hops = np.where(np.isinf(hops), 0.6 * hops[np.isfinite(hops)].max() + radius.max(), hops)
    weight = np.divide(1, hops**2, out=np.zeros_like(hops), where=hops > 0)

    def distances(points: Points) -> Points:
        x, y = points.T
        return np.array(np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2 + 1e-9))

    def relaxed(points: Points) -> Points:
        for _ in range(min(5 * size, 80)):
            pull = weight * hops / distances(points)
            points = ((weight - pull) @ points + pull.sum(axis=1)[:, None] * points) / total
        return points

    total, random = weight.sum(axis=1)[:, None] + 1e-12, np.random.default_rng(0)
    tries = (
        relaxed(random.normal(size=(size, 2))) for _ in range(min(max(400 // size, 1), 8, size - 1 or 1))
    )
    return min(tries, key=lambda points: float((weight * (distances(points) - hops) ** 2).sum()))
