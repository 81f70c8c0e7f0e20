"""Consoles that keep users' text as text, and honour pipes and NO_COLOR."""

import io
import os
from typing import IO, TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console, RenderableType

_WIDTH_WITHOUT_TERMINAL = 80


def console_for(file: IO[str]) -> "Console":
    from rich.console import Console

    # Markup is off, so a router named [red]x stays text; styles come from rich.text.Text.
    return Console(
        file=file,
        width=None if file.isatty() else _WIDTH_WITHOUT_TERMINAL,
        color_system="auto" if file.isatty() and not os.environ.get("NO_COLOR") else None,
        force_terminal=None if file.isatty() else False,
        markup=False,
        emoji=False,
        highlight=False,
    )


def as_text(renderable: "RenderableType") -> str:
    buffer = io.StringIO()
    console_for(buffer).print(renderable)
    return "".join(f"{line.rstrip()}\n" for line in buffer.getvalue().splitlines())
