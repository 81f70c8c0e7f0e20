"""One plan, in any format."""

from pathlib import Path
from typing import TYPE_CHECKING, Literal, get_args

from netsensor.errors import InputError

if TYPE_CHECKING:
    from rich.console import RenderableType

    from netsensor.planning.plan import Plan

Format = Literal["table", "json", "markdown", "html", "csv"]
CsvTable = Literal["changes", "targets", "materials", "cabling"]
_BY_SUFFIX: dict[str, Format] = {".json": "json", ".md": "markdown", ".html": "html", ".csv": "csv"}


def format_for(output: Path | None) -> Format | None:
    return _BY_SUFFIX.get(output.suffix.lower()) if output else None


def render_plan(plan: "Plan", format: Format, table: CsvTable = "changes") -> "RenderableType":
    from netsensor.report import data, tables, terminal

    for kind, given, known in ("format", format, get_args(Format)), ("table", table, get_args(CsvTable)):
        if given not in known:
            raise InputError(f"there is no {kind} '{given}'", remedy=f"Choose from {', '.join(known)}.")
    if format == "table":
        return terminal.plan_view(plan)
    if format == "json":
        return data.json_text(data.plan_data(plan))
    if format == "csv":
        return tables.TABLES[table](plan)

    from netsensor.planning.review import review_plan
    from netsensor.report.review import html, markdown, sections

    document = sections.review_document(review_plan(plan))
    return html.to_html(document) if format == "html" else markdown.to_markdown(document)
