"""The report as GitHub-flavoured Markdown, for a ticket or a pull request."""

import html
import re
from collections.abc import Iterable

from netsensor.report.plain import one_line, printable
from netsensor.report.review.document import (
    Alert,
    Block,
    Bullets,
    Code,
    CurveChart,
    Document,
    Folded,
    Heading,
    Paragraph,
    Table,
)
from netsensor.report.review.map.mermaid import mermaid_map
from netsensor.report.review.map.sheet import MapScope
from netsensor.units import format_share


def to_markdown(document: Document) -> str:
    parts = [f"# {_text(document.title)}", _text(document.subtitle), *map(_block, document.alerts)]
    for section in (*document.answers, *document.sections):
        parts += [f"## {section.title}", *map(_block, section.blocks)]
    return "\n\n".join(parts) + "\n"


def _block(block: Block) -> str:
    match block:
        case Paragraph(text):
            return _line(text)
        case Heading(text):
            return f"### {_text(text)}"
        case Alert(text):
            return f"> **Warning:** {_text(text)}"
        case Bullets(items):
            return "\n".join(f"- {_line(item)}" for item in items)
        case Table(headers, rows, align):
            rule = ("--:" if letter == "r" else "---" for letter in align.ljust(len(headers))[: len(headers)])
            return "\n".join(
                [_row(map(_text, headers)), _row(rule), *(_row(map(_text, row)) for row in rows)]
            )
        case Code(text):
            return _fenced(text)
        case Folded(summary, blocks):
            return _folded(summary, map(_block, blocks))
        case MapScope():
            caption, diagram = mermaid_map(block)
            return _folded(
                "Topology map", [_text(caption), *([_fenced(diagram, "mermaid")] if diagram else [])]
            )
        case CurveChart(curve):
            qualities = [(point.count, curve.quality(point.worst)) for point in curve.points]
            return _fenced(
                "\n".join(
                    f"{curve.label(n):>9} {format_share(q):>6} {'#' * int(q * 40)}" for n, q in qualities
                )
            )


def _text(text: str) -> str:
    """An underscore inside a word marks nothing up, so it stays as it is."""
    escaped = re.sub(
        r"[\\`*\[\]|~$#@]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=www)\.", r"\\\g<0>", one_line(text)
    )
    return html.escape(escaped, quote=False)


def _line(text: str) -> str:
    """At the start of a line a name could also open a list or a rule."""
    return re.sub(r"^(\d*)([-+=]|[.)](?= ))", r"\1\\\2", _text(text))


def _row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _fenced(text: str, language: str = "") -> str:
    fence = "`" * max(3, 1 + max(map(len, re.findall("`+", text)), default=0))
    return "\n".join([fence + language, *map(printable, text.splitlines()), fence])


def _folded(summary: str, parts: Iterable[str]) -> str:
    return "\n\n".join(
        [f"<details><summary>{html.escape(one_line(summary))}</summary>", *parts, "</details>"]
    )
