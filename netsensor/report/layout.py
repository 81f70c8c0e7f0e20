"""Building blocks for the terminal. Every cell is a Text, so no name is ever read as markup."""

from collections.abc import Iterable, Sequence
from datetime import datetime

from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from netsensor.notes import Note
from netsensor.planning.goals import routing_in_words
from netsensor.planning.inputs import Inputs
from netsensor.report import wording
from netsensor.report.plain import one_line
from netsensor.report.qualifiers import Figures, qualifiers
from netsensor.solver.goal import Goal

Cell = str | Text


def text(content: str, style: str = "") -> Text:
    return Text(one_line(content), style)


def grid(
    rows: Iterable[Sequence[Cell]], headers: Sequence[str] = (), align: str = "", indent: int = 0
) -> Table:
    """`align` has a letter for each column, l or r. Long cells fold, so that nothing is cut off."""
    table = Table(box=None, show_header=bool(headers), pad_edge=False, header_style="bold")
    lines = [[text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    for position in range(len(headers) or max(map(len, lines), default=0)):
        right = align[position : position + 1] == "r"
        header = text(headers[position]) if headers else ""
        table.add_column(header, justify="right" if right else "left", overflow="fold", no_wrap=right)
    for first, *rest in lines:
        table.add_row(Text(" " * indent) + first, *rest)
    return table


def facts(rows: Iterable[tuple[Cell, Cell]]) -> Table:
    table = grid((text(label, "bold") if isinstance(label, str) else label, value) for label, value in rows)
    table.columns[0].no_wrap = True
    return table


def qualifiers_view(figures: Figures) -> list[RenderableType]:
    styles = {True: "bold yellow", False: "bold"}
    rows = [(text(label, styles[grave]), words) for label, words, grave in qualifiers(figures)]
    return [facts(rows), ""] if rows else []


def routing_row(goal: Goal) -> list[tuple[str, str]]:
    return [("Attacks", routing_in_words(goal))] if goal.routing == "igp" else []


def context(
    inputs: Inputs, notes: tuple[Note, ...], now: datetime, *first: tuple[str, str]
) -> list[RenderableType]:
    """What the figures rest on."""
    rows: list[tuple[Cell, Cell]] = [*first, ("Network", wording.network(inputs, now))]
    rows += [(text("What if", "bold magenta"), what) for what in inputs.what_if]
    rows += [
        (text(wording.CAVEAT_LABELS[note.kind], "bold yellow"), note.message)
        for note in wording.caveats(notes)
    ]
    return [*([text(wording.PARTIAL, "bold red")] if inputs.partial else []), facts(rows), ""]
