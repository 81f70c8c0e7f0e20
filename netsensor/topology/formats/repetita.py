"""REPETITA's `.graph`: a table of nodes, then a table with a row for each direction of each link."""

from pathlib import Path

from netsensor.errors import InputError
from netsensor.files import limits
from netsensor.files.rows import Row
from netsensor.topology.model import Topology
from netsensor.topology.records import EdgeRecord, GraphRecords, NodeRecord, build_topology

_REMEDY = "A REPETITA graph has `NODES n`, a header and n rows, then `EDGES m`, a header and m rows."


def parse_repetita(text: str, path: Path) -> Topology:
    limits.ROWS.check(text.count("\n"), path)
    limits.VALUES.check(text.count(" "), path)
    rows = [(line, words) for line, words in enumerate(map(str.split, text.split("\n")), 1) if words]
    split = next((index for index, (_, words) in enumerate(rows) if words[0] == "EDGES"), None)
    if split is None:
        raise InputError("there is no line `EDGES`", remedy=_REMEDY, file=path)
    nodes = [
        NodeRecord(str(number), {"label": node["label"]}, line)
        for number, (line, node) in enumerate(_section(rows[:split], {"label"}, path))
    ]
    edges = []
    for line, edge in _section(rows[split:], {"src", "dest", "weight", "bw"}, path):
        edge.pop("label", None)
        edge["bw_kbps"], edge["metric"] = edge.pop("bw"), edge.pop("weight")
        edges.append(EdgeRecord(edge.pop("src"), edge.pop("dest"), edge, True, line))
    return build_topology(GraphRecords(nodes, edges, prefer_labels=True), path)


def _section(rows: list[Row], needed: set[str], path: Path) -> list[tuple[int, dict[str, str]]]:
    """The count in the first row shows whether the file was cut short."""
    start, (name, *size) = rows[0]
    titles = [title.lower() for title in rows[1][1]] if len(rows) > 1 else []
    if missing := sorted(needed.difference(titles)):
        raise InputError(f"{name} has no column '{missing[0]}'", remedy=_REMEDY, file=path, line=start)
    if size != [str(len(rows) - 2)]:
        problem = f"the number after {name} is not that of its rows, {len(rows) - 2}"
        raise InputError(problem, remedy="Check that the file is whole.", file=path, line=start)
    for line, words in rows[2:]:
        if len(words) != len(titles):
            problem = f"this row has {len(words)} values, and its header {len(titles)}"
            raise InputError(problem, remedy="Write names without spaces.", file=path, line=line)
    return [(line, dict(zip(titles, words, strict=True))) for line, words in rows[2:]]
