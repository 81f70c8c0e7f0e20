"""Column headers and attribute names, whatever their case and punctuation."""

import re
import unicodedata
from collections.abc import Mapping


def header_key(header: str) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", header).casefold())


def by_spelling(fields: Mapping[str, str]) -> dict[str, str]:
    """Turn {field: "its other spellings"} into {header key: field}."""
    return {header_key(word): field for field, words in fields.items() for word in (field, *words.split())}
