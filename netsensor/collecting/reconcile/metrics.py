"""Metrics from two places on one link: the first stands, and a difference is reported."""

from collections.abc import Iterator
from dataclasses import replace

from netsensor.notes import Note
from netsensor.topology.model import Link


def with_metrics_of(link: Link, first: Link, second: Link) -> Link:
    """All three face the same way."""
    givers = [each for each in (first, second) if _says_anything(each)]
    if not givers:
        return link
    if givers[0].outside_igp or None not in (givers[0].metric, givers[0].reverse_metric):
        givers = givers[:1]
    return replace(
        link,
        metric=next((each.metric for each in givers if each.metric is not None), None),
        reverse_metric=next(
            (each.reverse_metric for each in givers if each.reverse_metric is not None), None
        ),
        metric_origin=", ".join(each.metric_origin or each.origin for each in givers),
        outside_igp=givers[0].outside_igp,
    )


def metric_disagreements(first: Link, second: Link) -> Iterator[Note]:
    pairs = ((first.metric, second.metric), (first.reverse_metric, second.reverse_metric))
    differ = first.outside_igp != second.outside_igp or any(
        None not in pair and pair[0] != pair[1] for pair in pairs
    )
    if differ and _says_anything(first) and _says_anything(second):
        yield Note(
            "warning",
            f"{first.label} {_told(first)}, but {_told(second)}. The first counts: "
            "correct the one that is wrong.",
        )


def _says_anything(link: Link) -> bool:
    return link.outside_igp or link.metric is not None or link.reverse_metric is not None


def _told(link: Link) -> str:
    there, back = ("unknown" if each is None else str(each) for each in (link.metric, link.reverse_metric))
    what = f"has the metric {there}" if there == back else f"has the metrics {there} and back {back}"
    return f"{'is outside the IGP' if link.outside_igp else what} by {link.metric_origin or link.origin}"
