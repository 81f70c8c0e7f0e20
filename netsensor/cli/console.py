"""Results go to standard output; progress, warnings and errors to standard error."""

import sys
from collections.abc import Iterable
from pathlib import Path
from textwrap import fill
from typing import TYPE_CHECKING

from netsensor.files.atomic import write_atomically
from netsensor.notes import Note
from netsensor.report.plain import printable
from netsensor.report.screen import as_text, console_for

if TYPE_CHECKING:
    from rich.console import Console, RenderableType


def stderr_console() -> "Console":
    return console_for(sys.stderr)


def show(result: "str | RenderableType", output: Path | None = None) -> None:
    """Write a result: a string as it is, a rich renderable laid out for the terminal or the file."""
    if output is None and not isinstance(result, str) and sys.stdout.isatty():
        console_for(sys.stdout).print(result)
        return
    text = result if isinstance(result, str) else as_text(result)
    if output is None:
        sys.stdout.write(text)
        sys.stdout.flush()
    else:
        write_atomically(output, text)


def tell(message: str, label: str = "", style: str = "") -> None:
    """A terminal gets lines broken between words; a log gets them whole, for grep."""
    from rich.text import Text

    console, lead = stderr_console(), f"{label}: " if label else ""
    lines = (lead + printable(message)).split("\n")
    if console.is_terminal:
        lines = [fill(line, console.width, break_long_words=False, break_on_hyphens=False) for line in lines]
    text = Text("\n".join(lines))
    text.stylize(style, 0, len(lead))
    console.print(text, soft_wrap=True)


def warn(notes: Iterable[Note], beside_table: bool = False) -> None:
    """A table on the screen shows what qualifies its figures itself, so that is not said twice."""
    for note in notes:
        if note.kind == "warning" or (note.kind != "info" and not beside_table):
            tell(note.message, "Warning", "bold yellow")
