"""The speed of an edge that has labels, or the Topology Zoo's figure, in place of a capacity."""

from collections.abc import Sequence
from functools import lru_cache

from netsensor.topology.speeds.labels import find_speed, parse_speed
from netsensor.topology.speeds.speed import UNKNOWN, Doubt, Speed
from netsensor.topology.speeds.unread import without_names
from netsensor.units import MBPS

LABEL_BREAK = "\x1e"  # between the labels of one edge
ZOO_FIELDS = ("linkspeedraw", "linkspeed", "linkspeedunits", "linklabel", "linktype", "linknote")
_ROUNDING = 1.01  # STM-1 is 155.52 Mbit/s, and its figure 155


@lru_cache(maxsize=4096)
def drawn_speed(labels: str, raw: str, figure: str, units: str, zoo_label: str, *zoo_words: str) -> Speed:
    """The Zoo's figure can be one end of the label's range, one of its circuits, or a lower limit."""
    bps = parse_speed(raw, 1, ".").bps
    if bps is None:
        bps = (find_speed(f"{figure} {units}") if units else parse_speed(figure, MBPS, ".")).bps
    texts = [zoo_label] if zoo_label else []
    texts += [without_names(text) for text in labels.split(LABEL_BREAK) if text and text != zoo_label]
    speed = _of_labels(texts)
    if bps and speed is UNKNOWN and texts:
        speed = _of_labels([f"{bps / 1000:.3f}0k", *texts])
    if speed.doubt is Doubt.ODD_WORDS and (bps or any(zoo_words)):  # the Zoo has sorted the label's words
        speed = Speed(speed.bps)
    if bps and speed.doubt is not Doubt.LOWER_LIMIT and (speed.bps or 0) < bps * _ROUNDING:
        return Speed(bps, speed.doubt)
    return speed


def _of_labels(labels: Sequence[str]) -> Speed:
    """Two speeds may be those of the two ends. A label with none can still count members: `x4`."""
    remarks = "".join(f"; {label}" for label in labels if find_speed(label) is UNKNOWN)
    speeds = [
        speed if speed.bps is None else find_speed(label + remarks)
        for label in labels
        if (speed := find_speed(label)) is not UNKNOWN
    ]
    best = max(speeds, key=lambda speed: (speed.bps is None, speed.bps), default=UNKNOWN)
    return Speed(best.bps, Doubt.LABELS) if len(speeds) > 1 and best.bps else best
