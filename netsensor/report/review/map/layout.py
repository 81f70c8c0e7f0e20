"""Placing labelled nodes so that distance on the page follows distance in hops, and no labels overlap."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]
_GAP = np.array([14.0, 12.0])


def lay_out(
    sizes: Sequence[tuple[float, float]], edges: Sequence[tuple[int, int]], width: float, height: float
) -> Points:
    """The centre of each node's box."""
    boxes, page = np.array(sizes), np.array([width, height])
    points = _stress_layout(_hops(len(sizes), edges))
    points -= points.min(axis=0)
    span = points.max(axis=0)
    share = np.divide(points, span, out=np.full_like(points, 0.5), where=span > 1e-6)
    margin = boxes.max(axis=0) / 2 + _GAP
    return _separated(margin + share * (page - 2 * margin), boxes, edges, page)


def _hops(size: int, edges: Sequence[tuple[int, int]]) -> Points:
    hops = np.full((size, size), np.inf)
    degree = np.bincount(np.array(edges, dtype=int).ravel(), minlength=size)
    for a, b in edges:
        hops[a, b] = hops[b, a] = np.sqrt(degree[a] + degree[b])  # busy nodes get more room
    np.fill_diagonal(hops, 0)
    for via in range(size):
        hops = np.minimum(hops, hops[:, [via]] + hops[[via]])
    return np.where(np.isinf(hops), 0.6 * hops[np.isfinite(hops)].max() + 3, hops)


def _stress_layout(hops: Points) -> Points:
    """Stress majorisation from several seeded starts; the longer axis ends up horizontal."""
    size = len(hops)
    weight = np.divide(1, hops**2, out=np.zeros_like(hops), where=hops > 0)
    inverse = np.linalg.pinv(np.diag(weight.sum(axis=1)) - weight)

    def distances(points: Points) -> Points:
        return np.array(np.linalg.norm(points[:, None] - points, axis=2))

    def relaxed(points: Points) -> Points:
        for _ in range(150):
            pull = weight * hops / np.maximum(distances(points), 1e-9)
            points = inverse @ (np.diag(pull.sum(axis=1)) - pull) @ points
        return points

    random = np.random.default_rng(0)
    tries = (relaxed(random.normal(size=(size, 2))) for _ in range(8))
    best = min(tries, key=lambda points: float((weight * (distances(points) - hops) ** 2).sum()))
    return np.array(best @ np.linalg.eigh(best.T @ best)[1][:, ::-1])


def _separated(points: Points, boxes: Points, edges: Sequence[tuple[int, int]], page: Points) -> Points:
    needed = (boxes[:, None] + boxes) / 2 + _GAP
    order = np.sign(np.subtract.outer(np.arange(len(points)), np.arange(len(points))))[:, :, None]
    for turn in range(400):
        if turn < 200 and edges:
            points = points + _off_links(points, boxes, np.array(edges))
        offset = points[:, None] - points + 1e-3 * order
        overlap = np.maximum(needed - np.abs(offset), 0)
        easier_axis = overlap == overlap.min(axis=2, keepdims=True)
        push = (np.sign(offset) * overlap * easier_axis).sum(axis=1) / 2
        points = np.clip(points + push, boxes / 2 + 4, page - boxes / 2 - 4)
    return points


def _off_links(points: Points, boxes: Points, edges: NDArray[np.int_]) -> Points:
    """A nudge for each node that lies on a link of others, where it would seem to be part of that link."""
    start, along = points[edges[:, 0]], points[edges[:, 1]] - points[edges[:, 0]]
    length = np.maximum(np.linalg.norm(along, axis=1), 1e-9)
    normal = along[:, ::-1] * [-1, 1] / length[:, None]
    offset = points[:, None] - start
    position, side = (offset * along).sum(axis=2) / length**2, (offset * normal).sum(axis=2)
    reach = boxes @ np.abs(normal).T / 2 + 4
    touching = (position > 0.05) & (position < 0.95) & (np.abs(side) < reach)
    return np.array((touching * np.where(side < 0, -0.6, 0.6)) @ normal)
