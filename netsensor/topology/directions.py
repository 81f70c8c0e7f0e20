"""Metrics where a file gives each direction of a link its own row or arc."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from netsensor.notes import Note
from netsensor.topology.assembly import note_on
from netsensor.topology.model import Link

Pair = tuple[Link, Link]  # one link, as seen from each of its ends


def metrics_from_both(one: Link, other: Link) -> dict[str, Any]:
    """The fields that `one` takes from its opposite. Each direction's metric is that of its own row."""
    return {
        "metric": _stated_back(other) if one.metric is None else one.metric,
        "reverse_metric": _stated_back(one) if other.metric is None else other.metric,
        "outside_igp": one.outside_igp or other.outside_igp,
        "description": one.description or other.description,
    }


def note_on_disputed_metrics(pairs: Sequence[Pair]) -> list[Note]:
    disputed = [
        one
        for pair in pairs
        for one, other in (pair, pair[::-1])
        if other.metric is not None and _stated_back(one) not in (None, other.metric)
    ]
    return note_on(
        "missing", disputed, "with a reverse metric that the other end contradicts", "Correct one."
    )


def with_opposite_metrics(settled: Sequence[Link], bare: Sequence[Link]) -> tuple[list[Link], list[Note]]:
    """For rows that stay apart. The `bare` ones count both ways, though each may be one direction.

    If every one of them has an opposite, they are directions. Otherwise unequal metrics are in doubt.
    """
    rows = [*bare, *settled]
    offered = defaultdict(list)
    for link in rows:
        if link.metric is not None:
            offered[link.a, link.b].append(link.metric)
    if not offered:
        return rows, []
    sizes = Counter((link.a, link.b) for link in bare)
    mirrored = all(sizes[b, a] == size for (a, b), size in sizes.items())
    doubtful = []
    for index, link in enumerate(rows):
        opposite = offered.get((link.b, link.a))
        if not opposite or link.metric is None or link.metric != link.reverse_metric:
            continue
        if index < len(bare) and min(opposite) != min(offered[link.a, link.b]):
            doubtful += [link] if link.a < link.b else []
        elif link.reverse_bps != 0:
            continue
        if mirrored or link.reverse_bps == 0:
            rows[index] = replace(link, reverse_metric=min(opposite))
    what = "also listed in the other direction with another metric"
    if mirrored:
        return rows, note_on("warning", doubtful, f"{what}, each taken as the metric of its own direction")
    return rows, note_on("missing", doubtful, what, "Give each link one row, with metric and reverse_metric.")


def _stated_back(link: Link) -> int | None:
    """A reverse metric that equals the metric may only have been filled in from it."""
    return None if link.reverse_metric == link.metric else link.reverse_metric
