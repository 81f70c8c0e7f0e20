"""Changes to try out on the inputs of one run."""

import csv
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from netsensor.errors import InputError, did_you_mean
from netsensor.planning.cables import SUPPOSED
from netsensor.planning.inputs import Inputs
from netsensor.topology.metrics import parse_metric
from netsensor.topology.model import Link
from netsensor.units import format_rate, parse_rate


@dataclass(frozen=True)
class WhatIf:
    add_link: Sequence[str] = ()
    upgrade_link: Sequence[str] = ()
    set_metric: Sequence[str] = ()
    fail_link: Sequence[str] = ()
    fail_sensor: Sequence[str] = ()

    def __bool__(self) -> bool:
        return any(vars(self).values())

    def applied_to(self, inputs: Inputs) -> Inputs:
        """In the order of the fields, so that a new link can be given its metric."""
        suppositions = _add, _upgrade, _set_metric, _fail_link, _fail_sensor
        for suppose, texts in zip(suppositions, vars(self).values(), strict=True):
            for text in texts:
                inputs = suppose(inputs, text)
        return inputs


def _add(inputs: Inputs, text: str) -> Inputs:
    a, b, bps = _parts(inputs, "--add-link", text, ("a rate", "100G", parse_rate))
    port = f"{SUPPOSED}{len(inputs.what_if) + 1})"
    link = Link(a, b, bps, bps, port, port, origin="--add-link")
    return _with_links(inputs, (*inputs.topology.links, link), f"a new link {a} -- {b} at {format_rate(bps)}")


def _upgrade(inputs: Inputs, text: str) -> Inputs:
    a, b, bps = _parts(inputs, "--upgrade-link", text, ("a rate", "100G", parse_rate))
    today, others = _between(inputs, "--upgrade-link", a, b)
    # A single link keeps its ports, and so its box. Several become one new link, routed as the best of them.
    best = min(today, key=lambda link: (link.metric is None, link.metric))
    ports = best if len(today) == 1 else replace(best, a_port=None, b_port=None, description="")
    upgraded = replace(ports, bps=bps, reverse_bps=bps, origin="--upgrade-link", speed_origin="")
    was = format_rate(sum(link.bps or 0 for link in today))
    return _with_links(
        inputs, (*others, upgraded), f"{a} -- {b} at {format_rate(bps)} in all, instead of {was}"
    )


def _set_metric(inputs: Inputs, text: str) -> Inputs:
    a, b, metric = _parts(inputs, "--set-metric", text, ("a metric", "10", _metric))
    today, others = _between(inputs, "--set-metric", a, b)
    fields: dict[str, Any] = {"metric": metric, "reverse_metric": metric, "metric_origin": "--set-metric"}
    changed = (replace(link, outside_igp=False, **fields) for link in today)
    return _with_links(inputs, (*others, *changed), f"{a} -- {b} has the metric {metric}, both ways")


def _fail_link(inputs: Inputs, text: str) -> Inputs:
    a, b, _ = _parts(inputs, "--fail-link", text, None)
    return _with_links(inputs, _between(inputs, "--fail-link", a, b)[1], f"{a} -- {b} is down")


def _fail_sensor(inputs: Inputs, name: str) -> Inputs:
    failing = [box for box in inputs.boxes if box.name == name] or [
        box for box in inputs.boxes if box.node == name
    ]
    if not failing:
        remedy = did_you_mean(name, (box.name for box in inputs.boxes), "Name a box in service, or its node.")
        raise InputError(f"--fail-sensor: there is no box '{name}'", remedy=remedy)
    what_if = (*inputs.what_if, *(f"{box.name} on {box.node} has failed open" for box in failing))
    return replace(inputs, boxes=tuple(box for box in inputs.boxes if box not in failing), what_if=what_if)


def _with_links(inputs: Inputs, links: Iterable[Link], what_if: str) -> Inputs:
    topology = replace(inputs.topology, links=tuple(links))
    return replace(inputs, topology=topology, what_if=(*inputs.what_if, what_if))


def _between(inputs: Inputs, flag: str, a: str, b: str) -> tuple[list[Link], list[Link]]:
    """The links from a to b, and all others."""
    links = inputs.topology.links
    if not (found := [link.facing(a) for link in links if {link.a, link.b} == {a, b}]):
        remedy = f"Use --add-link for a new one; `netsensor links {a}` lists those there are."
        raise InputError(f"{flag}: there is no link {a} -- {b}", remedy=remedy)
    return found, [link for link in links if {link.a, link.b} != {a, b}]


def _parts(
    inputs: Inputs, flag: str, text: str, figure: tuple[str, str, Callable[[str], int]] | None
) -> tuple[str, str, int]:
    """Two nodes, and a figure where `figure` gives its name, an example and its parser."""
    parts = [part.strip() for part in next(csv.reader([" ".join(text.splitlines())]), [])]
    if len(parts) != (3 if figure else 2) or parts[0] == parts[1]:
        wanted, example = (f" and {figure[0]}", f",{figure[1]}") if figure else ("", "")
        raise InputError(
            f"{flag}: '{text}' is not two nodes{wanted}", remedy=f"Write it like edge-1,core-2{example}."
        )
    for name in parts[:2]:
        if name not in inputs.topology.nodes:
            otherwise = "For a new transit port, name any provider that is a source." * (flag == "--add-link")
            remedy = did_you_mean(name, inputs.topology.nodes, otherwise or "`netsensor links` lists them.")
            raise InputError(f"{flag}: there is no node '{name}'", remedy=remedy)
    try:
        return parts[0], parts[1], figure[2](parts[2]) if figure else 0
    except ValueError as error:
        raise InputError(f"{flag}: {error}") from None


def _metric(text: str) -> int:
    if not (metric := parse_metric(text)):
        raise ValueError("a link's metric is 1 or more")
    return metric
