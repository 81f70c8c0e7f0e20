"""Telling a new warning from an old one whose counts, order or wording have moved."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from netsensor.notes import Note

_MORE = re.compile(r" and (\d[\d,]*) more\b")
_FIGURES = re.compile(r"\d{4}-\d\d-\d\d \d\d:\d\d UTC|[\d.]+ [kMGT]?bit/s|(?<=\d),\d{3}\b")
_LINE_IN_FILE = re.compile(r"(\.[A-Za-z]+):\d+")
_WORD = re.compile(r"\w(?:[^\s,;()'`]*\w)?")
_SHARED_WORDS = 2 / 3


class _Gist(NamedTuple):
    kind: str
    words: frozenset[str]
    subjects: frozenset[str]  # nodes, ports, files: all but plain words and numbers
    listed: int  # grows with its lists
    is_cut_short: bool


def new_notes(
    old: Sequence[Note], new: Sequence[Note], names: Collection[str], reworded: bool = False
) -> list[Note]:
    """Each old note accounts for one new one: the same warning about the same things, or fewer of them."""
    before, after = set(old), dict.fromkeys(new)
    spare = [_gist(note, names) for note in dict.fromkeys(old) if note not in after]
    found = []
    for note in (note for note in after if note not in before):
        gist = _gist(note, names)
        if earlier := next((each for each in spare if _covers(each, gist, reworded)), None):
            spare.remove(earlier)
        else:
            found.append(note)
    return found


def _gist(note: Note, names: Collection[str]) -> _Gist:
    unnamed = [int(number.replace(",", "")) for number in _MORE.findall(note.message)]
    text = _FIGURES.sub("", _MORE.sub("", _LINE_IN_FILE.sub(r"\1", note.message)))
    tokens = {
        token for token in _WORD.findall(text) if token in names or not token.replace(".", "", 1).isdigit()
    }
    words = frozenset(token for token in tokens if token.isalpha() and token not in names)
    return _Gist(note.kind, words, frozenset(tokens - words), text.count(",") + sum(unnamed), bool(unnamed))


def _covers(old: _Gist, new: _Gist, reworded: bool) -> bool:
    return (
        old.kind == new.kind
        and (new.subjects <= old.subjects or old.is_cut_short)
        and (new.listed <= old.listed or reworded)
        and len(old.words & new.words) >= _SHARED_WORDS * min(len(old.words), len(new.words))
    )
