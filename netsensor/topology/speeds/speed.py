"""A speed, and why it may not be the link's."""

from enum import Enum
from typing import NamedTuple


class Doubt(Enum):
    """Each value is a note's words after "3 links", and its remedy."""

    RANGE = "with a range for a speed, taken at its upper end", ""
    SUMMED = "with several speeds in one label, taken at their sum", ""
    LABELS = "with a speed in several labels, taken at the highest", "If they add up, write 10G + 10G."
    COUNTED = "with a count of members, taken to have that many times the stated speed", ""
    UNCOUNTED = "with a count of members but no speed, so a default stands for all members together", ""
    LOWER_LIMIT = "with only a lower limit for a speed, taken as unknown", "Give the real speed."
    MAY_MULTIPLY = (
        "with a word or number beside the speed that may multiply it, taken at the speed alone",
        "Write the total, like 20G or 2x10G.",
    )
    ODD_WORDS = (
        "with words beside the speed that netsensor does not know, taken at the speed alone",
        "If they do not raise it, give the speed in an attribute 'capacity'.",
    )
    NO_UNIT = "with no unit where others have one, taken in Mbit/s", "Give the unit."
    TINY = "of less than 1 Mbit/s, as ifSpeed is taken in bit/s", "If it is faster, give the unit."
    HUGE = "of 100 Tbit/s or more, as a bare number is taken in Mbit/s", "Give the unit."


class Speed(NamedTuple):
    bps: int | None
    doubt: Doubt | None = None


UNKNOWN = Speed(None)
