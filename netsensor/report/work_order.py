"""What happens to each box, for the terminal."""

from collections.abc import Iterator

from rich.cells import cell_len
from rich.console import Console, ConsoleOptions, RenderableType
from rich.padding import Padding

from netsensor.planning.changes import Change
from netsensor.planning.plan import Plan
from netsensor.report import wording
from netsensor.report.layout import grid, text

_MARKS = {
    "add": ("+ add", "green"),
    "move": ("~ move", "yellow"),
    "recable": ("~ re-cable", "yellow"),
    "spare": ("  spare", "dim"),
    "remove": ("- remove", "red"),
    "keep": ("  keep", ""),
    "unlocated": ("? unknown", "magenta"),
}
_GAP = 2
_LEAST_ROOM = 20  # for the links' column


class WorkOrderView:
    """A table; or, where that would break names apart, each box's links on lines of their own."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.pinned = plan, {box.name for box in plan.inputs.boxes if box.pinned}
        self.title = "Inline on" if plan.has_catalogue else "Must inspect"

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> Iterator[RenderableType]:
        plan = self.plan
        headers = ["", "Box", *["Model"] * plan.has_catalogue, "Node"]
        heads, links = list(map(self._head, plan.changes)), list(map(self._links, plan.changes))
        styles = [_MARKS[change.action][1] for change in plan.changes]
        widths = [max(map(cell_len, column)) for column in zip(headers, *heads, strict=True)]
        longest = max((cell_len(word) for each in links for word in each.split()), default=0)
        needed = max(longest, min(max(map(cell_len, [self.title, *links])), _LEAST_ROOM))
        rows = list(zip(heads, links, styles, strict=True))
        if not plan.names_links:
            yield grid(([text(cell, style) for cell in head] for head, _, style in rows), indent=_GAP)
        elif _GAP + sum(widths) + _GAP * len(widths) + needed <= options.max_width:
            cells = ([text(cell, style) for cell in (*head, names)] for head, names, style in rows)
            table = grid(cells, [*headers, self.title], indent=_GAP)
            for column in table.columns[:-1]:
                column.no_wrap = True
            yield table
        else:
            for (mark, *rest), names, style in rows:
                lines = ["  ".join(filter(None, rest)), *[f"{self.title.lower()} {names}"] * bool(names)]
                marks = [mark.ljust(widths[0]), " " * widths[0]]
                table = grid([text(cell, style) for cell in row] for row in zip(marks, lines, strict=False))
                table.columns[0].width = widths[0]
                yield Padding.indent(table, _GAP)

    def _head(self, change: Change) -> list[str]:
        place = (
            f"{change.before} -> {change.after}" if change.action == "move" else change.after or change.before
        )
        if change.action == "unlocated":
            place = f"{place} (not a device in the topology)"
        elif change.box in self.pinned:
            place = f"{place} (pinned)"
        model = [change.model or ""] * self.plan.has_catalogue
        return [_MARKS[change.action][0], change.box, *model, str(place)]

    def _links(self, change: Change) -> str:
        return "" if change.action in ("remove", "unlocated") else wording.links(change)
