"""Results go to standard output; progress, warnings and errors to standard error."""

import io
import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import IO, TYPE_CHECKING

from netsensor.files.atomic import write_atomically
from netsensor.notes import Note
from netsensor.report.plain import printable

if TYPE_CHECKING:
    from rich.console import Console, RenderableType

_WIDTH_WITHOUT_TERMINAL = 80


def stderr_console() -> "Console":
    return _console(sys.stderr)


def show(result: "str | RenderableType", output: Path | None = None) -> None:
    """Write a result: a string as it is, a rich renderable laid out for the terminal or the file."""
    if output is None and not isinstance(result, str) and sys.stdout.isatty():
        _console(sys.stdout).print(result)
        return
    text = result if isinstance(result, str) else as_text(result)
    if output is None:
        sys.stdout.write(text)
        sys.stdout.flush()
    else:
        write_atomically(output, text)


def as_text(renderable: "RenderableType") -> str:
    buffer = io.StringIO()
    _console(buffer).print(renderable)
    return "".join(f"{line.rstrip()}\n" for line in buffer.getvalue().splitlines())


def tell(message: str, label: str = "", style: str = "") -> None:
    from rich.text import Text

    text = Text.assemble((f"{label}: " if label else "", style), printable(message))
    stderr_console().print(text, soft_wrap=True)


def warn(notes: Iterable[Note]) -> None:
    for note in notes:
        if note.kind != "info":
            tell(note.message, "Warning", "bold yellow")


def _console(file: IO[str]) -> "Console":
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
