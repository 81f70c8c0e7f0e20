"""Secrets by reference. A Secret prints as stars, and is read only when a collector asks for it."""

import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pydantic import BaseModel, GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic_core import core_schema

from netsensor.errors import InputError
from netsensor.files.text import read_text

_LONG_SECRET = 5
_revealed: set[str] = set()


@dataclass(frozen=True)
class Secret:
    """`env:NAME`, `file:PATH` (relative to the file that names it), or the secret itself."""

    reference: str = field(repr=False)
    folder: Path = field(default_factory=Path, repr=False)

    @property
    def is_literal(self) -> bool:
        return not self.reference.startswith(("env:", "file:"))

    def reveal(self) -> str:
        scheme, _, name = self.reference.partition(":")
        if self.is_literal:
            value = str(self.reference)
        elif scheme == "file":
            value = read_text(self.folder / Path(name).expanduser()).rstrip("\r\n")
        elif not (value := os.environ.get(name, "")):
            raise InputError(
                f"the environment variable {name} is not set", remedy="Export it before the run."
            )
        _revealed.add(value)
        return value

    def __str__(self) -> str:
        return "***"

    @classmethod
    def __get_pydantic_core_schema__(cls, _: Any, handler: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        def build(value: Any, info: core_schema.ValidationInfo) -> "Secret":
            if isinstance(value, Secret):
                return value
            if not isinstance(value, str):
                raise ValueError("a secret is text. Write env:NAME or file:PATH")
            return cls(value, info.context["file"].parent if info.context else Path())

        return core_schema.with_info_plain_validator_function(build)

    @classmethod
    def __get_pydantic_json_schema__(cls, _: Any, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return {"type": ["string", "number"], "description": "env:NAME or file:PATH"}


def redact(text: str) -> str:
    """Hide every secret revealed so far, for text that a library or a device wrote."""
    for value in sorted(filter(None, _revealed), key=len, reverse=True):
        for form in (value, repr(value)[1:-1], repr(value.encode())[2:-1]):
            # A short secret is hidden only as a whole word, or it would eat into every other one.
            pattern = re.escape(form) if len(value) >= _LONG_SECRET else rf"(?<!\w){re.escape(form)}(?!\w)"
            text = re.sub(pattern, "***", text)
    return text


def literal_secrets(value: object, path: str = "") -> Iterator[str]:
    """The dotted keys, within settings of any depth, of the secrets that are not given by reference."""
    if isinstance(value, Secret) and value.is_literal:
        yield path
    elif isinstance(value, BaseModel | Mapping):
        for key, item in dict(value).items():
            yield from literal_secrets(item, f"{path}.{key}" if path else key)
