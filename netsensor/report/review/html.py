"""The report as one HTML file: no script, no outside request."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from netsensor.report.plain import printable
from netsensor.report.review.document import Document
from netsensor.report.review.drawings import draw_curve
from netsensor.report.review.map.drawing import draw_sheet


def to_html(document: Document) -> str:
    environment = Environment(
        loader=PackageLoader("netsensor.report.review"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals.update(
        draw_sheet=draw_sheet, draw_curve=draw_curve, kind=lambda block: type(block).__name__
    )
    return printable(environment.get_template("report.html").render(document=document).replace("\r\n", "\n"))
