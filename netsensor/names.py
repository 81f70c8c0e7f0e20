"""Names of nodes, as they are shown and as they are compared."""

import re
import unicodedata

_INVISIBLE = re.compile("\x1b\\[[0-9;]*m|[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
_NOT_PRINTABLE = re.compile("[\x00-\x1f\x7f-\xa0\u2007\u2028\u2029\u202f\ud800-\udfff\ufffe\uffff]")


def clean_name(name: str) -> str:
    """The name without what cannot be seen or typed: outer spaces, control codes, split accents."""
    if name.isascii() and name.isprintable():
        return name.strip()
    return unicodedata.normalize("NFC", _NOT_PRINTABLE.sub(" ", _INVISIBLE.sub("", name))).strip()


def name_key(name: str) -> str:
    """Equal for names that differ only in case, spacing or Unicode form."""
    if name.isascii() and name.isprintable():
        return name.lower().replace(" ", "")
    return "".join(unicodedata.normalize("NFKC", clean_name(name)).casefold().split())
