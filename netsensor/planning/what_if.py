"""Changes to try out on the inputs of one run."""

import csv
from collections.abc import Sequence
from dataclasses import replace

from netsensor.errors import InputError, did_you_mean
from netsensor.planning.inputs import Inputs
from netsensor.topology.model import Link, Topology
from netsensor.units import format_rate, parse_rate


def suppose(inputs: Inputs, added: Sequence[str], upgraded: Sequence[str], failed: Sequence[str]) -> Inputs:
    for text in added:
        link = _link(text, "--add-link", inputs.topology)
        inputs = _with_links(inputs, (*inputs.topology.links, link), f"a new link {_described(link)}")
    for text in upgraded:
        inputs = _upgrade(inputs, _link(text, "--upgrade-link", inputs.topology))
    for name in failed:
        inputs = _fail(inputs, name)
    return inputs


def _upgrade(inputs: Inputs, upgraded: Link) -> Inputs:
    ends = {upgraded.a, upgraded.b}
    others = tuple(link for link in inputs.topology.links if {link.a, link.b} != ends)
    if len(others) == len(inputs.topology.links):
        raise InputError(
            f"--upgrade-link: there is no link {upgraded.label}", remedy="Use --add-link for a new one."
        )
    today = sum(
        bps or 0
        for link in inputs.topology.links
        for tail, head, bps in link.directions()
        if (tail, head) == (upgraded.a, upgraded.b)
    )
    return _with_links(
        inputs, (*others, upgraded), f"{_described(upgraded)} in all, instead of {format_rate(today)}"
    )


def _fail(inputs: Inputs, name: str) -> Inputs:
    failing = [box for box in inputs.boxes if box.name == name] or [
        box for box in inputs.boxes if box.node == name
    ]
    if not failing:
        remedy = did_you_mean(name, (box.name for box in inputs.boxes), "Name a box in service, or its node.")
        raise InputError(f"--fail-sensor: there is no box '{name}'", remedy=remedy)
    what_if = (*inputs.what_if, *(f"{box.name} on {box.node} has failed open" for box in failing))
    return replace(inputs, boxes=tuple(box for box in inputs.boxes if box not in failing), what_if=what_if)


def _with_links(inputs: Inputs, links: tuple[Link, ...], what_if: str) -> Inputs:
    return replace(inputs, topology=replace(inputs.topology, links=links), what_if=(*inputs.what_if, what_if))


def _link(text: str, flag: str, topology: Topology) -> Link:
    parts = [part.strip() for part in next(csv.reader([" ".join(text.splitlines())]), [])]
    if len(parts) != 3 or parts[0] == parts[1]:
        raise InputError(
            f"{flag}: '{text}' is not two nodes and a rate", remedy="Write it like edge-1,core-2,100G."
        )
    for name in parts[:2]:
        if name not in topology.nodes:
            remedy = did_you_mean(
                name, topology.nodes, "For a new transit port, name any provider that is a source."
            )
            raise InputError(f"{flag}: there is no node '{name}'", remedy=remedy)
    try:
        bps = parse_rate(parts[2])
    except ValueError as error:
        raise InputError(f"{flag}: {error}") from None
    return Link(parts[0], parts[1], bps, bps, origin=flag)


def _described(link: Link) -> str:
    return f"{link.label} at {format_rate(link.bps or 0)}"
