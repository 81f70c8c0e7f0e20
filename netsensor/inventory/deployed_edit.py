"""Editing deployed.yaml as text, so that its comments, order and layout survive."""

import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import yaml

from netsensor.errors import InputError
from netsensor.inventory.deployed import parse_deployed
from netsensor.topology.equipment import Box

_Edit = tuple[int, int, str]  # replace text[start:end]
_NEW_FILE = "# The IPS boxes in service today.\nversion: 1\n"


def edit_deployed(text: str | None, path: Path, wanted: Sequence[Box]) -> str:
    """`text`, changed as little as possible to list `wanted`, whose new boxes come last."""
    text = _NEW_FILE if text is None else text
    boxes = parse_deployed(text, path)
    text = text.rstrip("\n") + "\n"
    edited = text
    # From the end, so that positions hold; of two insertions at one place, the later one first.
    for start, end, replacement in sorted(_edits(text, boxes, wanted), key=lambda edit: edit[:2])[::-1]:
        edited = edited[:start] + replacement + edited[end:]
    try:
        if parse_deployed(edited, path) == tuple(wanted):
            return edited
    except InputError:
        pass
    remedy = "Make the changes by hand, or write each box out in full, without anchors."
    raise InputError("this layout cannot be edited safely, so nothing was changed", remedy=remedy, file=path)


def _edits(text: str, boxes: Sequence[Box], wanted: Sequence[Box]) -> list[_Edit]:
    key, items = _entry(yaml.compose(text, Loader=yaml.SafeLoader), "sensors")
    if key is None or items is None:
        return [(len(text), len(text), "sensors:\n" + _lines(wanted, "  - "))]
    if not isinstance(items, yaml.SequenceNode) or items.flow_style:
        start, end = key.end_mark.index, _line_end(text, max(_end(items), key.end_mark.index))
        return [(start, end, ":\n" + _comments(text, start, end) + _lines(wanted, "  - "))]

    after = {box.name: box for box in wanted}
    edits: list[_Edit] = []
    for box, item in zip(boxes, items.value, strict=True):
        if box.name in after:
            edits += _box_edits(text, item, box, after[box.name])
        else:
            start, end = _dash_line(text, item), _line_end(text, _end(item))
            edits.append((start, end, _comments(text, start, end)))
    known = {box.name for box in boxes}
    end = _line_end(text, _end(items))
    indent = text[_dash_line(text, items.value[0]) :].partition("-")[0]
    return [*edits, (end, end, _lines([box for box in wanted if box.name not in known], f"{indent}- "))]


def _box_edits(text: str, item: yaml.MappingNode, box: Box, wanted: Box) -> Iterator[_Edit]:
    if wanted.node != box.node and (value := _entry(item, "node")[1]):
        yield value.start_mark.index, value.end_mark.index, _scalar(wanted.node)
    if wanted.ports == box.ports or wanted.ports is None:
        return
    key, value = _entry(item, "ports")
    if key and value:
        start, end = key.end_mark.index, max(_end(value), key.end_mark.index + 1)
        comments = _comments(text, start, end)
        yield start, end, f": {_list(wanted.ports)}" + (f"\n{comments}" if comments else "")
    elif item.flow_style:
        end = _end(item.value[-1][1])
        yield end, end, f", ports: {_list(wanted.ports)}"
    else:
        end = _line_end(text, _end(item))
        yield end, end, f"{' ' * item.start_mark.column}ports: {_list(wanted.ports)}\n"


def _entry(mapping: yaml.Node | None, name: str) -> tuple[yaml.Node | None, yaml.Node | None]:
    pairs = mapping.value if isinstance(mapping, yaml.MappingNode) else []
    return next(((key, value) for key, value in pairs if key.value == name), (None, None))


def _end(node: yaml.Node) -> int:
    """Where its own text ends: the parser lets a block run on over the comments that follow it."""
    if isinstance(node, yaml.CollectionNode) and not node.flow_style:
        last = node.value[-1]
        return _end(last[1] if isinstance(node, yaml.MappingNode) else last)
    return int(node.end_mark.index)


def _line_end(text: str, index: int) -> int:
    return text.index("\n", index - 1) + 1


def _dash_line(text: str, item: yaml.Node) -> int:
    return max(match.start() for match in re.finditer(r"(?m)^ *-(?=\s)", text[: item.start_mark.index + 1]))


def _comments(text: str, start: int, end: int) -> str:
    """The comments within a span that is about to go, each on a line of its own."""
    blanked = list(text)
    for token in yaml.scan(text, Loader=yaml.SafeLoader):
        if isinstance(token, yaml.ScalarToken):
            span = slice(token.start_mark.index, token.end_mark.index)
            blanked[span] = " " * len(blanked[span])
    return "".join(f"  {comment}\n" for comment in re.findall(r"#.*", "".join(blanked[start:end])))


def _lines(boxes: Sequence[Box], prefix: str) -> str:
    def fields(box: Box) -> str:
        throughput = None if box.throughput_bps is None else f"{box.throughput_bps / 1e9:.15g}G"
        values = {"name": box.name, "node": box.node, "model": box.model, "throughput": throughput}
        written = [f"{key}: {_scalar(value)}" for key, value in values.items() if value is not None]
        written += [] if box.ports is None else [f"ports: {_list(box.ports)}"]
        return ", ".join([*written, *["pinned: true"] * box.pinned])

    return "".join(f"{prefix}{{{fields(box)}}}\n" for box in boxes)


def _list(values: Sequence[str]) -> str:
    return f"[{', '.join(map(_scalar, values))}]"


def _scalar(value: str) -> str:
    plain = re.fullmatch(r"\w[\w./-]*", value) and yaml.safe_load(value) == value
    return value if plain else json.dumps(value, ensure_ascii=False)
