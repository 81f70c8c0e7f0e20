"""Consoles that keep users' text as text, and honour pipes, COLUMNS and NO_COLOR."""

import io
import os
from contextlib import suppress
from typing import IO, TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console, RenderableType

_WIDTH_WITHOUT_TERMINAL = 80
_WIDTHS = range(20, 100_000)  # any other COLUMNS is taken for a mistake


def console_for(file: IO[str]) -> "Console":
    from rich.console import Console

    # Markup is off, so a router named [red]x stays text; styles come from rich.text.Text.
    return Console(
        file=file,
        width=_width(file),
        color_system="auto" if file.isatty() and not os.environ.get("NO_COLOR") else None,
        force_terminal=None if file.isatty() else False,
        markup=False,
        emoji=False,
        highlight=False,
    )


def _width(file: IO[str]) -> int:
    with suppress(ValueError):
        if (columns := int(os.environ.get("COLUMNS", ""))) in _WIDTHS:
            return columns
    with suppress(OSError):
        return os.get_terminal_size(file.fileno()).columns or _WIDTH_WITHOUT_TERMINAL
    return _WIDTH_WITHOUT_TERMINAL


def as_text(renderable: "RenderableType") -> str:
    buffer = io.StringIO()
    console_for(buffer).print(renderable)
    return "".join(f"{line.rstrip()}\n" for line in buffer.getvalue().splitlines())
