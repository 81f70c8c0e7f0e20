"""What the columns of a table, or the attributes of edges, say about the IGP.

Only a routed plan needs it, so a fault here is a routing note and never stops a file from loading.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from netsensor.files.cells import says_nothing, truth_of
from netsensor.files.headers import header_key
from netsensor.notes import Note, some
from netsensor.topology.igp_scope import notes_on_areas, notes_on_protocols, outside_marks
from netsensor.topology.link_columns import Columns, LinkColumns
from netsensor.topology.model import Link
from netsensor.units import quoted

MAX_METRIC = 2**32 - 1
_FORWARD, _BACK = "a|ab|az|atob|source|src|local|forward", "reverse|rev|b|z|ba|za|btoa|target|dst|remote|back"
_TITLE = re.compile(
    rf"(?:{_FORWARD}|(?P<reverse>{_BACK}))?(?:link|interface)?(?P<protocol>igp|ospf(?:v?[23])?|isis)?"
    rf"(?P<word>metric|cost|weight|area|level|metricunknown)(?:id)?(?:{_FORWARD}|(?P<back>{_BACK}))?"
)
_FLAGS = {"igp": "inside", "inigp": "inside", "outsideigp": "outside", "noigp": "outside"}


class Igp(NamedTuple):
    """Each list has an item for each link."""

    metrics: Sequence[int | None]
    reverse_metrics: Sequence[int | None]
    outside: Sequence[bool]
    notes: list[Note]


@lru_cache(maxsize=1024)
def igp_field(title: str) -> str | None:
    """A `weight` is a metric under a name that is also used for prices, lengths and line widths."""
    key = header_key(title)
    if not (match := _TITLE.fullmatch(key)):
        return _FLAGS.get(key, "unread" if re.search("metric(?!origin)|overload", key) else None)
    if match["word"] in ("area", "level", "metricunknown"):
        return "unknown" if match["word"] == "metricunknown" else "area"
    kind = "metric" if match["protocol"] or match["word"] == "metric" else "weight"
    return f"reverse_{kind}" if match["reverse"] or match["back"] else kind


def parse_metric(text: str) -> int:
    """Raises ValueError with a remedy. `10.0` is how GraphML and pandas write 10; `1,000` is a thousand."""
    plain = re.sub(r"(?<=[0-9])[,'\u2019\s](?=[0-9]{3}\b)", "", text.strip())
    digits = re.fullmatch(r"(?!0[0-9])([0-9]{1,10})(?:[.,]00?)?", plain)
    if not digits or int(digits[1]) > MAX_METRIC:
        raise ValueError(f"{quoted(text)} is not a metric. Write a whole number from 1 to {MAX_METRIC}")
    return int(digits[1])


def read_igp(source: LinkColumns) -> Igp:
    size, origin = source.size, source.origin
    by_field: dict[str | None, dict[str, Sequence[str]]] = defaultdict(dict)
    for title, cells in source.cells.items():
        if any(cells):
            by_field[igp_field(title)][title] = cells
    notes = notes_on_areas(by_field["area"], origin) + notes_on_protocols(by_field["inside"], origin)
    notes += [
        Note("warning", f"{origin(0)}: {quoted(title)} was not read, though it may change the routes.")
        for title in by_field["unread"]
    ]

    def direction(prefix: str) -> dict[str, list[int | None]]:
        """Beside a `metric`, a `cost` is a price."""
        named = by_field[f"{prefix}metric"]
        if named or (by_field["metric"] and by_field["weight"]):
            return {title: _column(title, cells, origin, notes) for title, cells in named.items()}
        return _weights(by_field[f"{prefix}weight"], origin, notes)

    forward, backward = _agreed(direction(""), size, origin, notes), direction("reverse_")
    reverse = forward
    if backward or by_field["unknown"]:
        given = _agreed(backward, size, origin, notes)
        reverse = [out if back is None else back for out, back in zip(forward, given, strict=True)]
        for cells in by_field["unknown"].values():
            reverse = [None if truth_of(cell) else back for cell, back in zip(cells, reverse, strict=True)]
    return Igp(forward, reverse, outside_marks(by_field["inside"], by_field["outside"], size), notes)


def check_zeros(links: Sequence[Link]) -> tuple[Sequence[Link], list[Note]]:
    """Keep 0 only out of a shared segment: a node with several metrics, free to leave and not to enter."""
    if not any(link.metric == 0 or link.reverse_metric == 0 for link in links):
        return links, []
    leaving = defaultdict(list)
    for link in (link for link in links if link.metric is not None and not link.outside_igp):
        leaving[link.a].append(link.metric == 0 and link.reverse_metric != 0)
        leaving[link.b].append(link.reverse_metric == 0 and link.metric != 0)
    segments = {node for node, free in leaving.items() if len(free) > 1 and all(free)}
    kept, wrong = [], []
    for link in links:
        ends = (link.a, link.metric), (link.b, link.reverse_metric)
        if any(metric == 0 and node not in segments for node, metric in ends):
            wrong += [] if link.outside_igp else [link.origin or link.label]
            link = replace(link, metric=None, reverse_metric=None)
        kept.append(link)
    message = (
        f"{some(wrong)}: a metric of 0 is valid only on every way out of a shared segment. "
        "Give the real metric, or mark the link as outside the IGP."
    )
    return kept, [Note("missing", message)] if wrong else []


def _column(
    title: str, cells: Sequence[str], origin: Callable[[int], str], notes: list[Note]
) -> list[int | None]:
    metrics, faults = {}, []
    for cell in dict.fromkeys(cells):
        try:
            metrics[cell] = None if says_nothing(cell) else parse_metric(cell)
        except ValueError as error:
            faults.append((cell, error))
    notes += [
        Note("missing", f"{origin(cells.index(cell))}: {title}: {error}.") for cell, error in faults[:1]
    ]
    return [metrics.get(cell) for cell in cells]


def _weights(
    columns: Columns, origin: Callable[[int], str], notes: list[Note]
) -> dict[str, list[int | None]]:
    """One value that is no metric shows that the others are none either."""
    read = {}
    for title, cells in columns.items():
        faults: list[Note] = []
        metrics = _column(title, cells, origin, faults)
        if faults:
            notes.append(Note("warning", f"{faults[0].message} No link's '{title}' was taken as its metric."))
        else:
            read[title] = metrics
            remedy = "If it is, call it 'metric'; if it is a price or a length, rename it."
            notes.append(Note("warning", f"{origin(0)}: '{title}' was taken as the IGP metric. {remedy}"))
    return read


def _agreed(
    columns: Mapping[str, list[int | None]], size: int, origin: Callable[[int], str], notes: list[Note]
) -> list[int | None]:
    if len(columns) < 2:
        return next(iter(columns.values()), [None] * size)
    rows = [set(row) - {None} for row in zip(*columns.values(), strict=True)]
    if disputed := [index for index, row in enumerate(rows) if len(row) > 1]:
        titles = " and ".join(map(quoted, columns))
        notes.append(Note("missing", f"{origin(disputed[0])}: {titles} give different metrics. Keep one."))
    return [row.pop() if len(row) == 1 else None for row in rows]
