"""The words that people put in a cell for yes, for no, and for nothing."""

_TRUTH = dict.fromkeys(("true", "yes", "y", "on", "1", "1.0"), True)
_TRUTH |= dict.fromkeys(("false", "no", "n", "off", "0", "0.0"), False)
_NOTHING = frozenset(
    {"", "n/a", "#n/a", "n.a.", "na", "nan", "nil", "none", "null", "unknown", "auto", "tba", "tbc", "tbd"}
)


def truth_of(text: str) -> bool | None:
    return _TRUTH.get(text.lower())


def says_nothing(text: str) -> bool:
    """Whether it only holds a place: `-`, `?`, `n/a`, `(TBD)`."""
    return text.lower().strip(" -?()<>\u00a0\u2013\u2014") in _NOTHING


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())
